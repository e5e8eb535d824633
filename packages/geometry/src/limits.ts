/** Limits on one piece of GeoJSON. */
export const GEOMETRY_LIMITS = {
  /** Positions, in all its geometries together. */
  vertices: 3_000_000,
  /** Features, members of collections, polygons, lines and rings together. */
  parts: 3_000_000,
  /** Levels of GeometryCollections inside each other. */
  nesting: 32,
  /** Positions that one call may draw along paths, as `densify` and `geodesicPath` do. */
  pathVertices: 200_000,
  /** Vertices that one call may add to draw splines or the curves of an SVG path. */
  curveVertices: 200_000,
  /** Vertices of a line that Bézier curves are fitted to. */
  fittedVertices: 20_000,
} as const;
