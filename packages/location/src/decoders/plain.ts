// Payloads with their coordinates at the top, in a GeoJSON Point, or in one wrapper.
import { type ErrorValue, isError, isObject, type JsonObject } from "@geosapl/engine";
import type { Reading } from "./decoder.ts";
import { isMarkedInvalid, wrappedIn } from "./flags.ts";
import { placeOfPoint } from "./formats/geojson.ts";
import { DECODERS } from "./formats/index.ts";
import { assemble, type Place, placeIn, readMembers } from "./members.ts";
import { INVALID, RefusedPosition } from "./rejections.ts";

const DISOWNERS = DECODERS.flatMap(({ disowns }) => disowns ?? []);
const AMENDERS = DECODERS.flatMap(({ amend }) => amend ?? []);

/** Keys that tell of no sender, no device and no flag. */
const BARE_KEYS = new Set([
  "lat",
  "lon",
  "lng",
  "time",
  "type",
  "coordinates",
  "accuracy",
  "altitude",
  "speed",
  "heading",
]);

/** The short way for the commonest payloads. Undefined for all others, and for any that is no fix. */
export function readBare(payload: JsonObject, now: number): Reading | undefined {
  // The getters of a class would not be seen.
  if (payload.constructor !== Object) return undefined;
  for (const key in payload) if (!BARE_KEYS.has(key)) return undefined;
  const { type } = payload;
  if (type !== undefined && type !== "Point") return undefined;
  const place = type ? placeOfPoint(payload) : placeIn(payload);
  return isError(place) ? place : assemble(place, payload, now, payload);
}

/** Its time is NaN if it states none. */
export function readPlain(payload: JsonObject, now: number): Reading {
  const position = readShape(payload, now);
  const refusal = disownedBy(payload);
  return refusal ? refused(position, refusal) : position;
}

function readShape(payload: JsonObject, now: number): Reading {
  const read = (place: Place | ErrorValue, members: JsonObject): Reading => {
    if (isError(place)) return place;
    const position = amended(readMembers(place, members, now, payload), members);
    const refusal = members === payload ? undefined : disownedBy(members);
    return refusal ? refused(position, refusal) : position;
  };
  if (payload.type === "Point") return read(placeOfPoint(payload), payload);
  if (payload.type === "Feature") {
    return read(placeOfPoint(payload.geometry), isObject(payload.properties) ? payload.properties : {});
  }
  const inner = wrappedIn(payload);
  const place = placeIn(payload);
  if (!isObject(inner)) return read(place, payload);
  const flat = place.lat === undefined ? undefined : read(place, payload);
  if (flat && !isError(flat)) return flat;
  const members = { ...payload, ...inner };
  return read(inner.type === "Point" ? placeOfPoint(inner) : placeIn(members), members);
}

function amended(position: Reading, members: JsonObject): Reading {
  if (isError(position)) return position;
  for (const amend of AMENDERS) {
    const own = amend(position, members);
    if (own) return own;
  }
  return position;
}

function disownedBy(members: JsonObject): ErrorValue | undefined {
  for (const disowns of DISOWNERS) {
    const refusal = disowns(members);
    if (refusal) return refusal;
  }
  return isMarkedInvalid(members) ? INVALID : undefined;
}

function refused(position: Reading, refusal: ErrorValue): ErrorValue {
  const said = position instanceof RefusedPosition ? position.position : position;
  return isError(said) ? refusal : new RefusedPosition(refusal, said);
}
