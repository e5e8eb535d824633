/** Positions as x, y, x, y, and so on. A ring repeats its first position at the end. */
export type Path = Float64Array;

/**
 * A checked geometry in the plane, without altitudes. It shares nothing with the GeoJSON that it was read from.
 * A Feature is its geometry, and a FeatureCollection is a GeometryCollection with one member for each feature.
 */
export type Figure =
  | { readonly type: "Point"; readonly x: number; readonly y: number }
  | { readonly type: "MultiPoint" | "LineString"; readonly path: Path }
  | { readonly type: "MultiLineString" | "Polygon"; readonly paths: readonly Path[] }
  | { readonly type: "MultiPolygon" | "GeometryCollection"; readonly members: readonly Figure[] };

/** The members of collections and MultiPolygons at any depth, or else the figure itself. None is empty. */
export function partsOf(figure: Figure): Figure[] {
  if ("members" in figure) return figure.members.flatMap(partsOf);
  return pathsOf(figure).some((path) => path.length > 0) ? [figure] : [];
}

export function pathsOf(figure: Figure): readonly Path[] {
  if ("members" in figure) return figure.members.flatMap(pathsOf);
  if ("paths" in figure) return figure.paths;
  return ["path" in figure ? figure.path : Float64Array.of(figure.x, figure.y)];
}

export function countEdges(rings: readonly Path[]): number {
  return rings.reduce((sum, ring) => sum + ring.length / 2 - 1, 0);
}
