import { boolean, integer, isRecord, rule, text } from "../rules.ts";

/** Give `file` or `url`, and `publicKey` or `allowUnsigned`. */
export interface BundleOptions {
  readonly file?: string | undefined;
  /** The reference's `{baseUrl}/{pdpId}`. */
  readonly url?: string | undefined;
  /** Ed25519 keys as PEM, of which any one may have signed. */
  readonly publicKey?: string | Uint8Array | undefined;
  /** Checks no signature. For development only. */
  readonly allowUnsigned?: boolean | undefined;
  /** Refuses a bundle that was signed before one that has been in force. The default takes it, with a warning. */
  readonly refuseRollback?: boolean | undefined;
  /** Where `refuseRollback` notes the newest bundle, so that it holds across a restart. */
  readonly rollbackFile?: string | undefined;
  /** A file like a folder's secrets.json. A change to it loads the bundle again. */
  readonly secretsFile?: string | undefined;
  /** The default is `polling`. */
  readonly mode?: "polling" | "long-poll" | undefined;
  /** The default is 5000. */
  readonly pollIntervalMs?: number | undefined;
  /** How long the server holds a long poll. The default is 30000. */
  readonly longPollTimeoutMs?: number | undefined;
  /** The wait after a failed request, which doubles up to `maxBackoffMs`. The default is 500. */
  readonly firstBackoffMs?: number | undefined;
  /** The default is 5000. */
  readonly maxBackoffMs?: number | undefined;
  /** Sent to the origin of `url` alone, such as `{ Authorization: "Bearer ..." }`. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** Lets `headers` go over http to another machine. */
  readonly allowInsecureHttp?: boolean | undefined;
  /** The default is true. */
  readonly followRedirects?: boolean | undefined;
}

const DAY_MS = 86_400_000;
const duration = integer(1, DAY_MS);

const isHeader = ([name, value]: [string, unknown]): boolean =>
  /^[\w!#$%&'*+.^`|~-]+$/.test(name) && typeof value === "string" && /^[\t -~]+$/.test(value);

/** What only a `url` has use for. */
export const REMOTE_RULES = {
  mode: rule((value) => value === "polling" || value === "long-poll", "polling or long-poll"),
  pollIntervalMs: duration,
  longPollTimeoutMs: duration,
  firstBackoffMs: duration,
  maxBackoffMs: duration,
  headers: rule(
    (value) => isRecord(value) && Object.entries(value).every(isHeader),
    "names with one line of ASCII each",
  ),
  allowInsecureHttp: boolean,
  followRedirects: boolean,
};

/** All but the key, which a program gives as text and the server's configuration as a file. */
export const BUNDLE_RULES = {
  file: text,
  url: text,
  allowUnsigned: boolean,
  refuseRollback: boolean,
  rollbackFile: text,
  secretsFile: text,
  ...REMOTE_RULES,
};
