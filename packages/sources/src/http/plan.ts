import { type AttributeContext, type Cancel, type Data, didYouMean, isNumber, type JsonObject } from "@geosapl/engine";
import { getKey, isArray, stringifyJson } from "@geosapl/engine";
import { defaultMaxLagMs } from "../net/lag.ts";
import type { Listener, Schedule } from "../net/poll.ts";
import type { Target } from "../net/requests.ts";
import type { SocketRequest } from "../net/socket.ts";
import { readAddress } from "./address.ts";
import { VARIABLE } from "./configuration.ts";
import { credentialsFor } from "./credentials.ts";
import { readHeaders, TOKEN } from "./headers.ts";
import { isEventStream, isJson } from "./media.ts";
import { PROXY_SECRETS, proxyFor } from "./proxy.ts";

export const VERBS = ["get", "post", "put", "patch", "delete", "websocket"] as const;
export type Verb = (typeof VERBS)[number];

const KEYS = [
  ...["baseUrl", "path", "urlParameters", "headers", "body", "accept", "contentType", "secretsKey"],
  ...["pollingIntervalMs", "repetitions", "maxResponseBytes", "timeoutMs", "silenceTimeoutMs", "maxLagMs"],
  ...["firstPageOnly", "eventNames", "subprotocols"],
];

const DEFAULTS = { intervalMs: 1000, timeoutMs: 5000, maxBytes: 1024 * 1024 };
const DEFAULT_SILENCE_MS = { poll: 0, socket: 10_000, events: 45_000 };
const EVENT_NAME = /^[^\r\n]+$/;
const MOST_BYTES = 256 * 1024 * 1024;

/** All that a call sends and expects. Calls with equal plans can share one feed. */
export interface Plan extends Target, SocketRequest, Schedule {
  readonly transport: "poll" | "events" | "socket";
  readonly expectsJson: boolean;
  readonly hasSecrets: boolean;
  /** The server-sent events that are values. */
  readonly eventNames: readonly string[];
}

export type RequestContext = Omit<AttributeContext, "signal" | "constants">;

/** What carries out a plan: the network, or a test's script. The listener may be called before it returns. */
export type HttpTransport = (context: RequestContext, plan: Plan, listener: Listener<Data>) => Cancel;

/** Checks request settings, and throws what is wrong with them. `constant` is their part that the policy fixed. */
export function planRequest(context: RequestContext, verb: Verb, settings: JsonObject, constant: Data): Plan {
  refuseMisspelt(settings);
  const url = readAddress(settings, constant);
  if (verb !== "websocket" && url.protocol.startsWith("ws")) throw new Error("a ws or wss URL needs http.websocket");
  const accept = mediaType(settings, "accept");
  const contentType = mediaType(settings, "contentType");
  const transport = verb === "websocket" ? "socket" : isEventStream(accept) ? "events" : "poll";
  const body = verb === "get" || verb === "delete" ? undefined : bodyText(settings.body);
  const media = transport === "socket" ? {} : { accept, ...(body !== undefined && { "content-type": contentType }) };
  const { headers, certificate, hasSecrets } = credentialsFor(context, url, settings, constant);

  // The option's own default is too slow for a door, so it counts only where it is written.
  const { pollIntervalMs, isPollIntervalWritten, initialTimeOutMs } = context.options;
  const repetitions = count(settings, "repetitions");
  const optionSetsPace = repetitions === undefined && isPollIntervalWritten;
  const silenceTimeoutMs = count(settings, "silenceTimeoutMs");
  return {
    transport,
    url,
    method: transport === "socket" ? "GET" : verb.toUpperCase(),
    headers: { ...readHeaders(media), ...headers },
    body,
    certificate,
    proxy: proxyFor(url, getKey(context.variables, VARIABLE), getKey(context.secrets, PROXY_SECRETS)),
    hasSecrets,
    takesPart: flag(settings, "firstPageOnly"),
    eventNames: names(settings, "eventNames", EVENT_NAME) ?? ["message"],
    subprotocols: names(settings, "subprotocols", TOKEN),
    expectsJson: transport === "events" || isJson(accept),
    intervalMs: count(settings, "pollingIntervalMs") ?? (optionSetsPace ? pollIntervalMs : DEFAULTS.intervalMs),
    repetitions,
    restartMs: repetitions === undefined ? undefined : pollIntervalMs,
    timeoutMs: count(settings, "timeoutMs") ?? Math.max(DEFAULTS.timeoutMs, initialTimeOutMs),
    silenceTimeoutMs: silenceTimeoutMs ?? DEFAULT_SILENCE_MS[transport],
    maxLagMs: count(settings, "maxLagMs") ?? defaultMaxLagMs(transport === "socket" ? silenceTimeoutMs : undefined),
    maxBytes: Math.min(count(settings, "maxResponseBytes") ?? DEFAULTS.maxBytes, MOST_BYTES),
  };
}

// Other keys pass, since a variable may keep more about a server than its request needs.
function refuseMisspelt(settings: JsonObject): void {
  for (const key of Object.keys(settings)) {
    const hint = KEYS.includes(key) ? undefined : didYouMean(key, KEYS);
    if (hint) throw new Error(`there is no request setting ${JSON.stringify(key)}; ${hint}`);
  }
}

function mediaType(settings: JsonObject, key: string): string {
  const value = settings[key] ?? "application/json";
  if (typeof value !== "string") throw new Error(`${key} must be a string`);
  return value;
}

function bodyText(body: Data): string | undefined {
  return body === undefined || typeof body === "string" ? body : stringifyJson(body);
}

function flag(settings: JsonObject, key: string): boolean {
  const value = settings[key] ?? false;
  if (typeof value !== "boolean") throw new Error(`${key} must be true or false`);
  return value;
}

function names(settings: JsonObject, key: string, form: RegExp): string[] | undefined {
  const value = settings[key];
  if (value === undefined) return undefined;
  const isName = (name: Data): name is string => typeof name === "string" && form.test(name);
  if (isArray(value) && value.length > 0 && value.every(isName)) return [...new Set(value)];
  throw new Error(`${key} must be an array of one or more valid names`);
}

function count(settings: JsonObject, key: string): number | undefined {
  const value = settings[key];
  if (value === undefined) return undefined;
  if (isNumber(value) && Number.isInteger(Number(value)) && value >= 1) return Number(value);
  throw new Error(`${key} must be a whole number of at least 1`);
}
