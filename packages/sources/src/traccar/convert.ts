import { CodedError, type Data, defineFunction, type FunctionDefinition } from "@geosapl/engine";
import { getKey, type JsonObject, param } from "@geosapl/engine";
import { readTraccarGeofence } from "@geosapl/geometry";
import { allowsMocked, isMocked, isSameTraccarFix, MOCKED } from "@geosapl/location";
import { fixTimeOf } from "./schema.ts";

export function geometryOf(geofence: JsonObject): JsonObject {
  return readTraccarGeofence(geofence) as unknown as JsonObject;
}

/** Converts the positions of one device in turn. A heartbeat repeats a mocked fix without its flag. */
export function pointsInTurn(variables: JsonObject): (position: JsonObject) => Data {
  if (allowsMocked(variables)) return pointOf;
  let mocked: Parameters<typeof isSameTraccarFix>[0] | undefined;
  return (position) => {
    const point = pointOf(position);
    const fix = { time: fixTimeOf(position), lon: point.coordinates[0]!, lat: point.coordinates[1]! };
    mocked = isMocked(position) || (mocked && isSameTraccarFix(mocked, fix)) ? fix : undefined;
    if (mocked) throw new CodedError(MOCKED.code, MOCKED.message);
    return point;
  };
}

function pointOf(position: JsonObject): { type: "Point"; coordinates: number[] } {
  return { type: "Point", coordinates: [degrees(position, "longitude", 180), degrees(position, "latitude", 90)] };
}

function degrees(position: JsonObject, name: string, most: number): number {
  const value: Data = getKey(position, name);
  if (typeof value === "number" && Math.abs(value) <= most) return value;
  throw new Error(`the position's ${name} must be a number within ±${most}`);
}

function positionToGeoJson(allowMocked: boolean): FunctionDefinition {
  return defineFunction({
    name: "traccarPositionToGeoJSON",
    description:
      "A position in Traccar's schema as a GeoJSON Point, with its altitude if it has one. A mocked one is an error.",
    parameters: [param.object("position", "As `traccar.traccarPosition` gives it.")],
    examples: [
      {
        expression: 'traccar.traccarPositionToGeoJSON({"latitude": 48.1, "longitude": 11.5, "altitude": 520})',
        result: { type: "Point", coordinates: [11.5, 48.1, 520] },
      },
    ],
    withVariables: (variables) => positionToGeoJson(allowsMocked(variables)),
    run(position) {
      if (!allowMocked && isMocked(position)) throw new CodedError(MOCKED.code, MOCKED.message);
      const point = pointOf(position);
      const altitude = getKey(position, "altitude");
      if (typeof altitude === "number") point.coordinates.push(altitude);
      return point;
    },
  });
}

export const conversions = [
  positionToGeoJson(false),
  defineFunction({
    name: "traccarGeofenceToGeoJson",
    description:
      "The area of a Traccar circle, polygon or corridor as a Polygon or MultiPolygon, with `floor` and `ceiling` if set.",
    parameters: [param.object("geofence", "As `traccar.traccarGeofence` gives it.")],
    examples: [
      {
        expression: 'traccar.traccarGeofenceToGeoJson({"area": "POLYGON ((48 11, 48 12, 49 12))"}).coordinates[0][1]',
        result: [12, 48],
      },
      {
        expression:
          'traccar.traccarGeofenceToGeoJson({"area": "CIRCLE (48 11, 200)", "attributes": {"ceiling": 120}}).ceiling',
        result: 120,
      },
    ],
    run: geometryOf,
  }),
];
