import type { GeoJSON, Geometry, Position } from "geojson";
import { readFeatureCollection } from "../geojson/read-feature-collection.ts";
import { dimensionOf } from "./writing.ts";

/** Writes GeoJSON as WKT, which has no properties. A FeatureCollection is a GEOMETRYCOLLECTION. */
export function toWkt(geoJson: GeoJSON): string {
  const geometries = readFeatureCollection(geoJson).features.map(
    ({ geometry }): Geometry => (geometry as Geometry | null) ?? { type: "GeometryCollection", geometries: [] },
  );
  return write(geoJson.type === "FeatureCollection" ? { type: "GeometryCollection", geometries } : geometries[0]!);
}

function write(geometry: Geometry): string {
  if (geometry.type === "GeometryCollection") return `GEOMETRYCOLLECTION ${list(geometry.geometries, write)}`;
  const dimension = dimensionOf(positionsOf(geometry));
  const path = (positions: Position[]): string => list(positions, (item) => item.slice(0, dimension).join(" "));
  const paths = (lines: Position[][]): string => list(lines, path);
  const head = `${geometry.type.toUpperCase()} ${dimension === 3 ? "Z " : ""}`;
  switch (geometry.type) {
    case "Point":
      return head + path([geometry.coordinates]);
    case "MultiPoint":
      return head + list(geometry.coordinates, (position) => path([position]));
    case "LineString":
      return head + path(geometry.coordinates);
    case "MultiLineString":
    case "Polygon":
      return head + paths(geometry.coordinates);
    case "MultiPolygon":
      return head + list(geometry.coordinates, paths);
  }
}

function positionsOf(geometry: Exclude<Geometry, { type: "GeometryCollection" }>): Position[] {
  if (geometry.type === "Point") return [geometry.coordinates];
  if (geometry.type === "MultiPoint" || geometry.type === "LineString") return geometry.coordinates;
  return geometry.type === "MultiPolygon" ? geometry.coordinates.flat(2) : geometry.coordinates.flat();
}

function list<T>(items: readonly T[], writeItem: (item: T) => string): string {
  return items.length === 0 ? "EMPTY" : `(${items.map(writeItem).join(", ")})`;
}
