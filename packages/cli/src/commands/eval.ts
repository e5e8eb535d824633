import { isSubscriptionElement } from "@geosapl/language";
import { evaluate, isError } from "@geosapl/pdp";
import type { Command } from "commander";
import { readJsonArgument } from "../input.ts";
import { type LibraryFlags, libraryOption, loadLibraries } from "../libraries.ts";
import { repeatedOption, valueOption } from "../options.ts";
import { logger } from "../stderr.ts";
import { type PrettyOptions, prettyOption, printJson, printLine } from "../stdout.ts";
import { addSubscriptionOptions, readSubscriptionParts, type SubscriptionOptions } from "../subscription.ts";

interface Options extends SubscriptionOptions, PrettyOptions, LibraryFlags {
  readonly dir?: string;
  readonly var?: readonly string[];
}

export function define(command: Command): void {
  command
    .argument("<expression>", "a SAPL expression; put -- before one that starts with -")
    .addOption(valueOption("--dir <folder>", "take variables, secrets and fences from this policy folder"))
    .addOption(libraryOption())
    .addOption(repeatedOption("--var <name=json>", "a variable; may be repeated"));
  addSubscriptionOptions(command).addOption(prettyOption()).action(run);
}

async function run(expression: string, options: Options): Promise<void> {
  const value = await evaluate(expression, {
    directory: options.dir,
    variables: readVariables(options.var ?? []),
    subscription: await readSubscriptionParts(options),
    libraries: await loadLibraries(options.library),
    logger,
  });
  if (isError(value)) throw new Error(value.message);
  await (value === undefined ? printLine("undefined") : printJson(value, options));
  process.exitCode = 0;
}

function readVariables(assignments: readonly string[]): Record<string, unknown> {
  const variables = new Map<string, unknown>();
  for (const assignment of assignments) {
    const name = /^[A-Za-z_$][\w$]*(?==)/.exec(assignment)?.[0];
    if (name === undefined) throw new Error("--var takes NAME=JSON, such as --var limit=3");
    if (isSubscriptionElement(name)) throw new Error(`${name} is not a variable; give it with --${name}`);
    if (variables.has(name)) throw new Error(`--var ${name} is given twice`);
    variables.set(name, readJsonArgument(assignment.slice(name.length + 1), `--var ${name}`));
  }
  return Object.fromEntries(variables);
}
