import { isObject, type Json, type JsonObject, setKey } from "@geosapl/engine";
import { type FieldName, type Fields, readFields } from "@geosapl/location";
import type { Sandbox } from "@geosapl/pdp/internal";

const KMH_PER_MPS = 3.6;
const KNOTS_PER_MPS = 3600 / 1852;

/** Where a device is at a time, in degrees, metres and m/s. */
export interface DeviceFix {
  readonly timeMs: number;
  readonly longitude: number;
  readonly latitude: number;
  readonly accuracy?: number | undefined;
  readonly altitude?: number | undefined;
  readonly speed?: number | undefined;
  readonly heading?: number | undefined;
}

export const PAYLOAD_SHAPES = ["owntracks", "traccar", "geojson", "plain"] as const;
export type PayloadShape = (typeof PAYLOAD_SHAPES)[number];

type Members = Record<string, JsonObject[string] | undefined>;

const WRITERS: Record<PayloadShape, (fix: DeviceFix, device: JsonObject) => Members> = {
  owntracks: ({ timeMs, longitude, latitude, accuracy, altitude, speed, heading }) => ({
    _type: "location",
    tst: timeMs / 1000,
    lat: latitude,
    lon: longitude,
    acc: accuracy,
    alt: altitude,
    // Without it, 0 stands for no altitude.
    vac: altitude === 0 ? 1 : undefined,
    vel: speed === undefined ? undefined : scaled(speed, KMH_PER_MPS),
    cog: heading,
  }),
  // Traccar writes 0 for what was not reported.
  traccar({ timeMs, longitude, latitude, accuracy = 0, altitude = 0, speed = 0, heading = 0 }, { traccar }) {
    const time = new Date(timeMs).toISOString();
    return {
      deviceId: traccar === undefined ? undefined : Number(traccar),
      serverTime: time,
      deviceTime: time,
      fixTime: time,
      valid: true,
      outdated: false,
      latitude,
      longitude,
      altitude,
      speed: scaled(speed, KNOTS_PER_MPS),
      course: heading,
      accuracy,
      attributes: {},
    };
  },
  geojson: (fix) => ({ type: "Point", coordinates: [fix.longitude, fix.latitude], ...measuresOf(fix) }),
  plain: (fix) => ({ latitude: fix.latitude, longitude: fix.longitude, ...measuresOf(fix) }),
};

function measuresOf({ timeMs, accuracy, altitude, speed, heading }: DeviceFix): Members {
  return { time: new Date(timeMs).toISOString(), accuracy, altitude, speed, heading };
}

/** Without the noise of a conversion there and back: a recorded 30 km/h must not be over a limit of 30. */
function scaled(value: number, factor: number): number {
  return Math.round(value * factor * 1e9) / 1e9;
}

/** What the device would send. A Traccar device always has Traccar's shape. */
function payloadOf(device: JsonObject, fix: DeviceFix, shape?: PayloadShape): JsonObject {
  const usual = device.mqtt === undefined ? "plain" : "owntracks";
  const members = WRITERS[device.traccar === undefined ? (shape ?? usual) : "traccar"](fix, device);
  const payload: Record<string, JsonObject[string]> = {};
  for (const key in members) {
    const value = members[key];
    if (value !== undefined) payload[key] = value;
  }
  return payload;
}

/** A payload in which the fields find the fix. A time is written as text. */
function payloadFor(fields: Fields, fix: DeviceFix, id: Json | undefined): Json {
  const { longitude: lon, latitude: lat, accuracy, altitude, speed, heading, timeMs } = fix;
  const values = {
    lon,
    lat,
    accuracy,
    altitude,
    speed,
    heading,
    time: new Date(timeMs).toISOString(),
    id: id ?? "track",
  };
  const payload: Record<string, Json> = {};
  for (const [name, value] of Object.entries(values)) {
    const field = fields[name as FieldName];
    if (!field || value === undefined) continue;
    let holder = payload;
    for (const step of field.path.slice(0, -1)) {
      if (!Object.hasOwn(holder, step) || !isObject(holder[step])) setKey<Json>(holder, step, {});
      holder = holder[step] as Record<string, Json>;
    }
    setKey(holder, field.path.at(-1)!, typeof value === "number" && name !== "id" ? value / field.factor : value);
  }
  return payload;
}

/** The function that has a device report a fix, at the sandbox's present time. Throws if it is no device. */
export function moverFor({ script }: Sandbox, device: JsonObject, shape?: PayloadShape): (fix: DeviceFix) => void {
  const send = script.senderFor(device);
  const fields = device.fields === undefined ? undefined : readFields(device.fields);
  return (fix) => send(fields ? payloadFor(fields, fix, device.id) : payloadOf(device, fix, shape));
}
