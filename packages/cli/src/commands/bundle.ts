import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { printable } from "@geosapl/language";
import { formatDiagnostic, stringifyJson } from "@geosapl/pdp";
import { loadBundleTools } from "@geosapl/pdp/internal";
import { formatFinding, lintFolder } from "@geosapl/testing/internal";
import type { Command, Option } from "commander";
import { readKeyFile } from "../key-file.ts";
import { type LibraryFlags, libraryOption, loadLibraries } from "../libraries.ts";
import { valueOption } from "../options.ts";
import { replaceFile } from "../replace-file.ts";
import { logger, printNote } from "../stderr.ts";
import { printLine } from "../stdout.ts";

const tools = await loadBundleTools();

interface Signing {
  readonly key?: string;
  readonly keyId?: string;
}

interface CreateOptions extends Signing, LibraryFlags {
  readonly input: string;
  readonly output: string;
  readonly includeSecrets?: true;
  readonly allowUnknownNames?: true;
}

const OWNER_ONLY = 0o600;

const required = (flags: string, description: string): Option => valueOption(flags, description).makeOptionMandatory();
const bundleOption = (): Option => required("-b, --bundle <file>", "the bundle");
const keyIdOption = (): Option => valueOption("--key-id <name>", 'a label for the key (default: "default")');

export function define(command: Command): void {
  command
    .command("keygen")
    .description("make an Ed25519 key pair")
    .addOption(required("-o, --output <prefix>", "writes PREFIX.pem, the private key, and PREFIX.pub"))
    .option("--force", "overwrite them")
    .action(printing(keygen));
  command
    .command("create")
    .description("pack a policy folder, and sign it if a key is given")
    .addOption(required("-i, --input <folder>", "the policy folder"))
    .addOption(required("-o, --output <file>", "the bundle to write"))
    .addOption(valueOption("-k, --key <file>", "the private key"))
    .addOption(keyIdOption())
    .option("--include-secrets", "pack the secrets too; a bundle is not encrypted")
    .addOption(libraryOption())
    .option("--allow-unknown-names", "for policies that call libraries which are not at hand")
    .action(printing(create));
  command
    .command("sign")
    .description("sign a bundle, in place of any earlier signature")
    .addOption(bundleOption())
    .addOption(required("-k, --key <file>", "the private key"))
    .addOption(keyIdOption())
    .addOption(valueOption("-o, --output <file>", "where to write (default: over the bundle)"))
    .action(printing(sign));
  command
    .command("verify")
    .description("check a bundle's signature and every file")
    .addOption(bundleOption())
    .addOption(required("-k, --key <file>", "the public key"))
    .action(printing(verify));
  command
    .command("inspect")
    .description("show what a bundle holds, without verifying it")
    .addOption(bundleOption())
    .action(printing(inspect));
}

function printing<T>(action: (options: T) => string[] | Promise<string[]>): (options: T) => Promise<void> {
  return async (options) => {
    await printLine((await action(options)).map(printable).join("\n"));
    process.exitCode = 0;
  };
}

function keygen({ output, force }: { output: string; force?: true }): string[] {
  const [privateFile, publicFile] = [`${output}.pem`, `${output}.pub`];
  const taken = [privateFile, publicFile].find((file) => existsSync(file));
  if (taken !== undefined && !force) throw new Error(`${taken} exists already; --force overwrites it`);
  const { privateKey, publicKey } = tools.generateKeys();
  replaceFile(privateFile, privateKey, OWNER_ONLY);
  replaceFile(publicFile, publicKey);
  return [`Private key: ${privateFile}`, `Public key:  ${publicFile}`];
}

function signerOf({ key, keyId }: Signing, output: string): Parameters<typeof tools.pack>[2] {
  if (key !== undefined && resolve(key) === resolve(output)) throw new Error("--output would overwrite the key");
  if (key !== undefined)
    return { key: tools.readPrivateKey(readKeyFile(key, "--key"), key), keyId: keyId ?? "default" };
  if (keyId !== undefined) throw new Error("--key-id needs --key");
  return undefined;
}

async function create(options: CreateOptions): Promise<string[]> {
  const { input, output, includeSecrets } = options;
  const signer = signerOf(options, output);
  const libraries = await loadLibraries(options.library);
  const { files, configurationId, leftOut, warnings } = await tools.selectFiles(input, { ...options, libraries });
  for (const warning of warnings) logger.warn(formatDiagnostic(warning));
  // What is written into a policy, or into a variable that it reads, cannot be left out.
  const written = includeSecrets
    ? []
    : (await lintFolder(input, libraries)).filter(({ rule }) => rule === "written-credential");
  for (const finding of written) printNote(formatFinding(finding));
  if (leftOut.length > 0) {
    printNote(`left out: ${leftOut.join(", ")}\n  hint: give them to the PDP by --bundle-secrets, or write "\${NAME}"`);
  }
  replaceFile(output, tools.pack(files, output, signer), includeSecrets && OWNER_ONLY);
  const state = signer ? `signed with the key "${signer.keyId}"` : "not signed";
  return [`Created ${output}: ${configurationId}, ${files.size} files, ${state}`];
}

async function sign({
  bundle,
  output = bundle,
  ...signing
}: Signing & { bundle: string; output?: string }): Promise<string[]> {
  const signer = signerOf(signing, output)!;
  const { files } = await open(bundle, "unverified");
  replaceFile(output, tools.pack(files, output, signer), statSync(bundle).mode);
  return [`Signed ${output} with the key "${signer.keyId}"`];
}

async function verify({ bundle, key }: { bundle: string; key: string }): Promise<string[]> {
  const { files, manifest } = await open(bundle, tools.readPublicKeys(readKeyFile(key, "--key"), key));
  return [`Verified ${bundle}: ${files.size} files, signed at ${manifest!.created}`];
}

async function inspect({ bundle }: { bundle: string }): Promise<string[]> {
  const { files, manifest } = await open(bundle, "unverified");
  const { config, secrets } = tools.describeConfig(files);
  const indent = (line: string): string => `  ${line}`;
  return [
    manifest?.signature
      ? `SIGNED at ${manifest.created} with the key "${manifest.signature.keyId}", which only verify checks`
      : "UNSIGNED",
    "Files:",
    ...[...files].map(([name, { length }]) => indent(`${name} (${length} bytes)`)),
    "Configuration:",
    ...stringifyJson(config, 2).split("\n").map(indent),
    ...(secrets.length > 0 ? ["Secrets in the bundle, not shown:", ...secrets.map(indent)] : []),
  ];
}

async function open(bundle: string, trust: Parameters<typeof tools.unpack>[2]): ReturnType<typeof tools.unpack> {
  return tools.unpack(await new tools.FileStore(bundle).read(), bundle, trust);
}
