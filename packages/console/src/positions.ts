import { type Data, isArray, isError, isObject, type Json, type JsonObject } from "@geosapl/engine";
import { decode, type Fields, type Position, readFields } from "@geosapl/location";
import type { LonLat } from "./protocol.ts";
import type { Question } from "./requests.ts";

export interface Place {
  readonly position: LonLat;
  readonly accuracy?: number | undefined;
  readonly altitude?: number | undefined;
}

/** Its time is undefined if none was stated. */
type TimedPlace = Place & { readonly time: number | undefined };

/** The position in a payload of any shape that `location` reads, or where a device's `fields` say. */
export function placeIn(payload: Data, writtenFields?: Data): TimedPlace | undefined {
  let fields: Fields | undefined;
  try {
    fields = writtenFields === undefined ? undefined : readFields(writtenFields);
  } catch {
    return undefined;
  }
  const [first, second] = decode(payload, fields);
  return !first || second || isError(first.position) ? undefined : placeOf(first.position);
}

export function placeOf(fix: Position): TimedPlace {
  const [accuracy, altitude, time] = [fix.accuracy, fix.altitude, fix.time].map((value) =>
    Number.isNaN(value) ? undefined : value,
  );
  return { position: [fix.lon, fix.lat], accuracy, altitude, time };
}

const LONGITUDES = ["lon", "longitude", "lng"];
const LATITUDES = ["lat", "latitude"];

/** The subscription with each position that is written in it, such as `subject.position`, replaced by `change`. */
export function mapPositions(question: Question, change: (path: string, position: LonLat) => LonLat): Question {
  const visit = (value: Json, path: string): Json => {
    if (isArray(value)) return value.map((item, index) => visit(item ?? null, `${path}[${index}]`));
    if (!isObject(value)) return value;
    const { type, coordinates } = value;
    if (type === "Point" && isArray(coordinates)) {
      const written = coordinates.slice(0, 2);
      return isLonLat(written) ? { ...value, coordinates: [...change(path, written), ...coordinates.slice(2)] } : value;
    }
    const [lon = "lon", lat = "lat"] = [LONGITUDES, LATITUDES].map((keys) => keys.find((key) => key in value));
    const written = [value[lon], value[lat]];
    if (!isLonLat(written)) return members(value, `${path}.`);
    const [longitude, latitude] = change(path, written);
    return { ...value, [lon]: longitude, [lat]: latitude };
  };
  const members = (object: JsonObject, prefix: string): JsonObject =>
    Object.fromEntries(
      Object.entries(object).map(([key, member]) => [
        key,
        prefix + key === "secrets" ? member : visit(member, prefix + key),
      ]),
    );
  return members(question, "") as Question;
}

export function positionsIn(question: Question): Map<string, LonLat> {
  const found = new Map<string, LonLat>();
  mapPositions(question, (path, position) => found.set(path, position).get(path)!);
  return found;
}

function isLonLat(pair: readonly Data[]): pair is LonLat {
  const [lon, lat] = pair;
  return typeof lon === "number" && typeof lat === "number" && Math.abs(lon) <= 180 && Math.abs(lat) <= 90;
}
