// The answer of Traccar's /api/geofences, or one geofence of it.
import { countPositions, GEOMETRY_LIMITS, GeometryError, readTraccarGeofence } from "@geosapl/geometry";
import type { Draft } from "../normalize.ts";
import { collectionOf, featureOf, firstOf, isMembers, mapObjects } from "./members.ts";

export function readTraccar(json: unknown): Draft | undefined {
  const geofences = isMembers(json) ? [json] : json;
  if (typeof firstOf(geofences).area !== "string") return undefined;
  let positions = 0;
  const features = mapObjects(geofences, "geofence", ({ area, ...properties }) => {
    const geometry = readTraccarGeofence({ area, attributes: properties.attributes });
    // A few bytes of a circle or a corridor make many.
    if ((positions += countPositions(geometry)) > GEOMETRY_LIMITS.vertices) {
      throw new GeometryError(`more than ${GEOMETRY_LIMITS.vertices} positions in all`);
    }
    return featureOf(geometry, properties, properties.id);
  });
  return { geoJson: collectionOf(features) };
}
