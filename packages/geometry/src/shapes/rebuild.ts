import type { Feature, FeatureCollection, GeoJSON, Geometry, GeometryCollection, Position } from "geojson";
import { placed } from "../error.ts";
import { readFigure } from "../geojson/read-figure.ts";
import { writeFigure } from "../geojson/write-figure.ts";
import { type GeometryInput, Shape } from "../shape.ts";

export type Simple = Exclude<Geometry, GeometryCollection>;
export type PathKind = "points" | "line" | "shell" | "hole";

/** A Feature stays a Feature and a FeatureCollection stays one. The type of a geometry may change. */
export type Rebuilt<T> = T extends FeatureCollection ? FeatureCollection : T extends Feature ? Feature : Geometry;

/** The input as checked GeoJSON, with the altitudes and properties that a Shape drops. */
function checked(input: GeometryInput): GeoJSON {
  if (input instanceof Shape) return writeFigure(input.figure);
  readFigure(input);
  return input;
}

/** Replaces each geometry that is no collection. A `bbox` or `crs` member would be out of date, and is left out. */
export function rebuild<T extends GeometryInput>(input: T, change: (geometry: Simple) => Geometry): Rebuilt<T> {
  const geometry = (value: Geometry): Geometry =>
    value.type === "GeometryCollection"
      ? { type: value.type, geometries: value.geometries.map(geometry) }
      : change(value);
  const feature = (value: Feature<Geometry | null>): Feature<Geometry | null> => ({
    ...lasting(value),
    geometry: value.geometry && geometry(value.geometry),
  });
  const value = checked(input);
  if (value.type === "Feature") return feature(value) as Rebuilt<T>;
  if (value.type !== "FeatureCollection") return geometry(value) as Rebuilt<T>;
  const features = value.features.map((member, index) => {
    try {
      return feature(member);
    } catch (cause) {
      throw placed(cause, `feature ${index}`);
    }
  });
  return { ...lasting(value), features } as Rebuilt<T>;
}

function lasting<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([name]) => name !== "bbox" && name !== "crs")) as T;
}

/** Replaces each list of positions. `change` gets a copy, which it may keep or alter. */
export function withPaths(geometry: Simple, change: (path: Position[], kind: PathKind) => Position[]): Simple {
  const path = (positions: Position[], kind: PathKind): Position[] =>
    change(
      positions.map((position) => position.map(Number)),
      kind,
    );
  const polygon = (rings: Position[][]): Position[][] =>
    rings.map((ring, index) => path(ring, index === 0 ? "shell" : "hole"));
  switch (geometry.type) {
    case "Point":
      return { type: "Point", coordinates: path([geometry.coordinates], "points")[0]! };
    case "MultiPoint":
      return { type: "MultiPoint", coordinates: path(geometry.coordinates, "points") };
    case "LineString":
      return { type: "LineString", coordinates: path(geometry.coordinates, "line") };
    case "MultiLineString":
      return { type: "MultiLineString", coordinates: geometry.coordinates.map((line) => path(line, "line")) };
    case "Polygon":
      return { type: "Polygon", coordinates: polygon(geometry.coordinates) };
    case "MultiPolygon":
      return { type: "MultiPolygon", coordinates: geometry.coordinates.map(polygon) };
  }
}

export function rebuildPaths<T extends GeometryInput>(
  input: T,
  change: (path: Position[], kind: PathKind) => Position[],
): Rebuilt<T> {
  return rebuild(input, (geometry) => withPaths(geometry, change));
}

export interface KindedPath {
  readonly path: Position[];
  readonly kind: PathKind;
}

/** Copies of all lists of positions that are not empty, in the order of the input. */
export function listPaths(input: GeometryInput): KindedPath[] {
  const paths: KindedPath[] = [];
  rebuildPaths(input, (path, kind) => {
    if (path.length > 0) paths.push({ path, kind });
    return path;
  });
  return paths;
}

export function isRing(kind: PathKind): boolean {
  return kind === "shell" || kind === "hole";
}

export function samePlace(a: Position, b: Position): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

/** The simplest geometry that holds the given polygons, lines and points. */
export function assemble(polygons: Position[][][], lines: Position[][], points: Position[]): Geometry {
  const geometries: Geometry[] = [];
  if (polygons.length === 1) geometries.push({ type: "Polygon", coordinates: polygons[0]! });
  if (polygons.length > 1) geometries.push({ type: "MultiPolygon", coordinates: polygons });
  if (lines.length === 1) geometries.push({ type: "LineString", coordinates: lines[0]! });
  if (lines.length > 1) geometries.push({ type: "MultiLineString", coordinates: lines });
  if (points.length === 1) geometries.push({ type: "Point", coordinates: points[0]! });
  if (points.length > 1) geometries.push({ type: "MultiPoint", coordinates: points });
  return geometries.length === 1 ? geometries[0]! : { type: "GeometryCollection", geometries };
}

/** The rings of each polygon in the input. */
export function listPolygons(input: GeometryInput): Position[][][] {
  const polygons: Position[][][] = [];
  for (const { path, kind } of listPaths(input)) {
    if (kind === "shell") polygons.push([path]);
    if (kind === "hole") polygons.at(-1)!.push(path);
  }
  return polygons;
}
