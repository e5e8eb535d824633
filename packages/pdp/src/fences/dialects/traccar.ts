// The answer of Traccar's /api/geofences, or one geofence of it.
import { countPositions, GEOMETRY_LIMITS, GeometryError, readTraccarGeofence } from "@geosapl/geometry";
import type { Geometry } from "geojson";
import { isRecord } from "../../rules.ts";
import type { Draft } from "../normalize.ts";
import { circleOf, collectionOf, featureOf, firstOf, mapObjects } from "./members.ts";

/** Circles are drawn later, when it is known how many there are. */
const undrawn = (lon: number, lat: number, metres: number): Geometry =>
  circleOf([lon, lat], metres) as unknown as Geometry;

export function readTraccar(json: unknown): Draft | undefined {
  const geofences = isRecord(json) ? [json] : json;
  if (typeof firstOf(geofences).area !== "string") return undefined;
  let positions = 0;
  const features = mapObjects(geofences, "geofence", ({ area, ...properties }) => {
    const geometry = readTraccarGeofence({ area, attributes: properties.attributes }, undrawn);
    // A few bytes of a corridor make many.
    if ((positions += countPositions(geometry)) > GEOMETRY_LIMITS.vertices) {
      throw new GeometryError(`more than ${GEOMETRY_LIMITS.vertices} positions in all`);
    }
    return featureOf(geometry, properties, properties.id);
  });
  return { geoJson: collectionOf(features), definesCircles: true };
}
