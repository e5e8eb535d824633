import type { Geometry } from "geojson";

/** As they are written, so the first of a ring counts twice. */
export function countPositions(geometry: Geometry | null): number {
  if (!geometry) return 0;
  if (geometry.type === "GeometryCollection")
    return geometry.geometries.reduce((sum, each) => sum + countPositions(each), 0);
  const count = (list: readonly unknown[]): number =>
    list.length > 0 && !Array.isArray(list[0])
      ? 1
      : list.reduce((sum: number, item) => sum + count(item as unknown[]), 0);
  return count(geometry.coordinates);
}
