import { type Data, type ErrorValue, isArray, isObject } from "@geosapl/engine";
import type { Decoder } from "../decoder.ts";
import type { Place } from "../members.ts";
import { notAFix } from "../rejections.ts";

const NO_POINT = notAFix("its geometry is no Point");

/** Any sender may write its place so, and the reader of plain payloads therefore calls `placeOfPoint` itself. */
export const geoJson: Decoder = {
  name: "GeoJSON",
  recognisedBy: "A Point, or a Feature with one",
  notes: "The [plain keys](#plain-payloads) may be among its properties",
};

export function placeOfPoint(point: Data): Place | ErrorValue {
  if (!isObject(point) || point.type !== "Point" || !isArray(point.coordinates)) return NO_POINT;
  const { coordinates } = point;
  return { lon: coordinates[0], lat: coordinates[1], altitude: coordinates[2] };
}
