// Reads the time and the measures that stand beside a pair of coordinates.
import { type Data, isError, type JsonObject } from "@geosapl/engine";
import type { Reading } from "./decoder.ts";
import { keysByRole, type KeysByRole, plainName, SPEED_UNITS } from "./keys.ts";
import { coordinatesFault, NEGATIVE_ACCURACY } from "./rejections.ts";
import { inferredTime, statedTime } from "./times.ts";
import { numberOf, positive, unsigned } from "./values.ts";

export interface Place {
  readonly lon: Data;
  readonly lat: Data;
  /** It counts before any among the members. */
  readonly altitude?: Data;
}

export function placeIn(members: JsonObject): Place {
  const lon = members.lon ?? members.longitude ?? members.lng ?? members.long;
  return { lon, lat: members.lat ?? members.latitude, altitude: undefined };
}

/** `whole` is searched for a time if `from` states none. */
export function readMembers(place: Place, from: JsonObject, now: number, whole = from): Reading {
  return assemble(place, from, now, whole, keysByRole(from));
}

/** `others` may be left out where `from` is known to have none. */
export function assemble(place: Place, from: JsonObject, now: number, whole: JsonObject, others?: KeysByRole): Reading {
  const lon = numberOf(place.lon);
  const lat = numberOf(place.lat);
  const fault = coordinatesFault(lon, lat, from);
  if (fault) return fault;
  if (others?.horizontalAccuracy?.some((key) => numberOf(from[key]) < 0)) return NEGATIVE_ACCURACY;
  const time = statedTime(from, others);
  if (typeof time !== "number") return time;

  const accuracyKey = others?.horizontalAccuracy?.[0] ?? others?.accuracy?.[0];
  const accuracy = positive(
    from.accuracy ?? from.acc ?? from.gps_accuracy ?? from.eph ?? (accuracyKey && from[accuracyKey]),
  );
  const altitude = numberOf(place.altitude ?? from.altitude ?? from.altMSL ?? from.alt ?? from.altHAE);
  const speed =
    (others && speedWithUnit(from, others)) ??
    (from.vel === undefined ? unsigned(from.speed) : (unsigned(from.vel) * 1000) / 3600);
  const heading = unsigned(from.heading ?? from.course ?? from.cog ?? from.track ?? from.bearing);
  const position = { time, lon, lat, accuracy, altitude, speed, heading };
  return others ? withInferredTime(position, whole, now) : position;
}

/** Searches `whole` for a time, if the position has none. */
export function withInferredTime(position: Reading, whole: JsonObject, now: number): Reading {
  if (isError(position) || !Number.isNaN(position.time)) return position;
  const inferred = inferredTime(whole, now);
  if (isError(inferred)) return inferred;
  return Number.isNaN(inferred) ? position : { ...position, time: inferred, isTimeInferred: true };
}

/** In m/s, or NaN for a unit that is not known. Undefined if the payload names no unit. */
export function speedWithUnit(from: JsonObject, { speed, speedUnit }: KeysByRole): number | undefined {
  if (speed) return unsigned(from[speed[0]!]) * SPEED_UNITS.get(plainName(speed[0]!).slice("speed".length))!;
  if (!speedUnit) return undefined;
  const unit = from[speedUnit[0]!];
  return unsigned(from.speed ?? from.vel) * ((typeof unit === "string" && SPEED_UNITS.get(plainName(unit))) || NaN);
}

/** A phone with no altitude still sends one: a 0 with no vertical accuracy, or any with a negative one. */
export function measuredAltitude(altitude: number, verticalAccuracy: Data): number {
  const accuracy = numberOf(verticalAccuracy);
  return accuracy < 0 || (altitude === 0 && !(accuracy > 0)) ? NaN : altitude;
}
