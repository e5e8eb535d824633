import { type Data, getKey, isArray, isObject } from "@geosapl/engine";
import type { JsonObject, SettingProblem } from "@geosapl/engine";
import { checkRules, flag, oneOf, type Rule, type Rules, text, whole } from "../rules.ts";
import { type Place, SETTINGS_VARIABLES } from "./passwords.ts";
import type { Qos } from "./subscriptions.ts";

/** Limits that a broker has and does not announce. */
export interface LimitSettings {
  readonly maxQos?: Qos;
  readonly maxPacketSize?: number;
  readonly maxTopicBytes?: number;
  readonly maxTopicLevels?: number;
  readonly maxSubscriptions?: number;
  readonly maxFiltersPerPacket?: number;
  readonly maxSubscribesPerSecond?: number;
  readonly maxInFlightMessages?: number;
  readonly maxQueuedMessages?: number;
}

/** What a broker may set, and the top level for all brokers. */
export interface SharedSettings extends LimitSettings {
  readonly brokerAddress?: string;
  readonly brokerPort?: number;
  readonly clientId?: string;
  readonly exactClientId?: boolean;
  readonly alpn?: string;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: boolean;
  readonly tlsTrustStore?: string;
  readonly tlsTrustStorePassword?: string;
  readonly allowInsecureTransport?: boolean;
  readonly silenceTimeoutMs?: number;
  readonly maxLagMs?: number;
  readonly defaultResponse?: "undefined" | "error";
  readonly defaultResponseTimeout?: number;
}

export interface BrokerSettings extends SharedSettings {
  readonly name?: string;
}

export interface Settings extends SharedSettings {
  readonly brokerConfig?: BrokerSettings | BrokerSettings[];
  readonly defaultBrokerConfigName?: string;
  readonly defaultQos?: Qos;
  readonly emitAtRetry?: boolean | "true" | "false";
  readonly allowComputedWildcards?: boolean;
  readonly maxPayloadSize?: number;
  readonly maxTopicFilters?: number;
  readonly maxTopicFilterBytes?: number;
}

export interface Credentials {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  readonly certificate?: string;
  readonly privateKey?: string;
}

export const LIMIT_RULES: Rules<LimitSettings> = {
  maxQos: oneOf(0, 1, 2),
  maxPacketSize: whole(64, 268_435_460),
  maxTopicBytes: whole(1, 65_535),
  maxTopicLevels: whole(1, 64),
  maxSubscriptions: whole(1, 10_000_000),
  maxFiltersPerPacket: whole(1, 256),
  maxSubscribesPerSecond: whole(1, 10_000),
  maxInFlightMessages: whole(1, 65_535),
  maxQueuedMessages: whole(100, 1_000_000_000),
};

const SHARED_RULES: Rules<SharedSettings> = {
  ...LIMIT_RULES,
  brokerAddress: text,
  brokerPort: whole(1, 65_535),
  clientId: text,
  exactClientId: flag,
  alpn: {
    expected: "a protocol name of 1 to 255 ASCII characters",
    accepts: (value) => typeof value === "string" && /^[!-~]{1,255}$/.test(value),
  },
  username: text,
  password: text,
  tls: flag,
  tlsTrustStore: text,
  tlsTrustStorePassword: text,
  allowInsecureTransport: flag,
  silenceTimeoutMs: whole(500, 600_000),
  maxLagMs: whole(100, 600_000),
  defaultResponse: oneOf("undefined", "error"),
  defaultResponseTimeout: { expected: "a whole number of milliseconds", accepts: Number.isSafeInteger },
};

export const BROKER_RULES: Rules<BrokerSettings> = { ...SHARED_RULES, name: text };

export const TOP_RULES: Rules<Settings> = {
  ...SHARED_RULES,
  brokerConfig: { expected: "an object or an array of objects", accepts: (value) => isObject(value) || isArray(value) },
  defaultBrokerConfigName: text,
  defaultQos: oneOf(0, 1, 2),
  emitAtRetry: { ...oneOf(true, false, "true", "false"), expected: "true or false" },
  allowComputedWildcards: flag,
  maxPayloadSize: whole(1, 16 * 1024 * 1024),
  maxTopicFilters: whole(1, 100_000),
  maxTopicFilterBytes: whole(1, 16 * 1024 * 1024),
};

export const CREDENTIAL_RULES: Rules<Credentials> = {
  username: text,
  password: text,
  certificate: text,
  privateKey: text,
};

export function checkKeys(object: Data, rules: Record<string, Rule>, path: Place): SettingProblem[] {
  return checkRules("MQTT", object, rules, path);
}

export interface Configuration {
  readonly variable: string;
  readonly settings: Settings;
}

/** The MQTT settings among the variables, whose shape `checkSettings` has vouched for at load. */
export function readConfiguration(variables: JsonObject): Configuration {
  const variable = SETTINGS_VARIABLES.find((name) => Object.hasOwn(variables, name)) ?? SETTINGS_VARIABLES[0];
  const settings = getKey(variables, variable);
  return { variable, settings: isObject(settings) ? settings : {} };
}

export interface ListedBroker {
  readonly settings: BrokerSettings;
  readonly place: Place;
}

/** Without `brokerConfig`, an address or port at the top level describes the one broker. */
export function listBrokers({ variable, settings }: Configuration): ListedBroker[] {
  const { brokerConfig, brokerAddress, brokerPort } = settings;
  const place = [variable, "brokerConfig"];
  if (Array.isArray(brokerConfig)) {
    return brokerConfig.map((entry, index) => ({ settings: entry, place: [...place, index] }));
  }
  if (brokerConfig !== undefined) return [{ settings: brokerConfig, place }];
  return brokerAddress === undefined && brokerPort === undefined ? [] : [{ settings, place: [variable] }];
}
