import type { Command, Option, ParseOptionsResult } from "commander";
import { commander } from "./commander.ts";

/** Reads `-s=alice` as the reference does. Commander alone would make the subject "=alice". */
export class EqualsSignCommand extends commander.Command {
  override createCommand(name?: string): Command {
    return new EqualsSignCommand(name);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    const takesValue = (flag: string): boolean =>
      this.options.some(({ required, short, long }) => required && (flag === short || flag === long));
    const rest = [...args];
    const split: string[] = [];
    while (rest.length > 0 && rest[0] !== "--") {
      const arg = rest.shift()!;
      if (takesValue(arg)) split.push(arg, ...rest.splice(0, 1));
      else if (arg[2] === "=" && takesValue(arg.slice(0, 2))) split.push(arg.slice(0, 2), arg.slice(3));
      else split.push(arg);
    }
    return super.parseOptions([...split, ...rest]);
  }
}

/** An option that takes one value. Its errors do not quote the value, which may be secret. */
export function valueOption(flags: string, description: string): Option {
  const option = new commander.Option(flags, description);
  return option.argParser((value: string, earlier: string | undefined) => {
    if (earlier !== undefined) throw new Error(`--${option.name()} is given twice`);
    // Most often a shell variable that is not set.
    if (value.trim() === "") throw new Error(`--${option.name()} is empty`);
    return value;
  });
}

/** An option whose values are gathered in a list. */
export function repeatedOption(flags: string, description: string): Option {
  const option = new commander.Option(flags, description);
  return option.argParser((value: string, earlier: string[] | undefined) => [...(earlier ?? []), value]);
}
