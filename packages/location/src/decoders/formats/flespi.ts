import { type Data, isArray, isError, isObject, type JsonObject } from "@geosapl/engine";
import { type Decoder, type Message, type Reading, readBatch } from "../decoder.ts";
import { isMarkedInvalid, isMocked, isSet } from "../flags.ts";
import { cutIdText } from "../ids.ts";
import { readMembers } from "../members.ts";
import { INVALID, lacking, NO_SATELLITES } from "../rejections.ts";
import { KILOMETRE_AN_HOUR, numberOf, unsigned } from "../values.ts";

const PREFIX = "position.";

export const flespi: Decoder = {
  name: "flespi, a message",
  recognisedBy: "`position.latitude` as one key, or `ident` with `position.direction` or `position.satellites`",
  id: "`ident`, else `device.id`",
  notes:
    "As of `position.timestamp`, else `timestamp`. km/h become m/s. `position.valid: false` is no fix, nor are 0 " +
    "satellites without it. The REST API's `result` is a batch, of messages or of `telemetry.position`",
  readEnvelope(payload, now) {
    const { result } = payload;
    if (isMessage(payload)) return [readMessage(payload, now)];
    if (!isArray(result) || !result.some((item) => isMessage(item) || telemetryOf(item))) return undefined;
    return readBatch<Data>(result, (item) => readMessage(item, now));
  },
};

function isMessage(item: Data): boolean {
  if (!isObject(item)) return false;
  const { ident, position } = item;
  if (item["position.latitude"] !== undefined) return true;
  return (
    ident !== undefined &&
    isObject(position) &&
    position.latitude !== undefined &&
    (position.direction ?? position.satellites) !== undefined
  );
}

function telemetryOf(item: Data): JsonObject | undefined {
  const position = isObject(item) && isObject(item.telemetry) ? item.telemetry.position : undefined;
  return isObject(position) && isObject(position.value) ? position : undefined;
}

function readMessage(item: Data, now: number): Message {
  if (!isObject(item)) return { position: lacking("position", item) };
  const telemetry = telemetryOf(item);
  if (telemetry)
    return { position: readPosition(telemetry.value as JsonObject, telemetry.ts, now), id: cutIdText(item.id) };
  const id = cutIdText(item.ident ?? item["device.id"]);
  const dotted = Object.entries(item).filter(([key]) => key.startsWith(PREFIX));
  const from = isObject(item.position)
    ? item.position
    : Object.fromEntries(dotted.map(([key, value]) => [key.slice(PREFIX.length), value]));
  if (from.latitude === undefined) return { position: lacking("position.latitude", item), id };
  return { position: readPosition(from, item.timestamp, now), id, isMocked: isMocked(item) || isMocked(from) };
}

function readPosition(from: JsonObject, timestamp: Data, now: number): Reading {
  if (isMarkedInvalid(from)) return INVALID;
  if (numberOf(from.satellites) === 0 && !isSet(from.valid)) return NO_SATELLITES;
  const position = readMembers(
    { lon: from.longitude, lat: from.latitude },
    { ...from, timestamp: from.timestamp ?? timestamp ?? null },
    now,
  );
  if (isError(position)) return position;
  return { ...position, speed: unsigned(from.speed) * KILOMETRE_AN_HOUR, heading: unsigned(from.direction) };
}
