import { type AttributeDefinition, isArray, isObject, type Json, type JsonObject, type Library } from "@geosapl/engine";
import { stringifyJson } from "@geosapl/engine";
import { type Device, idText, REPORTED } from "@geosapl/location";

/** A device that a policy has asked for. */
export interface Reading {
  /** No more of it than tells it from others. Its topic may be a filter. */
  readonly device: JsonObject;
  /** Only `mqtt`, `traccar` or `http` asked for it, so it may as well be no tracker. */
  readonly isRaw: boolean;
}

type Members = Record<string, Json | undefined>;
type DevicesOf = (inputs: readonly unknown[]) => Members[];

const traccarDevice: DevicesOf = ([id, server]) => [{ traccar: id as number, server: server as Json }];
const endpoint: DevicesOf = ([first, settings]) => [
  { http: typeof first === "string" ? { ...(settings as JsonObject), baseUrl: first } : (first as JsonObject) },
];
const topics: DevicesOf = ([filters, , brokers]) =>
  (filters as string[]).flatMap((mqtt) =>
    (isArray(brokers as Json) ? (brokers as Json[]) : [brokers as Json]).map((broker) => ({ mqtt, broker })),
  );

/** The attributes that hand a device's payloads on as they are. */
const RAW = new Map<string, DevicesOf>([
  ["mqtt.messages", topics],
  ["traccar.traccarPosition", traccarDevice],
  ["traccar.position", traccarDevice],
  ["http.get", endpoint],
  ["http.websocket", endpoint],
]);

/** Notes which devices the policies ask for, so that a replay or the console knows what to move. */
export class Readings {
  /** Hears of each device that is new, or no longer raw. It is called in the middle of an evaluation. */
  onReading: ((reading: Reading) => void) | undefined;
  readonly #byKey = new Map<string, Reading>();

  /** A device that is only followed is not among them. */
  get all(): Reading[] {
    return [...this.#byKey.values()];
  }

  /** The same library, whose attributes are noted when they start. */
  watching(library: Library): Library {
    const noting = (attribute: AttributeDefinition): AttributeDefinition => {
      const raw = RAW.get(`${library.name}.${attribute.name}`);
      if (!("watch" in attribute) || (!raw && library.name !== "location")) return attribute;
      return {
        ...attribute,
        watch: (context, ...inputs) => {
          const stop = attribute.watch(context, ...inputs);
          // `location.status` does not throw for a device that cannot be read. It only starts nothing.
          if (!stop) return stop;
          for (const device of raw?.(inputs) ?? [(inputs[0] as Device).written]) this.#note(device, raw !== undefined);
          return stop;
        },
      };
    };
    return { ...library, attributes: (library.attributes ?? []).map(noting) };
  }

  #note(asked: Members, isRaw: boolean): void {
    const device = essenceOf(asked);
    // 7 and "7" are one id.
    const key = stringifyJson(defined({ ...device, id: idText(device.id), [REPORTED]: idText(device[REPORTED]) }));
    const known = this.#byKey.get(key);
    if (known && (isRaw || !known.isRaw)) return;
    this.#byKey.set(key, { device, isRaw });
    this.onReading?.({ device, isRaw });
  }
}

/** Devices that differ only in QoS, headers or pace are one. */
function essenceOf({ mqtt, traccar, http, broker, server, id, qos, ...others }: Members): JsonObject {
  const { baseUrl, path, urlParameters }: Members = isObject(http) ? http : {};
  return defined({
    mqtt,
    traccar: traccar === undefined ? undefined : Number(traccar),
    http: http && defined({ baseUrl, path, urlParameters }),
    ...others,
    ...(mqtt === undefined && { qos }),
    broker,
    server,
    id,
  });
}

function defined(members: Members): JsonObject {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined)) as JsonObject;
}
