import { type Finding, formatFinding, lintFolder } from "@geosapl/testing/internal";
import type { Command } from "commander";
import { type LibraryFlags, libraryOption, loadLibraries } from "../libraries.ts";
import { valueOption } from "../options.ts";
import { printJson, printLine } from "../stdout.ts";

interface Options extends LibraryFlags {
  readonly dir?: string;
  readonly json?: true;
  readonly strict?: true;
}

export function define(command: Command): void {
  command
    .addOption(valueOption("--dir <folder>", "the policy folder (default: the current one)"))
    .addOption(libraryOption())
    .option("--json", "print the findings as one JSON object")
    .option("--strict", "exit with 1 for warnings too")
    .action(run);
}

async function run({ dir = ".", library, json, strict }: Options): Promise<void> {
  const findings = await lintFolder(dir, await loadLibraries(library));
  const count = (wanted: Finding["severity"]): number => findings.filter(({ severity }) => severity === wanted).length;
  const [errors, warnings, notes] = [count("error"), count("warning"), count("note")];
  if (json) {
    await printJson({ errors, warnings, notes, findings }, {});
  } else {
    const summary = [counted(errors, "error"), counted(warnings, "warning"), counted(notes, "note")].join(", ");
    await printLine([...findings.map(formatFinding), summary].join("\n\n"));
  }
  process.exitCode = errors > 0 || (strict && warnings > 0) ? 1 : 0;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
