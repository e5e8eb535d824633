// How the deciding commands and the server name a bundle.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { BundleOptions } from "@geosapl/pdp";
import { loadBundleTools } from "@geosapl/pdp/internal";
import type { Command } from "commander";
import { commander } from "./commander.ts";
import { readKeyFile } from "./key-file.ts";
import { valueOption } from "./options.ts";

export const SAPL_HOME = join(homedir(), ".sapl");

export interface BundleFlags {
  readonly bundle?: string | undefined;
  readonly publicKey?: string;
  /** False after --no-verify. */
  readonly verify?: boolean;
  readonly bundleSecrets?: string;
  readonly refuseRollback?: string;
}

export type BundleSettings = Omit<BundleOptions, "publicKey"> & { readonly publicKeyFile?: string | undefined };

export function addBundleOptions(command: Command): Command {
  const options = [
    valueOption("--bundle <file or URL>", "a policy bundle, in place of a folder"),
    valueOption("--public-key <file>", "the keys that may have signed it (default: ~/.sapl/public-key.pem)"),
    new commander.Option("--no-verify", "check no signature; for development only").conflicts("publicKey"),
    valueOption("--bundle-secrets <file>", "the secrets that stayed out of it, like a secrets.json"),
    valueOption("--refuse-rollback <file>", "note the newest bundle in this file, and refuse an older one"),
  ];
  // The reference takes --no-verify beside --dir, where it does no harm.
  for (const option of options) command.addOption(option.negate ? option : option.conflicts("dir"));
  return command;
}

/** Undefined if no flag was given. */
export function bundleSettingsOf({
  bundle,
  publicKey,
  verify,
  bundleSecrets,
  refuseRollback,
}: BundleFlags): BundleSettings | undefined {
  const settings = {
    ...(bundle !== undefined && (/^https?:\/\//i.test(bundle) ? { url: bundle } : { file: bundle })),
    ...(publicKey !== undefined && { publicKeyFile: publicKey, allowUnsigned: false }),
    ...(verify === false && { publicKeyFile: undefined, allowUnsigned: true }),
    ...(bundleSecrets !== undefined && { secretsFile: bundleSecrets }),
    ...(refuseRollback !== undefined && { refuseRollback: true, rollbackFile: refuseRollback }),
  };
  return Object.keys(settings).length > 0 ? settings : undefined;
}

export async function withPublicKey({ publicKeyFile, ...options }: BundleSettings): Promise<BundleOptions> {
  if (options.allowUnsigned && publicKeyFile === undefined) return options;
  const file = publicKeyFile ?? join(SAPL_HOME, "public-key.pem");
  if (publicKeyFile === undefined && !existsSync(file)) {
    throw new Error(
      "a bundle must be verified: give --public-key, or create ~/.sapl/public-key.pem, or pass --no-verify",
    );
  }
  const publicKey = readKeyFile(file, "--public-key");
  // Only for an error that names the file.
  (await loadBundleTools()).readPublicKeys(publicKey, file);
  return { ...options, publicKey };
}
