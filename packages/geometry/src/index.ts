export { GeometryError } from "./error.ts";
export { readFeatureCollection } from "./geojson/read-feature-collection.ts";
export { GEOMETRY_LIMITS } from "./limits.ts";
export { type GeometryInput, prepare, readShape, type Shape } from "./shape.ts";
export { contains, within } from "./topology/contains.ts";
