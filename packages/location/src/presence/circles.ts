import type { JsonObject } from "@geosapl/engine";
import { CIRCLE_TOLERANCE_M, Circles, GEOMETRY_LIMITS } from "@geosapl/geometry";
import type { Feature } from "geojson";

/** Draws the circles of a fence that came from no file, and gives the same object if it has none. Throws for a bad one. */
export function withCircles(geoJson: JsonObject, features: readonly JsonObject[]): JsonObject {
  const circles = new Circles(features as unknown as Feature[]);
  const fault = circles.faults.find(({ isOwn }) => isOwn);
  if (fault) throw new Error(`feature ${fault.feature}: ${fault.message}`);
  if (circles.features.length === 0) return geoJson;
  if (circles.verticesAt(CIRCLE_TOLERANCE_M) > GEOMETRY_LIMITS.pathVertices) {
    throw new Error(`its circles need more than ${GEOMETRY_LIMITS.pathVertices} positions: put it in a fence file`);
  }
  const drawn = circles.draw(CIRCLE_TOLERANCE_M) as unknown as JsonObject[];
  return geoJson.type === "FeatureCollection" ? { ...geoJson, features: drawn } : drawn[0]!;
}
