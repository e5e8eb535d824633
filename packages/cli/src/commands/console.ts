import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { readTiles, startConsole } from "@geosapl/console";
import type { Command } from "commander";
import { type LibraryFlags, libraryOption, loadLibraries } from "../libraries.ts";
import { valueOption } from "../options.ts";
import { logger } from "../stderr.ts";
import { printLine } from "../stdout.ts";
import { stopSignal } from "../stop.ts";

type Options = Readonly<Partial<Record<"dir" | "port" | "tiles" | "attribution", string>>> & LibraryFlags;

const LAST_PORT = 65_535;

export function define(command: Command): void {
  command
    .addOption(valueOption("--dir <folder>", "the policy folder"))
    .addOption(libraryOption())
    .addOption(valueOption("--port <number>", "on 127.0.0.1; 0 takes a free one (default: 8090)"))
    .addOption(valueOption("--tiles <url>", "street tiles: osm, or a URL with {z}, {x} and {y} (default: none)"))
    .addOption(valueOption("--attribution <text>", "the credit that the tiles' provider asks for"))
    .action(run);
}

async function run({ dir: directory, library, port = "8090", tiles, attribution }: Options): Promise<void> {
  if (directory === undefined) throw new Error("no policy folder: name one with --dir");
  if (!/^\d+$/.test(port) || Number(port) > LAST_PORT) throw new Error(`--port takes a number from 0 to ${LAST_PORT}`);
  const running = await startConsole({
    directory,
    // This file is built into dist/, beside the page.
    pageDirectory: fileURLToPath(new URL("console", import.meta.url)),
    port: Number(port),
    tiles: readTiles(tiles, attribution),
    libraries: await loadLibraries(library),
    logger,
  });
  try {
    await Promise.all([once(stopSignal(), "abort"), printLine(running.url)]);
  } finally {
    await running.close();
  }
  process.exitCode = 0;
}
