import { LIMITS, type Logger } from "@geosapl/engine";
import type { Pdp } from "@geosapl/pdp";
import { type AuthSettings, checkAuthSettings } from "./auth/index.ts";
import type { DecisionLog } from "./log/decision-log.ts";
import { boolean, integer, isRecord, rule, type Rule, section, text } from "@geosapl/pdp/internal";

/** docs/server.md gives the defaults, and what happens at each limit. */
export interface Limits {
  readonly maxBodyBytes: number;
  /** Levels of arrays and objects in a body. */
  readonly maxDepth: number;
  /** Entries of one multi-subscription. */
  readonly maxSubscriptions: number;
  /** Open streams, together with one-shot requests that wait for an attribute. */
  readonly maxStreams: number;
  /** The bodies of all of those, together. */
  readonly maxHeldBytes: number;
  /** The estimated heap of their subscriptions and values. The default is half of the heap's limit. */
  readonly maxHeapBytes?: number;
  /** Unsent bytes of one stream, past which only the newest decision of each subscription is kept. */
  readonly maxBufferedBytes: number;
  /** How long a client may stay that far behind. */
  readonly stallTimeoutMs: number;
  /** For a request to arrive. A server that mounts the handler applies its own. */
  readonly requestTimeoutMs: number;
  /** For a one-shot decision. */
  readonly decisionTimeoutMs: number;
  /** For requests under way when the server closes. */
  readonly drainTimeoutMs: number;
}

export interface HandlerOptions {
  /** Stays yours to close. */
  readonly pdp: Pdp;
  readonly auth?: AuthSettings | undefined;
  /** Lets in requests that carry no credentials. */
  readonly allowNoAuth?: boolean | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** Time between keep-alive comments on a stream. The default is 15000. */
  readonly keepAliveMs?: number | undefined;
  /** The URL under which clients reach the API, for AuthZEN's metadata. The default is taken from each request. */
  readonly publicUrl?: string | undefined;
  /** The default writes JSON lines to stderr. */
  readonly logger?: Logger | undefined;
  readonly decisionLog?: DecisionLog | undefined;
}

/** Certificates and keys are PEM content, not file names. */
export interface TlsOptions {
  readonly cert: string | Buffer;
  readonly key: string | Buffer;
  readonly passphrase?: string | undefined;
  /** With it, each client must show a certificate that one of these authorities signed. */
  readonly clientCa?: string | Buffer | undefined;
}

export interface ServerOptions extends HandlerOptions {
  /** The default is 127.0.0.1. */
  readonly host?: string | undefined;
  /** The default is 8080, and 0 takes a free one. */
  readonly port?: number | undefined;
  readonly tls?: TlsOptions | undefined;
}

const MIB = 1024 * 1024;

const DEFAULT_LIMITS: Limits = {
  maxBodyBytes: 4 * MIB,
  maxDepth: 64,
  maxSubscriptions: 256,
  maxStreams: 10_000,
  maxHeldBytes: 256 * MIB,
  maxBufferedBytes: 64 * 1024,
  stallTimeoutMs: 30_000,
  requestTimeoutMs: 10_000,
  decisionTimeoutMs: 30_000,
  drainTimeoutMs: 5000,
};

export function limitsOf({ limits = {} }: HandlerOptions): Limits {
  const given = Object.entries<number | undefined>(limits).filter(([, value]) => value !== undefined);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}

export const LONGEST_TIMER_MS = 2 ** 31 - 1;
const duration = integer(1, LONGEST_TIMER_MS);
const amount = integer(1, Number.MAX_SAFE_INTEGER);

export const LIMIT_RULES: Readonly<Record<keyof Limits, Rule>> = {
  maxBodyBytes: integer(1, 256 * MIB),
  maxDepth: integer(2, LIMITS.valueDepth),
  maxSubscriptions: amount,
  maxStreams: amount,
  maxHeldBytes: amount,
  maxHeapBytes: amount,
  maxBufferedBytes: amount,
  stallTimeoutMs: duration,
  requestTimeoutMs: duration,
  decisionTimeoutMs: duration,
  drainTimeoutMs: duration,
};

const FIELD = /^((subject|action|resource|environment)(\.[^.]+)*|decision\.(obligations|advice|resource)(\.[^.]+)*)$/;

export const FIELDS = rule(
  (value) => Array.isArray(value) && value.every((field) => typeof field === "string" && FIELD.test(field)),
  "a list of paths that start with subject, action, resource, environment, decision.obligations, decision.advice or decision.resource",
);

const publicUrl = rule(
  (value) => typeof value === "string" && /^https?:\/\/[^\s?#@]+$/.test(value) && URL.canParse(value),
  "an http or https URL with no user, query or fragment",
);

/** Options that a configuration file spells in the same way. */
export const OPTION_RULES = {
  host: text,
  port: integer(0, 65_535),
  allowNoAuth: boolean,
  keepAliveMs: duration,
  publicUrl,
};

function objectWith(methods: readonly string[], expected: string): Rule {
  return rule((value) => isRecord(value) && methods.every((name) => typeof value[name] === "function"), expected);
}

const pem = rule(
  (value) => (typeof value === "string" || Buffer.isBuffer(value)) && value.includes("-----BEGIN "),
  "PEM content",
);

const HANDLER_RULES = {
  pdp: objectWith(["decideOnceSync", "status"], "what createPdp resolves to"),
  auth: checkAuthSettings,
  allowNoAuth: OPTION_RULES.allowNoAuth,
  limits: section(LIMIT_RULES),
  keepAliveMs: OPTION_RULES.keepAliveMs,
  publicUrl,
  logger: objectWith(["info", "warn", "error"], "an object with info, warn and error"),
  decisionLog: section(
    { write: rule((value) => typeof value === "function", "a function"), fields: FIELDS, timeoutMs: duration },
    ["write"],
  ),
};

export const checkHandlerOptions = section(HANDLER_RULES, ["pdp"]);

export const checkServerOptions = section(
  {
    ...HANDLER_RULES,
    ...OPTION_RULES,
    tls: section({ cert: pem, key: pem, passphrase: text, clientCa: pem }, ["cert", "key"]),
  },
  ["pdp"],
);
