import { param, type Parameter } from "@geosapl/engine";
import type { GeoJSON } from "geojson";

/** Passes a value on as it is, to a function that checks it. */
export function plain<T>(name: string, type: string, description: string): Parameter<T> {
  return { name, description, type, read: (value) => value as T };
}

export function optionsOf<T>(description: string): Parameter<T> & { presence: "optional" } {
  return param.optional(plain<T>("options", "object", description));
}

/** For functions that keep altitudes and properties, which a prepared shape drops. */
export const wholeGeometry = plain<GeoJSON>("geometry", "geometry", "A geometry, Feature or FeatureCollection.");
