// The payloads that are read with no configuration. docs/location.md lists them.
import { type Data, type ErrorValue, isArray, isError, isObject, type JsonObject } from "@geosapl/engine";
import type { Position } from "../fix.ts";
import { BAD_TIME, coordinatesFault, lacking, notAFix } from "./rejections.ts";
import { numberOf, timeOf, unsigned } from "./values.ts";

const NAUTICAL_MILE = 1852;
const OTHER_TYPE = notAFix('its _type is not "location"');
const NO_GPSD_FIX = notAFix("it is no gpsd TPV report with mode 2 or 3");
const INVALID = notAFix("the sender marks it as invalid or outdated");
const NULL_ISLAND = notAFix("0, 0 is what Traccar writes for no position");
const NO_POINT = notAFix("its geometry is no Point");

/** Reads a position as devices send them, or says why it is none. Its time is NaN if it states none. */
export function readKnownShape(payload: Data): Position | ErrorValue {
  if (!isObject(payload)) return lacking("position", payload);
  const disowned = disownedBy(payload);
  if (disowned) return disowned;
  if (payload.type === "Point") return fromPoint(payload, payload);
  if (payload.type === "Feature") {
    return fromPoint(payload.geometry, isObject(payload.properties) ? payload.properties : {});
  }
  const flat = fromMembers(payload);

  // Traccar's forwarding, our own fix, Home Assistant's states and a browser's Geolocation wrap the coordinates.
  const inner = payload.position ?? payload.location ?? payload.coords ?? payload.attributes;
  if (!isError(flat) || !isObject(inner)) return flat;
  const members = { ...payload, ...inner };
  return inner.type === "Point" ? fromPoint(inner, members) : fromMembers(members);
}

/** Why, by the sender's own word, this is not where the device is. */
function disownedBy({ _type, class: gpsdClass, mode, valid, outdated }: JsonObject): ErrorValue | undefined {
  if (_type !== undefined && _type !== "location") return OTHER_TYPE;
  const isGpsd = typeof gpsdClass === "string" && /^[A-Z]{3,8}$/.test(gpsdClass);
  if (isGpsd && (gpsdClass !== "TPV" || !(numberOf(mode) >= 2))) return NO_GPSD_FIX;
  return valid === false || valid === "false" || valid === 0 || outdated === true ? INVALID : undefined;
}

function fromPoint(point: Data, members: JsonObject): Position | ErrorValue {
  if (!isObject(point) || point.type !== "Point" || !isArray(point.coordinates)) return NO_POINT;
  const [lon, lat, altitude] = point.coordinates;
  return assemble(numberOf(lon), numberOf(lat), altitude, members);
}

function fromMembers(members: JsonObject): Position | ErrorValue {
  const lon = numberOf(members.lon ?? members.longitude ?? members.lng ?? members.long);
  return assemble(lon, numberOf(members.lat ?? members.latitude), undefined, members);
}

function assemble(lon: number, lat: number, height: Data, from: JsonObject): Position | ErrorValue {
  const fault = coordinatesFault(lon, lat, from) ?? disownedBy(from);
  if (fault) return fault;
  const stated = from.fixTime ?? from.tst ?? from.time ?? from.timestamp ?? from.ts ?? from.last_updated ?? undefined;
  const time = timeOf(stated);
  // A time that cannot be read may be any.
  if (stated !== undefined && Number.isNaN(time)) return BAD_TIME;

  let accuracy = unsigned(from.accuracy ?? from.acc ?? from.gps_accuracy ?? from.eph);
  let altitude = numberOf(height ?? from.altitude ?? from.altMSL ?? from.alt ?? from.altHAE);
  let speed = from.vel === undefined ? unsigned(from.speed) : (unsigned(from.vel) * 1000) / 3600;
  const heading = unsigned(from.heading ?? from.course ?? from.cog ?? from.track ?? from.bearing);

  if (from.fixTime !== undefined) {
    // Traccar writes 0 for what was not reported.
    if (lon === 0 && lat === 0) return NULL_ISLAND;
    accuracy ||= NaN;
    altitude ||= NaN;
    speed = (speed * NAUTICAL_MILE) / 3600;
  } else if (from.class === "TPV") {
    if (Number.isNaN(accuracy)) accuracy = Math.hypot(unsigned(from.epx), unsigned(from.epy));
    if (numberOf(from.mode) === 2) altitude = NaN;
  } else if (from.gps_accuracy === 0) {
    accuracy = NaN;
  }
  return { time, lon, lat, accuracy, altitude, speed, heading };
}
