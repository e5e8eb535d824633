import { Option } from "commander";

/** An option that takes one value. Its errors do not quote the value, which may be secret. */
export function valueOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.argParser((value: string, earlier: string | undefined) => {
    if (earlier !== undefined) throw new Error(`--${option.name()} is given twice`);
    // Most often a shell variable that is not set.
    if (value.trim() === "") throw new Error(`--${option.name()} is empty`);
    return value;
  });
}
