// The payloads that are read with no configuration. docs/location.md lists them.
import { type Data, type ErrorValue, isArray, isError, isObject, type JsonObject } from "@geosapl/engine";
import type { Position } from "../fix.ts";
import { BAD_TIME, coordinatesFault, lacking, MOCKED, notAFix, RefusedPosition } from "./rejections.ts";
import { numberOf, timeOf, unsigned } from "./values.ts";

const NAUTICAL_MILE = 1852;
const OTHER_TYPE = notAFix('its _type is not "location"');
const NO_GPSD_FIX = notAFix("it is no gpsd TPV report with mode 2 or 3");
const INVALID = notAFix("the sender marks it as invalid or outdated");
const NULL_ISLAND = notAFix("0, 0 is what Traccar writes for no position");
const NO_POINT = notAFix("its geometry is no Point");
const ZONE = notAFix("it is a zone of Home Assistant, and no device");

/** Reads a position as devices send them, or says why it is none. Its time is NaN if it states none. */
export function readKnownShape(payload: Data, allowsMocked: boolean): Position | ErrorValue {
  if (!isObject(payload)) return lacking("position", payload);
  const position = readShape(payload);
  const refusal =
    disownedBy(payload) ?? (!allowsMocked && !isError(position) && isMocked(payload) ? MOCKED : undefined);
  if (!refusal) return position;
  const said = position instanceof RefusedPosition ? position.position : position;
  return isError(said) ? refusal : new RefusedPosition(refusal, said);
}

/** Whether the phone says that an app made the position up. Traccar keeps that flag among the `attributes`. */
export function isMocked(payload: JsonObject): boolean {
  const inner = wrappedIn(payload) ?? payload.properties;
  return (
    hasMockFlag(payload) ||
    hasMockFlag(payload.attributes) ||
    (isObject(inner) && (hasMockFlag(inner) || hasMockFlag(inner.attributes)))
  );
}

function hasMockFlag(members: Data): boolean {
  if (!isObject(members)) return false;
  const { mock, mocked, isMock, isMocked, is_mock, is_mocked } = members;
  return isSet(mock) || isSet(mocked) || isSet(isMock) || isSet(isMocked) || isSet(is_mock) || isSet(is_mocked);
}

function isSet(flag: Data): boolean {
  return flag === true || flag === 1 || (typeof flag === "string" && /^(?:true|1)$/i.test(flag));
}

/** Traccar's forwarding, our own fix, Home Assistant's states and a browser's Geolocation wrap the coordinates. */
function wrappedIn(payload: JsonObject): Data {
  return payload.position ?? payload.location ?? payload.coords ?? payload.attributes;
}

function readShape(payload: JsonObject): Position | ErrorValue {
  if (payload.type === "Point") return fromPoint(payload, payload);
  if (payload.type === "Feature") {
    return fromPoint(payload.geometry, isObject(payload.properties) ? payload.properties : {});
  }
  const flat = fromMembers(payload);
  const inner = wrappedIn(payload);
  if (!isError(flat) || flat instanceof RefusedPosition || !isObject(inner)) return flat;
  const members = { ...payload, ...inner };
  return inner.type === "Point" ? fromPoint(inner, members) : fromMembers(members);
}

/** Why, by the sender's own word, this is not where the device is. */
function disownedBy({ _type, class: gpsdClass, mode, valid, outdated, entity_id }: JsonObject): ErrorValue | undefined {
  if (typeof entity_id === "string" && entity_id.startsWith("zone.")) return ZONE;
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
  const fault = coordinatesFault(lon, lat, from);
  if (fault) return fault;
  const disowned = disownedBy(from);
  const stated = from.fixTime ?? from.tst ?? from.time ?? from.timestamp ?? from.ts ?? from.last_updated ?? undefined;
  const time = timeOf(stated);
  // A time that cannot be read may be any.
  if (stated !== undefined && Number.isNaN(time)) return disowned ?? BAD_TIME;

  let accuracy = unsigned(from.accuracy ?? from.acc ?? from.gps_accuracy ?? from.eph);
  let altitude = numberOf(height ?? from.altitude ?? from.altMSL ?? from.alt ?? from.altHAE);
  const speed = from.vel === undefined ? unsigned(from.speed) : (unsigned(from.vel) * 1000) / 3600;
  const heading = unsigned(from.heading ?? from.course ?? from.cog ?? from.track ?? from.bearing);

  if (from.fixTime !== undefined) {
    const serverTime = timeOf(from.serverTime);
    const position: Position = {
      time,
      lon,
      lat,
      // Traccar writes 0 for what was not reported.
      accuracy: accuracy || NaN,
      altitude: altitude || NaN,
      speed: (speed * NAUTICAL_MILE) / 3600,
      heading,
      relay: "traccar",
      relayedAt: Number.isNaN(serverTime) ? undefined : serverTime,
    };
    const refusal = disowned ?? (lon === 0 && lat === 0 ? NULL_ISLAND : undefined);
    return refusal ? new RefusedPosition(refusal, position) : position;
  }
  if (disowned) return disowned;

  const isState = from.entity_id !== undefined || from.gps_accuracy !== undefined;
  if (from.class === "TPV") {
    if (Number.isNaN(accuracy)) accuracy = Math.hypot(unsigned(from.epx), unsigned(from.epy));
    if (numberOf(from.mode) === 2) altitude = NaN;
  } else if (isState) {
    if (from.gps_accuracy === 0) accuracy = NaN;
    altitude = measured(altitude, from.vertical_accuracy);
  } else if (from._type !== undefined || from.tst !== undefined) {
    altitude = measured(altitude, from.vac);
  }
  const position = { time, lon, lat, accuracy, altitude, speed, heading };
  return isState && stated !== undefined && stated === from.last_updated
    ? { ...position, relay: "home-assistant" }
    : position;
}

/** A phone with no altitude still sends one: a 0 with no vertical accuracy, or any with a negative one. */
function measured(altitude: number, verticalAccuracy: Data): number {
  const accuracy = numberOf(verticalAccuracy);
  return accuracy < 0 || (altitude === 0 && !(accuracy > 0)) ? NaN : altitude;
}
