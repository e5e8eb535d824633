// Why a payload is no fix. A message names keys, never values, which may be personal.
import { type Data, describeType, ErrorValue, isObject } from "@geosapl/engine";
import type { Position } from "../fix.ts";

const MOST_KEYS = 10;
const LONGEST_KEY = 32;

export const BAD_TIME = new ErrorValue(
  "its time is neither ISO 8601 nor seconds or milliseconds since the epoch",
  "BAD_TIME",
);

export const MOCKED = new ErrorValue(
  "the device says that its position is mocked, and LOCATION_CONFIG.allowMocked is not set",
  "MOCKED",
);

export const INVALID = notAFix("the sender marks it as invalid or outdated");
export const NULL_ISLAND = notAFix("0, 0 is what trackers write for no position");
export const NEGATIVE_ACCURACY = notAFix("its accuracy is negative, by which iOS marks the coordinates as invalid");
export const NO_SATELLITES = notAFix("it has 0 satellites, so its place is an old one");

/** A rejection with what the payload said, since Traccar repeats such a position and hides others behind it. */
export class RefusedPosition extends ErrorValue {
  constructor(
    { message, code }: ErrorValue,
    readonly position: Position,
  ) {
    super(message, code);
  }
}

export function notAFix(reason: string): ErrorValue {
  return new ErrorValue(reason, "NOT_A_FIX");
}

export function quoted(key: string): string {
  return JSON.stringify(key.slice(0, LONGEST_KEY));
}

/** For a payload that lacks something. What it has instead helps to write `fields`. */
export function lacking(what: string, payload: Data, code = "NOT_A_FIX"): ErrorValue {
  if (!isObject(payload)) return notAFix(`expected a JSON object, got ${describeType(payload)}`);
  const keys = Object.keys(payload);
  const shown = keys.slice(0, MOST_KEYS).map(quoted);
  const rest = keys.length > MOST_KEYS ? ` and ${keys.length - MOST_KEYS} more` : "";
  return new ErrorValue(
    `no ${what}; ${keys.length > 0 ? `keys were ${shown.join(", ")}${rest}` : "it had no keys"}`,
    code,
  );
}

/** Undefined for a place on Earth. */
export function coordinatesFault(lon: number, lat: number, payload: Data): ErrorValue | undefined {
  if (Math.abs(lon) <= 180 && Math.abs(lat) <= 90) return undefined;
  if (Number.isNaN(lat)) return lacking("latitude", payload);
  if (Number.isNaN(lon)) return lacking("longitude", payload);
  return notAFix(Math.abs(lat) > 90 ? "its latitude is past ±90" : "its longitude is past ±180");
}
