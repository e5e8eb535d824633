import { getKey, type JsonObject } from "@geosapl/engine";
import { type Fact, madeOf, memberOf, oneOrMany, type Use } from "./fact.ts";

/** Where an attribute connects to, whether it names the source itself or through a device. */
export interface Target {
  readonly kind: "mqtt" | "http" | "traccar";
  /** The broker, request or server. */
  readonly settings: Fact | undefined;
  /** The host or URL, if the call gives one. */
  readonly address: Fact | undefined;
}

export function targetsOf({ name, entity, args }: Use): Target[] {
  const brokers = (given: Fact | undefined): Target[] =>
    oneOrMany(given).map((settings) => ({ kind: "mqtt", settings, address: memberOf(settings, "brokerAddress") }));
  const web = (kind: Target["kind"], settings: Fact | undefined, url?: Fact): Target[] =>
    (settings ?? url) ? [{ kind, settings, address: url ?? memberOf(settings, "baseUrl") }] : [];

  if (name === "mqtt.messages") return brokers(args[1]);
  if (name.startsWith("http.")) return web("http", args[0], entity);
  if (name.startsWith("traccar.")) return web("traccar", args[0]);
  if (!name.startsWith("location.")) return [];
  const part = (key: string): Fact | undefined => memberOf(entity, key);
  return [...web("http", part("http")), ...brokers(part("broker")), ...web("traccar", part("server"))];
}

export function topicsOf({ name, entity }: Use): Fact[] {
  if (name === "mqtt.messages") return oneOrMany(entity);
  return name.startsWith("location.") && entity?.members ? oneOrMany(memberOf(entity, "mqtt")) : [];
}

export function mqttSettings(variables: JsonObject): Fact {
  const name = Object.hasOwn(variables, "mqttPipConfig") ? "mqttPipConfig" : "mqtt";
  return { ...madeOf(["variables", name]), value: getKey(variables, name) ?? {} };
}

/** The scheme and host with which a text starts, if nothing that follows can change them. */
export function fixedOrigin(start: string, isWhole: boolean): URL | undefined {
  const origin = /^[a-z]+:\/\/[^/?#\\]+(?=[/?#])/i.exec(isWhole ? `${start}/` : start)?.[0];
  return origin !== undefined && URL.canParse(origin) ? new URL(origin) : undefined;
}
