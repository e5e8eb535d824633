import { type Data, didYouMean, getKey, isArray, isObject, type JsonObject } from "@geosapl/engine";
import { defaultMaxLagMs } from "../net/lag.ts";
import { isLoopback } from "../net/origin.ts";
import { describeEndpoint, type Endpoint, isEncrypted, isUrl } from "./endpoint.ts";
import { readEndpoint, sameEndpoint } from "./endpoint.ts";
import { movedPassword, type Place } from "./passwords.ts";
import { BROKER_RULES, type BrokerSettings, checkKeys, type Configuration, type Credentials } from "./settings.ts";
import { LIMIT_RULES, type LimitSettings, listBrokers, type ListedBroker, type Settings } from "./settings.ts";

/** All that makes a connection. Brokers that agree in all of it share one. */
export interface Link {
  readonly endpoint: Endpoint;
  readonly credentials: Credentials;
  readonly clientId: string;
  readonly isClientIdExact: boolean;
  readonly alpn: string | undefined;
  readonly trustStore: string | undefined;
  readonly silenceTimeoutMs: number;
  readonly maxLagMs: number;
  readonly maxPayloadSize: number;
  readonly limits: LimitSettings;
}

export interface Broker {
  readonly name: string | undefined;
  readonly link: Link;
  /** Who describes it: the subscription, if any of its settings is computed. */
  readonly origin: "configuration" | "policy" | "subscription";
  readonly defaultResponse: "undefined" | "error";
  readonly defaultResponseTimeout: number;
  readonly warning: string | undefined;
}

const MAX_BROKERS_PER_CALL = 16;
const LIMIT_KEYS = Object.keys(LIMIT_RULES) as (keyof LimitSettings)[];
const ADDRESS_KEYS = ["brokerAddress", "brokerPort", "tls"] as const;

/**
 * The brokers that an argument means: the default one if it is undefined, else a name, an object or an array of them.
 * `constant` is the part of it that no subscription can influence.
 */
export function resolveBrokers(
  configuration: Configuration,
  secrets: JsonObject,
  argument: Data,
  constant: Data,
): Broker[] {
  if (argument === undefined) return [resolveListed(configuration, secrets, defaultBroker(configuration))];
  const choices = isArray(argument) ? argument : [argument];
  if (choices.length === 0 || choices.length > MAX_BROKERS_PER_CALL) {
    throw new Error(`expected 1 to ${MAX_BROKERS_PER_CALL} brokers, got ${choices.length}`);
  }
  const constants = (isArray(constant) ? constant : [constant]).filter(isObject);
  return choices.map((choice) =>
    typeof choice === "string"
      ? resolveListed(configuration, secrets, namedBroker(configuration, choice))
      : resolveInline(configuration, secrets, readInline(choice), constants),
  );
}

function defaultBroker(configuration: Configuration): ListedBroker {
  const { variable, settings } = configuration;
  if (settings.defaultBrokerConfigName !== undefined) {
    return namedBroker(configuration, settings.defaultBrokerConfigName);
  }
  const listed = listBrokers(configuration);
  if (listed.length === 0) throw new Error(`no MQTT broker is configured: set variables.${variable}.brokerConfig`);
  const found = listed.length === 1 ? listed[0] : listed.find(({ settings }) => settings.name === "default");
  if (!found) throw new Error(`there are several MQTT brokers: name one, or set ${variable}.defaultBrokerConfigName`);
  return found;
}

export function namedBroker(configuration: Configuration, name: string): ListedBroker {
  const listed = listBrokers(configuration);
  const found = listed.find(({ settings }) => settings.name === name);
  if (found) return found;
  // A lone broker needs no name to be the default.
  const lone = listed.length === 1 && listed[0]!.settings.name === undefined;
  if (lone && name === configuration.settings.defaultBrokerConfigName) return listed[0]!;
  const names = listed.flatMap(({ settings }) => settings.name ?? []);
  const hint = didYouMean(name, names);
  throw new Error(`no MQTT broker is named ${JSON.stringify(name)}${hint ? `; ${hint}` : ""}`);
}

export function resolveListed(configuration: Configuration, secrets: JsonObject, listed: ListedBroker): Broker {
  const credentials = credentialsOfListed(configuration, secrets, listed);
  return assemble(configuration.settings, listed.settings, credentials, "configuration");
}

function credentialsOfListed(
  { variable, settings: top }: Configuration,
  secrets: JsonObject,
  { settings, place }: ListedBroker,
): Credentials {
  const written = ({ password }: BrokerSettings, at: Place): Credentials | undefined => {
    const value = password ?? movedPassword(secrets, at);
    if (value === undefined || value === "") return undefined;
    if (typeof value !== "string") throw new Error("password must be a string");
    return { password: value };
  };
  const found =
    namedSecret(secrets, settings.name) ?? written(settings, place) ?? written(top, [variable]) ?? flatSecret(secrets);
  return { username: settings.username ?? top.username, ...found };
}

function readInline(value: Data): BrokerSettings {
  const [problem] = checkKeys(value, BROKER_RULES, []);
  if (problem) throw new Error(`broker: ${problem.message}${problem.hint ? `; ${problem.hint}` : ""}`);
  const settings = value as BrokerSettings;
  if (settings.brokerAddress === undefined) throw new Error("broker: brokerAddress is missing");
  return settings;
}

function resolveInline(
  configuration: Configuration,
  secrets: JsonObject,
  inline: BrokerSettings,
  constants: readonly BrokerSettings[],
): Broker {
  const top = configuration.settings;
  const endpoint = endpointOf(top, inline);
  const sameAddress = listBrokers(configuration).filter(({ settings }) =>
    sameEndpoint(endpointOf(top, settings), endpoint),
  );
  const candidates = constants.filter((constant) => ADDRESS_KEYS.every((key) => constant[key] === inline[key]));
  const fixed = candidates.find(({ name }) => name === inline.name) ?? candidates[0];
  const listed = sameAddress.find(({ settings }) => settings.name === fixed?.name) ?? sameAddress[0];

  // A subscription chooses neither a file to read nor which secret is sent.
  if (inline.tlsTrustStore !== undefined && inline.tlsTrustStore !== fixed?.tlsTrustStore) {
    throw new Error("broker: tlsTrustStore, and the address beside it, must be constants");
  }
  if (listed && !fixed && !inline.password) return resolveListed(configuration, secrets, listed);

  let credentials: Credentials;
  const named = namedSecret(secrets, fixed?.name);
  if (inline.password) credentials = { username: inline.username, password: inline.password };
  else if (named) credentials = { username: fixed?.username, ...named };
  else if (listed) credentials = credentialsOfListed(configuration, secrets, listed);
  else if (fixed) credentials = { username: fixed.username, ...flatSecret(secrets) };
  else credentials = { username: inline.username };

  const origin = fixed && Object.keys(inline).every((key) => Object.hasOwn(fixed, key)) ? "policy" : "subscription";
  return assemble(top, { ...listed?.settings, ...inline }, credentials, origin, endpoint);
}

function namedSecret(secrets: JsonObject, name: string | undefined): Credentials | undefined {
  const all = getKey(secrets, "mqtt");
  const secret = isObject(all) && name !== undefined ? getKey(all, name) : undefined;
  return isObject(secret) ? secret : undefined;
}

function flatSecret(secrets: JsonObject): Credentials {
  const all = getKey(secrets, "mqtt");
  return isObject(all) ? Object.fromEntries(Object.entries(all).filter(([, value]) => !isObject(value))) : {};
}

function endpointOf(top: Settings, own: BrokerSettings): Endpoint {
  const address = own.brokerAddress ?? top.brokerAddress ?? "localhost";
  const inheritsPort = own.brokerAddress === undefined || !isUrl(address);
  const port = own.brokerPort ?? (inheritsPort ? top.brokerPort : undefined);
  return readEndpoint(address, port, own.tls ?? top.tls ?? false);
}

function assemble(
  top: Settings,
  own: BrokerSettings,
  credentials: Credentials,
  origin: Broker["origin"],
  endpoint = endpointOf(top, own),
): Broker {
  const settings = { ...top, ...own };
  const { username, password, certificate, privateKey } = credentials;
  if (password && !username) throw new Error("an MQTT password needs a username");
  if (!certificate !== !privateKey) throw new Error("an MQTT certificate and its privateKey go together");

  if (settings.exactClientId && !settings.clientId) throw new Error("exactClientId needs a clientId");

  const encrypted = isEncrypted(endpoint);
  if (own.alpn && !encrypted) throw new Error("alpn is set, but the connection has no TLS: set tls to true");
  const { silenceTimeoutMs = 5000 } = settings;
  const exposed = password && !encrypted && !isLoopback(endpoint.host) && !settings.allowInsecureTransport;
  return {
    name: own.name,
    link: {
      endpoint,
      credentials: {
        username: username || undefined,
        password: password || undefined,
        ...(encrypted && { certificate, privateKey }),
      },
      clientId: settings.clientId || "geosapl",
      isClientIdExact: settings.exactClientId ?? false,
      alpn: encrypted ? settings.alpn : undefined,
      trustStore: (encrypted && settings.tlsTrustStore) || undefined,
      silenceTimeoutMs,
      maxLagMs: settings.maxLagMs ?? defaultMaxLagMs(silenceTimeoutMs),
      maxPayloadSize: top.maxPayloadSize ?? 1024 * 1024,
      limits: limitsAmong(settings),
    },
    origin,
    defaultResponse: settings.defaultResponse ?? "undefined",
    defaultResponseTimeout: settings.defaultResponseTimeout ?? 1000,
    warning: exposed
      ? `the password for ${describeEndpoint(endpoint)} is sent unencrypted: set tls, or allowInsecureTransport`
      : undefined,
  };
}

function limitsAmong(settings: LimitSettings): LimitSettings {
  const limits: Record<string, number> = {};
  for (const key of LIMIT_KEYS) if (settings[key] !== undefined) limits[key] = settings[key];
  return limits;
}
