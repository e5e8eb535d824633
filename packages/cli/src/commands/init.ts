import { lstatSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { printable } from "@geosapl/language";
import type { Command } from "commander";
import { valueOption } from "../options.ts";
import { STARTER_FILES } from "../starter-files.ts";
import { printLine } from "../stdout.ts";

export function define(command: Command): void {
  command
    .argument("[folder]", "where to write (default: policies)")
    .addOption(valueOption("--dir <folder>", "the same, as an option"))
    .action(run);
}

async function run(argument: string | undefined, { dir }: { dir?: string }): Promise<void> {
  if (argument !== undefined && dir !== undefined) throw new Error("name the folder once: alone, or with --dir");
  const folder = argument ?? dir ?? "policies";
  if (folder.trim() === "") throw new Error("the folder's name is empty");
  const files = Object.entries(STARTER_FILES).map(([name, text]) => ({ path: join(folder, name), text }));

  // Checked first, so that a refusal leaves nothing behind.
  for (const path of [folder, ...files.map(({ path }) => dirname(path))]) {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) throw new Error(`${path} is not a folder`);
  }
  const taken = files.map(({ path }) => path).filter((path) => lstatSync(path, { throwIfNoEntry: false }));
  if (taken.length > 0) throw new Error(`nothing is written, since init never overwrites: ${taken.join(", ")}`);
  for (const { path, text } of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: "wx" });
  }

  const option = `--dir ${forShell(folder)}`;
  const lines = [
    ...files.map(({ path }) => `wrote ${path}`),
    "",
    "Next:",
    `  geosapl test ${option}`,
    `  geosapl lint ${option}`,
    "",
    "With an MQTT broker on 127.0.0.1:1883:",
    `  geosapl decide ${option} -s driver -a unlock -r truck-7`,
    `  mosquitto_pub -t trucks/truck-7/position -m '{"lon":13.4,"lat":52.5}'   # in another terminal, and again after 10 s`,
  ];
  await printLine(lines.map(printable).join("\n"));
  process.exitCode = 0;
}

function forShell(path: string): string {
  if (/^[\w./:-]+$/.test(path)) return path;
  return process.platform === "win32" ? `"${path}"` : `'${path.replaceAll("'", String.raw`'\''`)}'`;
}
