import { type Data, isArray, isError, isObject, type JsonObject } from "@geosapl/engine";
import type { Position } from "../../fix.ts";
import { type Decoder, type Message, readBatch } from "../decoder.ts";
import { isMarkedInvalid, isMocked } from "../flags.ts";
import { cutIdText } from "../ids.ts";
import { measuredAltitude, readMembers } from "../members.ts";
import { INVALID, lacking, notAFix } from "../rejections.ts";
import { placeOfPoint } from "./geojson.ts";

const EVENT = notAFix("it is a visit, a trip or another event of Overland, and no measurement");

export const overland: Decoder = {
  name: "Overland",
  recognisedBy: "Features in `locations`",
  id: "`device_id`, else `unique_id`",
  notes: "A batch, with `current` as its last fix. Visits, trips and other events are no fix",
  readEnvelope({ locations, current }, now) {
    if (!isArray(locations) || !(locations.some(isFeature) || isFeature(current))) return undefined;
    return readBatch<Data>(isFeature(current) ? [...locations, current] : locations, (item) => readRecord(item, now));
  },
  disowns: ({ action, arrival_date }) => (action === "visit" && arrival_date !== undefined ? EVENT : undefined),
  amend: (position, from) => (from.horizontal_accuracy === undefined ? undefined : withAltitude(position, from)),
};

function isFeature(item: Data): item is JsonObject {
  return isObject(item) && item.type === "Feature";
}

function readRecord(item: Data, now: number): Message {
  if (!isFeature(item)) return { position: lacking("Feature", item) };
  const from = isObject(item.properties) ? item.properties : {};
  const id = cutIdText(from.device_id) ?? cutIdText(from.unique_id);
  // These have the time at which they were written, and a place of some time before.
  if (from.action !== undefined || from.type === "trip") return { position: EVENT, id };
  const place = isMarkedInvalid(from) ? INVALID : placeOfPoint(item.geometry);
  const position = isError(place) ? place : readMembers(place, from, now, item);
  return { position: isError(position) ? position : withAltitude(position, from), id, isMocked: isMocked(item) };
}

function withAltitude(position: Position, { vertical_accuracy }: JsonObject): Position {
  if (vertical_accuracy === undefined) return position;
  return { ...position, altitude: measuredAltitude(position.altitude, vertical_accuracy) };
}
