import { isIP } from "node:net";
import { createSecureContext, type SecureContext } from "node:tls";
import { type Logger, messageOf } from "@geosapl/engine";
import { type Authorize, type Credentials, readCredentials } from "./credentials.ts";

/** PEM content, not file names. */
export interface RemoteTlsOptions {
  /** The authorities to trust, in place of Node's. */
  readonly ca?: string | Buffer | undefined;
  /** A client certificate, with its `key`. */
  readonly cert?: string | Buffer | undefined;
  readonly key?: string | Buffer | undefined;
  readonly passphrase?: string | undefined;
}

export interface RemotePdpOptions extends Credentials {
  /** The server, such as `https://pdp.example.com:8443`. A proxy's path prefix is kept. */
  readonly url: string | URL;
  readonly tls?: RemoteTlsOptions | undefined;
  /** Trusts any server. For development only. */
  readonly ignoreCertificates?: boolean | undefined;
  /** Silences the warning about credentials that cross a network without TLS. */
  readonly allowInsecureTransport?: boolean | undefined;
  /** Time for a one-shot decision, and for a stream to open. */
  readonly timeoutMs?: number | undefined;
  /** A stream with no decision or keep-alive for this long is lost. */
  readonly silenceMs?: number | undefined;
  /** The longest wait before the first reconnection. It doubles up to `maxRetryMs`. */
  readonly retryMs?: number | undefined;
  readonly maxRetryMs?: number | undefined;
  /** The most characters in one answer or event. */
  readonly maxAnswerLength?: number | undefined;
  /** A consumer with more decisions waiting skips to the newest of each subscription. */
  readonly maxBacklog?: number | undefined;
  readonly logger?: Logger | undefined;
}

const DEFAULTS = {
  timeoutMs: 10_000,
  // Two keep-alives at the servers' default of 15 s, and some slack.
  silenceMs: 35_000,
  retryMs: 500,
  maxRetryMs: 15_000,
  maxAnswerLength: 16 * 1024 * 1024,
  maxBacklog: 1000,
};

const SWITCHES = ["ignoreCertificates", "allowInsecureTransport"] as const;
const OTHER_KEYS = ["url", "apiKey", "key", "secret", "token", "tls", "logger"];

/** A longer timer fires at once. */
const MAX_NUMBER = 2 ** 31 - 1;

export interface Settings extends Readonly<typeof DEFAULTS> {
  /** Ends in `/api/pdp/`. */
  readonly base: URL;
  readonly authorize: Authorize | undefined;
  readonly secureContext: SecureContext | undefined;
  readonly ignoreCertificates: boolean;
  readonly logger: Logger;
}

/** Throws a TypeError for a wrong option, and warns of an unsafe one. No message quotes a value. */
export function readSettings(options: RemotePdpOptions): Settings {
  assertKeys(options, "the options of createRemotePdp", [...OTHER_KEYS, ...SWITCHES, ...Object.keys(DEFAULTS)]);
  for (const name of SWITCHES) {
    if (typeof (options[name] ?? false) !== "boolean") throw new TypeError(`${name} must be true or false`);
  }
  const base = readBase(options.url);
  const isSecure = base.protocol === "https:";
  if (options.tls && !isSecure) throw new TypeError("TLS options need an https url");
  if (options.tls?.ca && options.ignoreCertificates) throw new TypeError("give a CA or ignore certificates, not both");
  const settings = {
    ...readNumbers(options),
    base,
    authorize: readCredentials(options),
    secureContext: options.tls && readTls(options.tls),
    ignoreCertificates: isSecure && options.ignoreCertificates === true,
    logger: readLogger(options.logger),
  };
  if (settings.ignoreCertificates) {
    settings.logger.warn(`the certificate of ${base.origin} is not checked: anyone on the way can forge a PERMIT`);
  }
  if (settings.authorize && !isSecure && !isLoopback(base) && !options.allowInsecureTransport) {
    settings.logger.warn(`credentials go to ${base.origin} unencrypted: use https`);
  }
  return settings;
}

function assertKeys(options: unknown, what: string, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw new TypeError(`${what} must be an object`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`"${unknown}" is not among ${what}: ${known.join(", ")}`);
}

function readBase(given: string | URL): URL {
  const url = URL.canParse(String(given)) ? new URL(given) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    throw new TypeError("url must start with http:// or https://");
  }
  if (url.username || url.password) throw new TypeError("url must not hold credentials");
  if (url.search || url.hash) throw new TypeError("url must have no query or fragment");
  url.pathname = url.pathname.replace(/(\/api\/pdp)?\/*$/, "/api/pdp/");
  return url;
}

function isLoopback({ hostname }: URL): boolean {
  return hostname === "localhost" || hostname === "[::1]" || (isIP(hostname) === 4 && hostname.startsWith("127."));
}

function readNumbers(options: RemotePdpOptions): typeof DEFAULTS {
  const numbers = { ...DEFAULTS };
  for (const name of Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[]) {
    const value = options[name] ?? DEFAULTS[name];
    if (!Number.isInteger(value) || value < 1 || value > MAX_NUMBER) {
      throw new TypeError(`${name} must be an integer from 1 to ${MAX_NUMBER}`);
    }
    numbers[name] = value;
  }
  return numbers;
}

function readTls(tls: RemoteTlsOptions): SecureContext {
  assertKeys(tls, "the tls options", ["ca", "cert", "key", "passphrase"]);
  for (const name of ["ca", "cert", "key"] as const) {
    // Node would take any other text for a list of no authorities.
    if (tls[name] !== undefined && !String(tls[name]).includes("-----BEGIN ")) {
      throw new TypeError(`tls.${name} must be the content of a PEM file`);
    }
  }
  if (!tls.cert !== !tls.key) throw new TypeError("tls.cert and tls.key go together");
  try {
    return createSecureContext(tls);
  } catch (cause) {
    throw new TypeError(`the tls options cannot be used: ${messageOf(cause)}`, { cause });
  }
}

/** A logger that throws must not keep a PERMIT from being withdrawn. */
function readLogger(logger: Logger | undefined): Logger {
  const level = (name: keyof Logger): Logger["info"] => {
    if (logger && typeof logger[name] !== "function") throw new TypeError("logger must have info, warn and error");
    return (message) => {
      try {
        if (logger) logger[name](message);
        else console.error(`geosapl: ${message}`);
      } catch {
        // There is nowhere left to report it.
      }
    };
  };
  return { info: level("info"), warn: level("warn"), error: level("error") };
}
