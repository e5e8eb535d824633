import { type Data, isArray, isError, isObject, type JsonObject } from "@geosapl/engine";
import { type Decoder, type Message, readBatch } from "../decoder.ts";
import { isMarkedInvalid, isMocked } from "../flags.ts";
import { placeIn, readMembers } from "../members.ts";
import { INVALID, lacking, NEGATIVE_ACCURACY } from "../rejections.ts";
import { numberOf } from "../values.ts";

export const traccarClient: Decoder = {
  name: "Traccar Client, as JSON",
  recognisedBy: "`location.coords`",
  id: "`device_id`",
  notes: "`location` may be a batch. A negative accuracy is no fix",
  readEnvelope(payload, now) {
    const records = isArray(payload.location) ? payload.location : [payload.location];
    if (!records.some(hasCoords)) return undefined;
    return readBatch<Data>(records, (record) => readRecord(record, payload.timestamp, now));
  },
};

function hasCoords(record: Data): record is JsonObject & { readonly coords: JsonObject } {
  return isObject(record) && isObject(record.coords) && record.coords.latitude !== undefined;
}

function readRecord(record: Data, timestamp: Data, now: number): Message {
  if (!hasCoords(record)) return { position: lacking("coords", record) };
  const from: JsonObject = { timestamp: timestamp ?? null, ...record, ...record.coords };
  if (isMarkedInvalid(from)) return { position: INVALID };
  if (numberOf(from.accuracy) < 0) return { position: NEGATIVE_ACCURACY };
  const position = readMembers(placeIn(from), from, now);
  const lacksAltitude = !isError(position) && numberOf(from.altitude_accuracy) < 0;
  return { position: lacksAltitude ? { ...position, altitude: NaN } : position, isMocked: isMocked(record) };
}
