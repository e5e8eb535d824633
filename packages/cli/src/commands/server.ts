import { createPdp } from "@geosapl/pdp";
import type { TlsOptions } from "@geosapl/server";
import {
  createLogger,
  finishLog,
  hasMethods,
  isStderrStdout,
  LineJournal,
  reportFaults,
  standardOutput,
  startServerWith,
} from "@geosapl/server/internal";
import type { Command } from "commander";
import { addBundleOptions, type BundleFlags, bundleSettingsOf, withPublicKey } from "../bundle-options.ts";
import { type LibraryFlags, libraryOption, loadLibraries } from "../libraries.ts";
import { valueOption } from "../options.ts";
import { readConfig, readSetting, type ServerConfig } from "./server-config.ts";

interface Flags extends BundleFlags, LibraryFlags {
  readonly dir?: string;
  readonly host?: string;
  readonly port?: string;
  readonly config?: string;
  readonly allowNoAuth?: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

export function define(command: Command): void {
  addBundleOptions(command.addOption(valueOption("--dir <folder>", "the policy folder")))
    .addOption(libraryOption())
    .addOption(valueOption("--host <address>", "where to listen (default: 127.0.0.1)"))
    .addOption(valueOption("--port <number>", "0 takes a free one (default: 8080)"))
    .addOption(valueOption("--config <file>", "settings in YAML or JSON (default: $GEOSAPL_CONFIG)"))
    .option("--allow-no-auth", "let in requests that carry no credentials")
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const { dir, bundle, libraries: modules, tls, log = {}, ...options } = await configOf(flags);
  if ((dir ?? bundle?.file ?? bundle?.url) === undefined)
    throw new Error("no policy folder: name one with --dir, or a bundle with --bundle");
  if (dir !== undefined && bundle !== undefined) throw new Error("dir and the settings of a bundle cannot be combined");
  if (!options.allowNoAuth && !hasMethods(options.auth) && tls?.clientCaFile === undefined) {
    throw new Error(
      "no authentication is set up: put what `geosapl generate apikey` prints into the --config file, or pass --allow-no-auth",
    );
  }
  const settings = { ...options, tls: tls && (await readTls(tls)) };
  const output = standardOutput("stdout");
  // A second writer would put its lines into the middle of those that are half written.
  const other = isStderrStdout() ? undefined : standardOutput("stderr");
  reportFaults(output, other);
  const logger = createLogger((line) => output.write(line), log.level);
  const journal = log.decisions ? new LineJournal(output, log.fields ?? []) : undefined;

  const libraries = await loadLibraries(modules);
  const pdp = await createPdp({ directory: dir, bundle: bundle && (await withPublicKey(bundle)), libraries, logger });
  try {
    const server = await startServerWith({ ...settings, pdp }, { logger, output, journal });
    const stopped = nextSignal();
    logger.info({ url: server.url }, `listening on ${server.url}`);
    logger.info(`${await stopped}: draining`);
    await server.close();
  } finally {
    await pdp.close();
    await finishLog(output, other);
  }
  process.exitCode = 0;
}

function configOf(flags: Flags): Promise<ServerConfig> {
  const { config: file = process.env.GEOSAPL_CONFIG, dir, library, host, port, allowNoAuth } = flags;
  const given = { dir, libraries: library, host, allowNoAuth, port: /^\d+$/.test(port ?? "") ? Number(port) : port };
  return readConfig(file, { ...given, bundle: dir === undefined ? bundleSettingsOf(flags) : undefined }, process.env);
}

async function readTls({
  certFile,
  keyFile,
  passphrase,
  clientCaFile,
}: NonNullable<ServerConfig["tls"]>): Promise<TlsOptions> {
  return {
    cert: await readSetting("tls.certFile", certFile),
    key: await readSetting("tls.keyFile", keyFile),
    passphrase,
    clientCa: clientCaFile === undefined ? undefined : await readSetting("tls.clientCaFile", clientCaFile),
  };
}

/** A second signal kills the process. */
function nextSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    const stop = (signal: NodeJS.Signals): void => {
      for (const name of SIGNALS) process.off(name, stop);
      resolve(signal);
    };
    for (const name of SIGNALS) process.on(name, stop);
  });
}
