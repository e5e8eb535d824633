import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createPdp, type Pdp } from "@geosapl/pdp";
import type { Command } from "commander";
import { valueOption } from "./options.ts";
import { logger } from "./stderr.ts";

export interface PdpOptions {
  readonly dir?: string;
}

export function addPdpOptions(command: Command): Command {
  return command.addOption(valueOption("--dir <folder>", "the policy folder (default: ~/.sapl)"));
}

/** Opens the PDP that the options name, and closes it after `use`. */
export async function withPdp<T>(
  options: PdpOptions,
  { watch }: { watch: boolean },
  use: (pdp: Pdp) => Promise<T>,
): Promise<T> {
  const pdp = await createPdp({ directory: options.dir ?? defaultFolder(), watch, logger });
  try {
    return await use(pdp);
  } finally {
    await pdp.close();
  }
}

export function defaultFolder(): string {
  const folder = join(homedir(), ".sapl");
  if (!existsSync(folder)) throw new Error("no policy folder: name one with --dir, or create ~/.sapl");
  return folder;
}
