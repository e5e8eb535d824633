import { type Data, describeType, didYouMean, getKey, isArray, isObject } from "@geosapl/engine";
import type { JsonArray, JsonObject, Parameter, SettingProblem } from "@geosapl/engine";

export const CONFIG_VARIABLE = "LOCATION_CONFIG";

export interface Options {
  readonly maxAgeMs: number;
  readonly maxClockSkewMs: number;
  readonly maxAccuracyM?: number;
  readonly maxSpeedMps?: number;
  readonly dwellMs: number;
  readonly confirmDwell: boolean;
  readonly exitMarginM: number;
  readonly certain: boolean;
  readonly altitudeProperties: boolean;
}

export interface Config extends Options {
  readonly follow: JsonArray | JsonObject;
  readonly maxFollowedDevices: number;
  readonly maxReportedDevices: number;
  readonly historyFixes: number;
  readonly allowMocked: boolean;
}

export const DEFAULTS: Config = {
  maxAgeMs: 300_000,
  maxClockSkewMs: 60_000,
  dwellMs: 0,
  confirmDwell: false,
  exitMarginM: 0,
  certain: false,
  altitudeProperties: true,
  follow: [],
  maxFollowedDevices: 10_000,
  maxReportedDevices: 200_000,
  historyFixes: 256,
  allowMocked: false,
};

type Rule = readonly [expected: string, accepts: (value: Data) => boolean];
type Rules = Readonly<Record<string, Rule>>;

const positive: Rule = ["a number above 0", (value) => typeof value === "number" && value > 0];
const unsigned: Rule = ["a number of at least 0", (value) => typeof value === "number" && value >= 0];
const flag: Rule = ["true or false", (value) => typeof value === "boolean"];
const count = (most: number): Rule => [
  `a whole number from 1 to ${most}`,
  (value) => typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= most,
];

export const OPTION_RULES: Rules = {
  maxAgeMs: positive,
  maxClockSkewMs: unsigned,
  maxAccuracyM: unsigned,
  maxSpeedMps: positive,
  dwellMs: unsigned,
  confirmDwell: flag,
  exitMarginM: unsigned,
  certain: flag,
  altitudeProperties: flag,
};

export const CONFIG_RULES: Rules = {
  ...OPTION_RULES,
  follow: ["a device or an array of devices", (value) => isArray(value) || isObject(value)],
  maxFollowedDevices: count(10_000_000),
  maxReportedDevices: count(10_000_000),
  historyFixes: count(10_000),
  allowMocked: flag,
};

export function checkOptions(options: Data, rules: Rules, path: readonly string[] = []): SettingProblem[] {
  if (!isObject(options)) return [{ path, message: `expected an object, got ${describeType(options)}` }];
  return Object.entries(options).flatMap(([key, value]): SettingProblem[] => {
    const at = [...path, key];
    if (!Object.hasOwn(rules, key)) {
      const known = Object.keys(rules);
      const hint = didYouMean(key, known) ?? `the options are ${known.join(", ")}`;
      return [{ path: at, message: `there is no location option ${JSON.stringify(key)}`, hint }];
    }
    const [expected, accepts] = rules[key]!;
    return accepts(value) ? [] : [{ path: at, message: `${key} must be ${expected}` }];
  });
}

/** Every attribute takes every option, so that a policy can keep one set in a variable. */
export const optionsParameter: Parameter<JsonObject> = {
  name: "options",
  description: `Overrides ${CONFIG_VARIABLE}: ${Object.keys(OPTION_RULES).join(", ")}.`,
  type: "object",
  needsAllMembers: true,
  read(value) {
    const [problem] = checkOptions(value, OPTION_RULES);
    if (problem) throw new Error(problem.hint ? `${problem.message}; ${problem.hint}` : problem.message);
    return value as JsonObject;
  },
};

const overlays = new WeakMap<Config, WeakMap<JsonObject, Config>>();

/** Lays checked options over others. The many streams of one policy share the result. */
export function overlay(base: Config, written: JsonObject | undefined): Config {
  if (!written) return base;
  let known = overlays.get(base);
  if (!known) overlays.set(base, (known = new WeakMap()));
  let merged = known.get(written);
  if (!merged) known.set(written, (merged = { ...base, ...written }));
  return merged;
}

/** The settings among the variables, whose shape was checked at load. */
export function readConfig(variables: JsonObject): Config {
  const written = getKey(variables, CONFIG_VARIABLE);
  return overlay(DEFAULTS, isObject(written) ? written : undefined);
}

/** For other libraries, which may be loaded where nothing has checked the settings. */
export function allowsMocked(variables: JsonObject): boolean {
  const written = getKey(variables, CONFIG_VARIABLE);
  return isObject(written) && getKey(written, "allowMocked") === true;
}
