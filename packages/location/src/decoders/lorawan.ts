// What the codec of a LoRaWAN device makes of its bytes. No standard says how it names things.
import { type Data, isError, isObject, type JsonObject } from "@geosapl/engine";
import type { Message, Reading } from "./decoder.ts";
import { isCleared, isMocked, isSet } from "./flags.ts";
import { keysByRole, plainName } from "./keys.ts";
import { readMembers, speedWithUnit } from "./members.ts";
import { BAD_TIME, INVALID, lacking, NO_SATELLITES, notAFix } from "./rejections.ts";
import { numberOf, timeOf } from "./values.ts";

const NOT_DECODED = notAFix("it is no uplink with a decoded payload: the device may need a payload codec");
const SEVERAL = notAFix('its decoded payload has several positions: pick one with "fields"');
export const ENTERED = notAFix("its place was entered by hand");

/** Where a codec may put the device's own position. Cayenne LPP writes `gps_1`, or `gpsLocation.1`. */
const HOLDER = /^(?:gps|gnss|gpslocation|location|position|coordinates|data|decoded)?\d*$/;
const MOST_LEVELS = 3;

type Members = Record<string, JsonObject[string]>;

const latitudeIn = (named: Members): Data =>
  named.latitude ?? named.lat ?? named.latitudedeg ?? named.gpslatitude ?? named.gpslat;
const longitudeIn = (named: Members): Data =>
  named.longitude ??
  named.lon ??
  named.lng ??
  named.long ??
  named.longitudedeg ??
  named.gpslongitude ??
  named.gpslon ??
  named.gpslng;

/** `receivedAt` is the network's time. It dates a position that has none, and no position is newer. */
export function readUplink(decoded: Data, receivedAt: Data, now: number): Message {
  if (!isObject(decoded)) return { position: NOT_DECODED };
  const received = timeOf(receivedAt);
  if ((receivedAt ?? null) !== null && Number.isNaN(received)) return { position: BAD_TIME };
  const [found, second] = holdersIn(decoded, MOST_LEVELS);
  if (!found) return { position: lacking("latitude in its decoded payload", decoded) };
  if (second) return { position: SEVERAL };

  const position = readHolder(found, decoded, Number.isNaN(received) ? now : received);
  const mocked = isMocked(decoded) || isSet(found.mock ?? found.mocked ?? found.ismock ?? found.ismocked);
  if (isError(position) || Number.isNaN(received)) return { position, isMocked: mocked };
  const time = position.time < received ? position.time : received;
  return { position: { ...position, time, isTimeInferred: false }, isMocked: mocked };
}

/** The first two objects with a latitude, under plain names, and with the members of those around it. */
function holdersIn(object: JsonObject, levels: number): Members[] {
  const own: Members = Object.fromEntries(Object.entries(object).map(([key, value]) => [plainName(key), value]));
  if (latitudeIn(own) !== undefined) return [own];
  const inner = Object.entries(own).filter(
    ([name, value]) => levels > 1 && name && HOLDER.test(name) && isObject(value),
  );
  const found = inner.flatMap(([, value]) => holdersIn(value as JsonObject, levels - 1));
  return found.slice(0, 2).map((members) => ({ ...own, ...members }));
}

function readHolder(named: Members, decoded: JsonObject, now: number): Reading {
  const isValid = [named.valid, named.gpsvalid, named.positionvalid, named.fix, named.gpsfix, named.gnssfix];
  if (isValid.some(isCleared) || [named.fixfailed, named.cached, named.outdated].some(isSet)) return INVALID;
  if (numberOf(named.satellites ?? named.sats ?? named.numsats) === 0) return NO_SATELLITES;
  const place = { lon: longitudeIn(named), lat: latitudeIn(named), altitude: named.altitudem ?? named.gpsaltitude };
  const position = readMembers(place, { ...named, heading: named.heading ?? named.headingdeg ?? null }, now, decoded);
  return isError(position) ? position : { ...position, speed: speedWithUnit(named, keysByRole(named)) ?? NaN };
}

/** A place that the network has worked out. Protocol Buffers leave out a member that is 0. */
export function readSolved(location: JsonObject, time: Data, now: number): Reading {
  const lon = location.longitude ?? location.lon ?? location.lng ?? (location.latitude === undefined ? undefined : 0);
  const lat = location.latitude ?? location.lat ?? (location.longitude === undefined ? undefined : 0);
  return readMembers({ lon, lat }, { time: time ?? null, ...location }, now);
}
