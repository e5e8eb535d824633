import { type Data, isArray, isObject, type JsonObject } from "@geosapl/engine";
import type { Fix } from "./fix.ts";

const NAUTICAL_MILE = 1852;
/** As seconds this is the year 5138, and as milliseconds 1973. */
const SECONDS_BELOW = 1e11;
const LAST_DATE = 8.64e15;
const DECIMAL = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?$/i;

/** A number, or one written as text. Else NaN. */
export function numberOf(value: Data): number {
  const number = typeof value === "string" && DECIMAL.test(value) ? Number(value) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : NaN;
}

/** Reads a position as devices send them. Its time is NaN if it states none. Gives undefined for what is no fix. */
export function readFix(payload: Data, arrival: number): Fix | undefined {
  if (!isObject(payload) || isDisowned(payload)) return undefined;
  if (payload.type === "Point") return fromPoint(payload, payload, arrival);
  if (payload.type === "Feature") {
    return fromPoint(payload.geometry, isObject(payload.properties) ? payload.properties : {}, arrival);
  }
  const flat = fromFields(payload, arrival);
  if (flat) return flat;

  // Traccar's forwarding, our own fix, Home Assistant's states and a browser's Geolocation wrap the coordinates.
  const inner = payload.position ?? payload.location ?? payload.coords ?? payload.attributes;
  if (!isObject(inner)) return undefined;
  const fields = { ...payload, ...inner };
  return inner.type === "Point" ? fromPoint(inner, fields, arrival) : fromFields(fields, arrival);
}

/** The id under a key that can only mean the device. */
export function deviceIdOf(payload: Data): string | undefined {
  if (!isObject(payload)) return undefined;
  const { position, properties, device } = payload;
  const inner = isObject(position) ? position : isObject(properties) ? properties : payload;
  const named = payload.deviceId ?? payload.device_id ?? inner.deviceId ?? inner.device_id;
  return idText(named ?? (isObject(device) ? device.id : undefined));
}

/** A bare `id`, which may as well number the message. */
export function bareIdOf(payload: Data): string | undefined {
  if (!isObject(payload)) return undefined;
  return idText(payload.id ?? (isObject(payload.properties) ? payload.properties.id : undefined));
}

/** 7 and "7" are one id. */
export function idText(id: Data): string | undefined {
  if (typeof id === "string") return id || undefined;
  return typeof id === "number" || typeof id === "bigint" ? String(id) : undefined;
}

/** Whether the sender itself says that this is not where the device is. */
function isDisowned({ _type, class: gpsdClass, mode, valid, outdated }: JsonObject): boolean {
  if (_type !== undefined && _type !== "location") return true;
  const isGpsd = typeof gpsdClass === "string" && /^[A-Z]{3,8}$/.test(gpsdClass);
  if (isGpsd && (gpsdClass !== "TPV" || !(numberOf(mode) >= 2))) return true;
  return valid === false || valid === "false" || valid === 0 || outdated === true;
}

function fromPoint(point: Data, fields: JsonObject, arrival: number): Fix | undefined {
  if (!isObject(point) || point.type !== "Point" || !isArray(point.coordinates)) return undefined;
  const [lon, lat, altitude] = point.coordinates;
  return assemble(numberOf(lon), numberOf(lat), altitude, fields, arrival);
}

function fromFields(fields: JsonObject, arrival: number): Fix | undefined {
  const lon = numberOf(fields.lon ?? fields.longitude ?? fields.lng ?? fields.long);
  return assemble(lon, numberOf(fields.lat ?? fields.latitude), undefined, fields, arrival);
}

function assemble(lon: number, lat: number, height: Data, from: JsonObject, arrival: number): Fix | undefined {
  if (!(Math.abs(lon) <= 180 && Math.abs(lat) <= 90) || isDisowned(from)) return undefined;
  const stated = from.fixTime ?? from.tst ?? from.time ?? from.timestamp ?? from.ts ?? from.last_updated ?? undefined;
  const time = timeOf(stated);
  // A time that cannot be read may be any.
  if (stated !== undefined && Number.isNaN(time)) return undefined;

  let accuracy = unsigned(from.accuracy ?? from.acc ?? from.gps_accuracy ?? from.eph);
  let altitude = numberOf(height ?? from.altitude ?? from.altMSL ?? from.alt ?? from.altHAE);
  let speed = from.vel === undefined ? unsigned(from.speed) : (unsigned(from.vel) * 1000) / 3600;
  const heading = unsigned(from.heading ?? from.course ?? from.cog ?? from.track ?? from.bearing);

  if (from.fixTime !== undefined) {
    // Traccar writes 0 for what was not reported.
    if (lon === 0 && lat === 0) return undefined;
    accuracy ||= NaN;
    altitude ||= NaN;
    speed = (speed * NAUTICAL_MILE) / 3600;
  } else if (from.class === "TPV") {
    if (Number.isNaN(accuracy)) accuracy = Math.hypot(unsigned(from.epx), unsigned(from.epy));
    if (numberOf(from.mode) === 2) altitude = NaN;
  } else if (from.gps_accuracy === 0) {
    accuracy = NaN;
  }
  return { time, arrival, lon, lat, accuracy, altitude, speed, heading };
}

/** Phones write -1 for unknown. A number so large that a change of unit would overflow is no measurement either. */
function unsigned(value: Data): number {
  const number = numberOf(value);
  return number >= 0 && number < 1e300 ? number : NaN;
}

function timeOf(value: Data): number {
  const iso = typeof value === "string" ? ISO_TIME.exec(value) : null;
  if (iso) return Date.parse(`${iso[1]!}T${iso[2]!}${iso[3] ?? "Z"}`);
  const number = unsigned(value);
  const time = Math.round(number < SECONDS_BELOW ? number * 1000 : number);
  return time <= LAST_DATE ? time : NaN;
}
