// The device key `fields`, which says where to find a position in any JSON.
import { type Data, describeType, didYouMean, type ErrorValue, getKey, isArray, isObject } from "@geosapl/engine";
import type { Position } from "../fix.ts";
import { idText } from "./ids.ts";
import { roleOf } from "./keys.ts";
import { BAD_TIME, coordinatesFault, lacking, NEGATIVE_ACCURACY } from "./rejections.ts";
import { KILOMETRE_AN_HOUR, KNOT, MILE_AN_HOUR, numberOf, positive, timeOf, unsigned } from "./values.ts";

const LENGTHS = { m: 1, cm: 0.01, mm: 0.001, km: 1000, ft: 0.3048 };
const DEGREES = { deg: 1, "1e-6deg": 1e-6, "1e-7deg": 1e-7 };

/** The units that each field takes, with their sizes. A time needs none, since its magnitude tells. */
const UNITS = {
  lon: DEGREES,
  lat: DEGREES,
  time: {},
  id: {},
  accuracy: LENGTHS,
  altitude: LENGTHS,
  speed: { "m/s": 1, "km/h": KILOMETRE_AN_HOUR, mph: MILE_AN_HOUR, kn: KNOT, knots: KNOT, "ft/s": 0.3048 },
  heading: { deg: 1, rad: 180 / Math.PI },
} satisfies Record<string, Record<string, number>>;

export type FieldName = keyof typeof UNITS;
const NAMES = Object.keys(UNITS) as FieldName[];

export interface Field {
  /** Keys and indices, from the top of the payload. */
  readonly path: readonly string[];
  /** What turns a value into degrees, metres or m/s. */
  readonly factor: number;
}

export type Fields = Readonly<Partial<Record<FieldName, Field>>> & {
  /** Equal for fields that read the same. */
  readonly key: string;
};

/** Throws what is wrong with them. */
export function readFields(written: Data): Fields {
  if (!isObject(written)) throw new Error(`fields must be an object, got ${describeType(written)}`);
  const unknown = Object.keys(written).find((key) => !Object.hasOwn(UNITS, key));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, NAMES) ?? `the fields are ${NAMES.join(", ")}`;
    throw new Error(`there is no field ${JSON.stringify(unknown)}; ${hint}`);
  }
  if (written.lon === undefined || written.lat === undefined) throw new Error("fields needs both lon and lat");
  const named = NAMES.filter((name) => written[name] !== undefined);
  const fields = Object.fromEntries(named.map((name) => [name, readField(name, written[name])]));
  return { ...(fields as Omit<Fields, "key">), key: JSON.stringify(fields) };
}

function readField(name: FieldName, written: Data): Field {
  const { path, unit, ...others }: Record<string, Data> = isObject(written) ? written : { path: written };
  const steps = typeof path === "string" ? path.replace(/\[(\d+)\]/g, ".$1").split(".") : path;
  const isStep = (step: Data): step is string | number =>
    (typeof step === "string" && step !== "") || Number.isInteger(step);
  if (!isArray(steps) || steps.length === 0 || !steps.every(isStep) || Object.keys(others).length > 0) {
    throw new Error(`fields.${name} must be a path such as "gps.lat", or an object with only "path" and "unit"`);
  }
  const units: Record<string, number> = UNITS[name];
  if (unit !== undefined && !(typeof unit === "string" && Object.hasOwn(units, unit))) {
    const known = Object.keys(units).join(", ");
    throw new Error(known ? `the unit of fields.${name} must be one of ${known}` : `fields.${name} takes no unit`);
  }
  return { path: steps.map(String), factor: unit === undefined ? 1 : units[unit]! };
}

/** A key may itself hold dots, as "position.latitude" does in some feeds, so the rest of a path is tried as one key too. */
function valueAt(value: Data, path: readonly string[], from = 0): Data {
  if (from === path.length) return value;
  if (isArray(value)) return valueAt(value[Number(path[from])], path, from + 1);
  if (!isObject(value)) return undefined;
  const nested = valueAt(getKey(value, path[from]!), path, from + 1);
  return nested ?? (from < path.length - 1 ? getKey(value, path.slice(from).join(".")) : undefined);
}

export function readByFields(payload: Data, fields: Fields): Position | ErrorValue {
  // A change of unit may overflow.
  const measure = (field: Field | undefined, read: (value: Data) => number): number =>
    field ? numberOf(read(valueAt(payload, field.path)) * field.factor) : NaN;
  const absent = (name: string, { path }: Field, code?: string): ErrorValue =>
    lacking(`${name} at ${JSON.stringify(path.join("."))}`, payload, code);

  const [lon, lat] = [measure(fields.lon, numberOf), measure(fields.lat, numberOf)];
  if (Number.isNaN(lat)) return absent("latitude", fields.lat!);
  if (Number.isNaN(lon)) return absent("longitude", fields.lon!);
  const fault = coordinatesFault(lon, lat, payload);
  if (fault) return fault;
  // A payload that lacks the time or the id that it should have may be of any age, or anybody's.
  if (fields.time && (valueAt(payload, fields.time.path) ?? null) === null)
    return absent("time", fields.time, "NO_TIME");
  if (fields.id && idByFields(payload, fields) === undefined) return absent("id", fields.id);
  const time = measure(fields.time, timeOf);
  if (fields.time && Number.isNaN(time)) return BAD_TIME;
  if (measure(fields.accuracy, numberOf) < 0 && roleOf(fields.accuracy!.path.at(-1)!) === "horizontalAccuracy") {
    return NEGATIVE_ACCURACY;
  }
  const [accuracy, altitude] = [measure(fields.accuracy, positive), measure(fields.altitude, numberOf)];
  const [speed, heading] = [measure(fields.speed, unsigned), measure(fields.heading, unsigned)];
  return { time, lon, lat, accuracy, altitude, speed, heading };
}

export function idByFields(payload: Data, { id }: Fields): string | undefined {
  return id && idText(valueAt(payload, id.path));
}
