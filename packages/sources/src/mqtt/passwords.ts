import { type Data, getKey, isArray, isObject, type Json, type JsonObject } from "@geosapl/engine";

/** The variables that may hold the settings. The first that exists is used. */
export const SETTINGS_VARIABLES = ["mqttPipConfig", "mqtt"] as const;

// Apart from `secrets.mqtt`, where an unnamed broker's password would become that of every broker.
const MOVED = "movedMqttPasswords";

/** Where an object of settings stands, from `variables` down, such as `["mqtt", "brokerConfig", 0]`. */
export type Place = readonly (string | number)[];

/** Takes each `password` out of the MQTT settings, which policies can read, and keeps it among the secrets. */
export function moveMqttPasswords(
  variables: JsonObject,
  secrets: JsonObject,
  stays: (password: Json, place: string) => boolean = () => false,
): { variables: JsonObject; secrets: JsonObject } {
  const moved: Record<string, Json> = {};

  const strip = (settings: Json, place: Place): Json => {
    if (isArray(settings)) return settings.map((entry, index) => entry && strip(entry, [...place, index]));
    if (!isObject(settings)) return settings;
    const { password, ...others } = settings;
    const moves = password !== undefined && !stays(password, place.join("."));
    if (moves) moved[place.join(".")] = password;
    const rest = moves ? others : settings;
    if (rest.brokerConfig === undefined) return rest;
    return { ...rest, brokerConfig: strip(rest.brokerConfig, [...place, "brokerConfig"]) };
  };

  const stripped = { ...variables };
  for (const name of SETTINGS_VARIABLES) {
    const settings = getKey(variables, name);
    if (settings !== undefined) stripped[name] = strip(settings, [name]);
  }
  if (Object.keys(moved).length === 0) return { variables, secrets };
  return { variables: stripped, secrets: { ...secrets, [MOVED]: moved } };
}

/** The password that `moveMqttPasswords` took from the settings at `place`. */
export function movedPassword(secrets: JsonObject, place: Place): Data {
  const moved = getKey(secrets, MOVED);
  return isObject(moved) ? getKey(moved, place.join(".")) : undefined;
}
