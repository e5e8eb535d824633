import type { Command } from "commander";
import { commander } from "./commander.ts";
import manifest from "../../../package.json" with { type: "json" };
import { COMMANDS } from "./commands/index.ts";
import { EqualsSignCommand } from "./options.ts";
import { printFailure, printNote } from "./stderr.ts";

/** For a library to finish what it began when it was stopped. */
const CLEAN_UP_MS = 250;

/** Runs a command line, and sets the exit code. */
export async function main(args: readonly string[]): Promise<void> {
  // To a caller of `check`, 0 means PERMIT: whatever ends the process early must not leave that behind.
  process.exitCode = 1;
  // `printLine` hears of a failed write by its callback, and a lost note must not change the exit code.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  process.on("uncaughtException", (cause) => {
    printFailure(cause);
    process.exit(1);
  });
  try {
    await createProgram().parseAsync(args[0] === "help" ? [...args.slice(1), "--help"] : args, { from: "user" });
  } catch (cause) {
    if (cause instanceof commander.CommanderError) process.exitCode = cause.exitCode;
    else printFailure(cause);
  }
  await exitSoon();
}

/** A user's library may hold a timer or a connection, which must not keep a finished command running. */
async function exitSoon(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
  }
  setTimeout(() => process.exit(), CLEAN_UP_MS).unref();
}

function printUsageError(text: string): void {
  // A misspelt --secrets=VALUE must not show its value.
  printNote(text.replace(/=.*'/s, "=…'").trimEnd());
  if (text.startsWith("error: too many arguments")) {
    printNote("  hint: put a folder after --dir, and a value with spaces in quotes");
  }
}

function createProgram(): Command {
  const program = new EqualsSignCommand("geosapl")
    .description(manifest.description)
    .version(manifest.version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print help")
    .helpCommand(false)
    .addHelpText("after", "\nFor a command's options: geosapl COMMAND --help")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: printUsageError })
    // Otherwise `check -s --version` would print the version and exit with 0.
    .enablePositionalOptions()
    .exitOverride();

  for (const [name, { summary }] of Object.entries(COMMANDS)) program.command(name).description(summary);

  return program.hook("preSubcommand", async (_program, command) => {
    const { define } = await COMMANDS[command.name()]!.load();
    define(command.configureHelp({}));
  });
}
