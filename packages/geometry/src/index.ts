export * from "./public.ts";

// What the packages above need, and users do not.
export { type Crs, resolveCrs } from "./crs/crs.ts";
export { crsFromWkt } from "./crs/from-wkt.ts";
export { readGmlFence } from "./formats/read-gml.ts";
export { WkbReader } from "./formats/read-wkb.ts";
export { placed } from "./error.ts";
export { FORMAT_LIMITS } from "./formats/source.ts";
export { readFeatureCollection } from "./geojson/read-feature-collection.ts";
export { GEOMETRY_LIMITS } from "./limits.ts";
export { membersOf, readPlainPoint, readShape, shapeOfParts } from "./shape.ts";
export type { Bounds } from "./bounds.ts";
export { BoundsIndex } from "./locate/bounds-index.ts";
export { wayBetween } from "./geodesy/ellipsoid.ts";
export { sharedShape } from "./shared-shape.ts";
export { areaHolds } from "./geodesy/distance.ts";
export { checkLonLat } from "./geodesy/lon-lat.ts";
export { outlineOf } from "./geodesy/outline.ts";
export { largestDeviation } from "./simplify/side/deviation.ts";
export { chargeTimeTo, type TimeBudget } from "./topology/time-limit.ts";
export { UNITS } from "./motion/units.ts";
export { CIRCLE_TOLERANCE_M } from "./geodesy/fine-circle.ts";
export { Circles } from "./geojson/circles.ts";
export { isMarker } from "./geojson/radius.ts";
export { countPositions } from "./geojson/count-positions.ts";
export { layerOf } from "./geojson/layer.ts";
export { metresIn } from "./geojson/lengths.ts";
export { readTraccarGeofence } from "./traccar/geofence.ts";
