export { GeometryError } from "./error.ts";
export { readFeatureCollection } from "./geojson/read-feature-collection.ts";
export { GEOMETRY_LIMITS } from "./limits.ts";
