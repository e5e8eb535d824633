/** Limits on one piece of GeoJSON. */
export const GEOMETRY_LIMITS = {
  /** Positions, in all its geometries together. */
  vertices: 3_000_000,
  /** Features, members of collections, polygons, lines and rings together. */
  parts: 3_000_000,
  /** Levels of GeometryCollections inside each other. */
  nesting: 32,
} as const;
