import { type Data, describeType, didYouMean, isObject, type Json, type Parameter } from "@geosapl/engine";
import { checkFilter, hasWildcard } from "../mqtt/topics.ts";
import { idText } from "./payload.ts";

const KEYS = { mqtt: ["id", "broker", "qos"], traccar: ["server"], http: ["id"] };
const TRANSPORTS = Object.keys(KEYS) as (keyof typeof KEYS)[];

/** A device's name, checked. It has exactly one of `mqtt`, `traccar` and `http`. */
export interface Device {
  readonly mqtt?: string;
  readonly traccar?: number | string;
  readonly http?: Json;
  readonly id?: Json;
  readonly broker?: Json;
  readonly qos?: 0 | 1 | 2;
  readonly server?: Json;
}

/** Reads a device or an MQTT filter, or throws. */
export function readDevices(value: Data): Device {
  const example = 'such as {"mqtt": topic}, {"traccar": id} or {"http": request}';
  if (!isObject(value)) throw new Error(`expected a device, ${example}, got ${describeType(value)}`);
  const [transport, second] = TRANSPORTS.filter((key) => Object.hasOwn(value, key));
  if (!transport || second) throw new Error(`a device names exactly one source, ${example}`);

  const known = [transport, ...KEYS[transport]];
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, known) ?? `the keys are ${known.join(", ")}`;
    throw new Error(`this device has no key ${JSON.stringify(unknown)}; ${hint}`);
  }

  const { mqtt, traccar, http, id, qos } = value;
  if (id !== undefined && idText(id) === undefined) throw new Error("id must be a number or a text that is not empty");
  if (qos !== undefined && qos !== 0 && qos !== 1 && qos !== 2) throw new Error("qos must be 0, 1 or 2");
  if (transport === "mqtt") {
    if (typeof mqtt !== "string") throw new Error(`mqtt must be a topic, got ${describeType(mqtt)}`);
    checkFilter(mqtt);
  } else if (transport === "traccar") {
    if (!/^[1-9]\d*$/.test(idText(traccar) ?? "")) throw new Error("a Traccar id must be a positive integer");
  } else if (!isObject(http)) {
    throw new Error(`http must be an object with a request's settings, got ${describeType(http)}`);
  }
  return value;
}

export const deviceParameter: Parameter<Device> = {
  name: "device",
  description: 'One of `{"mqtt": topic}`, `{"traccar": id}` and `{"http": request}`.',
  type: "object",
  // Without its id or its broker, it would be another device.
  needsAllMembers: true,
  read(value) {
    const device = readDevices(value);
    if (hasWildcard(device.mqtt ?? "")) {
      throw new Error("a device is one device: its topic must not hold the wildcards + or #");
    }
    return device;
  },
};
