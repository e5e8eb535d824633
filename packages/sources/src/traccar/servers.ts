import {
  type AttributeContext,
  type Data,
  describeType,
  equals,
  getKey,
  isObject,
  type JsonObject,
} from "@geosapl/engine";
import { checkKeys, CREDENTIAL_RULES, isFatal, listServers, readSettings, SERVER_RULES } from "./settings.ts";
import { type ServerSettings, type Settings, sharedSettings } from "./settings.ts";

export type Credentials = { readonly token: string } | { readonly userName: string; readonly password: string };

/** All that tells one connection from another. */
export interface Link {
  /** Without a slash at the end. */
  readonly baseUrl: string;
  readonly credentials: Credentials;
  readonly timeoutMs: number;
  readonly maxResponseBytes: number;
}

export interface Server {
  readonly name: string | undefined;
  readonly link: Link;
  readonly intervalMs: number;
  readonly repetitions: number;
}

/** The server that a policy's argument means: none, a name or inline settings. `constant` is its fixed part. */
export function resolveServer(
  { variables, secrets }: Pick<AttributeContext, "variables" | "secrets">,
  argument: Data,
  constant: Data,
): Server {
  const settings = readSettings(variables);
  if (isObject(argument)) return serverOf(inlineServer(settings, argument, constant), secrets);
  if (argument === undefined || typeof argument === "string") return serverOf(namedServer(settings, argument), secrets);
  throw new Error(`expected a Traccar server's name or settings, got ${describeType(argument)}`);
}

export function namedServer(settings: Settings, name: string | undefined): ServerSettings {
  const servers = listServers(settings);
  if (servers.length === 0) throw new Error("no Traccar server is configured: set variables.TRACCAR_CONFIG.baseUrl");
  const wanted = name ?? settings.defaultServerName;
  if (wanted === undefined && servers.length === 1) return servers[0]!;
  const server = servers.find((each) => each.name === (wanted ?? "default"));
  if (!server) throw new Error(`no Traccar server is named ${JSON.stringify((wanted ?? "default").slice(0, 100))}`);
  return server;
}

function inlineServer(settings: Settings, inline: JsonObject, constant: Data): ServerSettings {
  // A policy may pass the variable itself.
  if (equals(inline, settings as JsonObject)) return namedServer(settings, undefined);
  const fault = checkKeys(inline, SERVER_RULES, []).find(isFatal);
  if (fault) throw new Error(fault.message);
  const { baseUrl, pollingIntervalMs, repetitions, timeoutMs, maxResponseBytes } = inline as ServerSettings;
  if (baseUrl === undefined) throw new Error("the settings of a Traccar server need a baseUrl");

  const servers = listServers(settings).filter((server) => server.baseUrl !== undefined);
  const listed =
    servers.find((server) => normalUrl(server.baseUrl!) === normalUrl(baseUrl)) ??
    servers.find((server) => new URL(server.baseUrl!).origin === new URL(baseUrl).origin);
  const isFixed = (key: string): boolean => isObject(constant) && getKey(constant, key) === getKey(inline, key);
  if (!listed && !isFixed("baseUrl")) {
    throw new Error("a computed baseUrl gets no credentials unless TRACCAR_CONFIG lists a server at its origin");
  }
  if (!isFixed("timeoutMs") || !isFixed("maxResponseBytes")) {
    if ((timeoutMs ?? maxResponseBytes) !== undefined)
      throw new Error("timeoutMs and maxResponseBytes must be constants");
  }
  // The name is left out, so that an address cannot borrow the credentials of another server.
  const given = Object.entries({ baseUrl, pollingIntervalMs, repetitions, timeoutMs, maxResponseBytes });
  return {
    ...(listed ?? sharedSettings(settings)),
    ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
  };
}

export function serverOf(settings: ServerSettings, secrets: JsonObject): Server {
  const { name, baseUrl, timeoutMs = 3000, maxResponseBytes = 16 * 1024 * 1024 } = settings;
  if (baseUrl === undefined) throw new Error("the settings of a Traccar server need a baseUrl");
  return {
    name,
    link: { baseUrl: normalUrl(baseUrl), credentials: credentialsFor(name, secrets), timeoutMs, maxResponseBytes },
    intervalMs: settings.pollingIntervalMs ?? 1000,
    repetitions: Number(settings.repetitions ?? Infinity),
  };
}

function normalUrl(baseUrl: string): string {
  const { href } = new URL(baseUrl);
  return href.endsWith("/") ? href.slice(0, -1) : href;
}

function credentialsFor(name: string | undefined, secrets: JsonObject): Credentials {
  const all = getKey(secrets, "traccar");
  const own = isObject(all) && name !== undefined ? getKey(all, name) : undefined;
  const entry = isObject(own) ? own : isObject(all) ? all : {};
  const [token, userName, password] = Object.entries(CREDENTIAL_RULES).map(([key, rule]) => {
    const value = getKey(entry, key);
    if (value === undefined || isObject(value)) return undefined;
    if (!rule.accepts(value)) throw new Error(`${key} in secrets.traccar must be ${rule.expected}`);
    return value as string;
  });
  if (token !== undefined) return { token };
  if (userName !== undefined && password !== undefined) return { userName, password };
  throw new Error("no Traccar credentials: secrets.traccar needs a token, or a userName and a password");
}
