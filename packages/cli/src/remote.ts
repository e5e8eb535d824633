import type { RemotePdpOptions } from "@geosapl/client";
import type { Decider } from "@geosapl/pdp";
import type { Command } from "commander";
import { commander } from "./commander.ts";
import { readKeyFile } from "./key-file.ts";
import { valueOption } from "./options.ts";
import { logger } from "./stderr.ts";

export interface RemoteOptions {
  readonly remote?: true;
  readonly url?: string;
  readonly token?: string;
  readonly basicAuth?: string;
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly insecure?: true;
}

const DEFAULT_URL = "http://localhost:8080";
const LOCAL_ONLY = [
  "dir",
  "bundle",
  "publicKey",
  "verify",
  "bundleSecrets",
  "explain",
  "trace",
  "textReport",
  "jsonReport",
];

export function addRemoteOptions(command: Command): Command {
  const details = [
    valueOption("--url <url>", `the server (default: $SAPL_URL, or ${DEFAULT_URL})`),
    valueOption("--token <token>", "an API key or a JWT (default: $SAPL_BEARER_TOKEN)").conflicts("basicAuth"),
    valueOption("--basic-auth <user:password>", "Basic credentials (default: $SAPL_BASIC_AUTH)"),
    valueOption("--ca <file>", "the authorities to trust, as PEM").conflicts("insecure"),
    valueOption("--cert <file>", "a client certificate, as PEM"),
    valueOption("--key <file>", "its private key, as PEM"),
    new commander.Option("--insecure", "trust any certificate, and send credentials over http with no warning"),
  ];
  for (const option of [new commander.Option("--remote", "ask a server").conflicts(LOCAL_ONLY), ...details]) {
    command.addOption(option.helpGroup("Asking a server:"));
  }
  return command.hook("preAction", () => {
    // Otherwise the local folder would answer a question that was meant for a server.
    const stray = details.find((option) => command.getOptionValue(option.attributeName()) !== undefined);
    if (stray && !command.getOptionValue("remote")) throw new Error(`--${stray.name()} needs --remote`);
  });
}

/** Opens the remote PDP that the options name, and closes it after `use`. */
export async function withRemotePdp<T>(options: RemoteOptions, use: (pdp: Decider) => Promise<T>): Promise<T> {
  const { createRemotePdp } = await import("@geosapl/client");
  const pdp = createRemotePdp({
    url: options.url ?? process.env.SAPL_URL ?? DEFAULT_URL,
    ...credentialsOf(options),
    tls: tlsOf(options),
    ignoreCertificates: options.insecure,
    allowInsecureTransport: options.insecure,
    logger,
  });
  try {
    return await use(pdp);
  } finally {
    await pdp.close();
  }
}

function credentialsOf(options: RemoteOptions): Pick<RemotePdpOptions, "token" | "key" | "secret"> {
  const { SAPL_BEARER_TOKEN, SAPL_BASIC_AUTH } = process.env;
  const hasFlag = (options.token ?? options.basicAuth) !== undefined;
  const { token, basicAuth } = hasFlag ? options : { token: SAPL_BEARER_TOKEN, basicAuth: SAPL_BASIC_AUTH };
  if (token && basicAuth) throw new Error("SAPL_BEARER_TOKEN and SAPL_BASIC_AUTH are both set: unset one");
  if (!basicAuth) return token ? { token } : {};
  const [, key, secret] = /^([^:]+):(.+)$/s.exec(basicAuth) ?? [];
  if (!key) throw new Error(`${hasFlag ? "--basic-auth" : "SAPL_BASIC_AUTH"} must be user:password`);
  return { key, secret };
}

function tlsOf(options: RemoteOptions): RemotePdpOptions["tls"] {
  if (!options.cert !== !options.key) throw new Error("--cert and --key go together");
  if (!options.ca && !options.cert) return undefined;
  return { ca: readPem(options.ca, "--ca"), cert: readPem(options.cert, "--cert"), key: readPem(options.key, "--key") };
}

function readPem(file: string | undefined, flag: string): string | undefined {
  if (file === undefined) return undefined;
  const text = readKeyFile(file, flag);
  if (!text.includes("-----BEGIN ")) throw new Error(`${file}: ${flag} needs a PEM file`);
  return text;
}
