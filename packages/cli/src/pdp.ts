import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { createPdp, type Pdp, type PdpOptions as Source } from "@geosapl/pdp";
import type { Command } from "commander";
import { type BundleFlags, bundleSettingsOf, SAPL_HOME, withPublicKey } from "./bundle-options.ts";
import { type LibraryFlags, libraryOption, loadLibraries } from "./libraries.ts";
import { valueOption } from "./options.ts";
import { logger } from "./stderr.ts";

export interface PdpOptions extends BundleFlags, LibraryFlags {
  readonly dir?: string;
}

export function addPdpOptions(command: Command): Command {
  return command
    .addOption(valueOption("--dir <folder>", "the policy folder (default: ~/.sapl)"))
    .addOption(libraryOption());
}

/** Opens the PDP that the options name, and closes it after `use`. */
export async function withPdp<T>(
  options: PdpOptions,
  { watch }: { watch: boolean },
  use: (pdp: Pdp) => Promise<T>,
): Promise<T> {
  const source = await sourceOf(options);
  const pdp = await createPdp({ ...source, libraries: await loadLibraries(options.library), watch, logger });
  try {
    return await use(pdp);
  } finally {
    await pdp.close();
  }
}

async function sourceOf(options: PdpOptions): Promise<Source> {
  if (options.dir !== undefined) return { directory: options.dir };
  const bundle = options.bundle ?? defaultBundle();
  if (bundle !== undefined) return { bundle: await withPublicKey(bundleSettingsOf({ ...options, bundle })!) };
  if (options.publicKey ?? options.bundleSecrets) throw new Error("--public-key and --bundle-secrets need --bundle");
  if (options.refuseRollback !== undefined) throw new Error("--refuse-rollback needs --bundle");
  return { directory: defaultFolder() };
}

function defaultBundle(): string | undefined {
  const names = existsSync(SAPL_HOME) ? readdirSync(SAPL_HOME) : [];
  const bundles = names.filter((name) => name.endsWith(".saplbundle"));
  if (bundles.length === 0) return undefined;
  const name = bundles.length === 1 ? bundles[0] : bundles.find((each) => each === "default.saplbundle");
  if (name !== undefined && !names.some((each) => each.endsWith(".sapl"))) return join(SAPL_HOME, name);
  throw new Error("~/.sapl holds more than one set of policies: name one with --dir or --bundle");
}

export function defaultFolder(): string {
  if (!existsSync(SAPL_HOME)) throw new Error("no policy folder: name one with --dir, or create ~/.sapl");
  return SAPL_HOME;
}
