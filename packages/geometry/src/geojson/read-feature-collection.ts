import type { Feature, FeatureCollection, GeoJSON, Geometry } from "geojson";
import { readFigure } from "./read-figure.ts";

/**
 * Checks any GeoJSON and gives it as a FeatureCollection, or throws a GeometryError. Every feature has `properties`,
 * and one that was in a collection may have a null geometry. Geometries and properties are shared, not copied.
 */
export function readFeatureCollection(value: unknown): FeatureCollection {
  readFigure(value);
  const geoJson = value as GeoJSON;
  if (geoJson.type === "FeatureCollection") return { ...geoJson, features: geoJson.features.map(withProperties) };
  return { type: "FeatureCollection", features: [withProperties(asFeature(geoJson))] };
}

function asFeature(geoJson: Feature | Geometry): Feature {
  return geoJson.type === "Feature" ? geoJson : { type: "Feature", geometry: geoJson, properties: null };
}

function withProperties(feature: Feature): Feature {
  return feature.properties ? feature : { ...feature, properties: {} };
}
