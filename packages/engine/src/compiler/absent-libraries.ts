/** The libraries of the reference implementation that geosapl lacks. docs/compatibility.md lists them for users. */
export const ABSENT_LIBRARIES: ReadonlySet<string> = new Set(
  `bitwise cidr csv digest encoding graph json jsonschema jwt keys mac numeral patterns permissions reflect sanitize sapl
   semver signature toml units uuid xml yaml`.split(/\s+/),
);
