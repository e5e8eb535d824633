import { createRequire } from "node:module";
import type { Geometry, Position } from "geojson";
import { GeometryError } from "../error.ts";
import type { Figure, Path } from "../figure.ts";
import { outsideTimeLimit } from "./time-limit.ts";

// The declarations that jsts ships are mostly `any`. These name the little that is used, and only this file uses it.

/** A geometry of jsts. Other files only pass it on. */
export interface JstsGeometry {
  getGeometryType(): Geometry["type"] | "LinearRing";
  isEmpty(): boolean;
  getCoordinates(): Coordinate[];
  getNumGeometries(): number;
  getGeometryN(index: number): JstsGeometry;
}

interface JstsPolygon extends JstsGeometry {
  getExteriorRing(): JstsGeometry;
  getNumInteriorRing(): number;
  getInteriorRingN(index: number): JstsGeometry;
}

interface Coordinate {
  readonly x: number;
  readonly y: number;
}

/** The DE-9IM matrix of two geometries. */
export interface Relation {
  isContains(): boolean;
  isCovers(): boolean;
  /** The dimension of a cell, or -1. Row and column 0 are the interiors. */
  get(row: number, column: number): number;
}

interface Factory {
  createPoint(coordinate: Coordinate): JstsGeometry;
  createMultiPointFromCoords(coordinates: Coordinate[]): JstsGeometry;
  createLineString(coordinates: Coordinate[]): JstsGeometry;
  createLinearRing(coordinates: Coordinate[]): JstsGeometry;
  createMultiLineString(lines: JstsGeometry[]): JstsGeometry;
  createPolygon(shell: JstsGeometry, holes: JstsGeometry[]): JstsGeometry;
  createMultiPolygon(polygons: JstsGeometry[]): JstsGeometry;
  createGeometryCollection(members: JstsGeometry[]): JstsGeometry;
}

interface Jsts {
  readonly factory: Factory;
  readonly Coordinate: new (x: number, y: number) => Coordinate;
}

const OPERATION_CODES = { intersection: 1, union: 2, difference: 3, symDifference: 4 } as const;

export type Operation = keyof typeof OPERATION_CODES;

interface Operations {
  "operation/relate/RelateOp": { relate(a: JstsGeometry, b: JstsGeometry): Relation };
  "operation/overlay/OverlayOp": { overlayOp(a: JstsGeometry, b: JstsGeometry, code: number): JstsGeometry };
  "operation/buffer/BufferOp": { bufferOp(geometry: JstsGeometry, width: number): JstsGeometry };
  "operation/IsSimpleOp": { isSimple(geometry: JstsGeometry): boolean };
  "operation/valid/IsValidOp": new (geometry: JstsGeometry) => {
    getValidationError(): { getCoordinate(): Coordinate } | null;
  };
  "operation/linemerge/LineMerger": new () => {
    add(lines: JstsGeometry): void;
    getMergedLineStrings(): { toArray(): JstsGeometry[] };
  };
  "algorithm/Centroid": { getCentroid(geometry: JstsGeometry): Coordinate };
}

const modules = new Map<string, unknown>();

/** Loads a module of jsts on first need, and synchronously, because evaluation is. */
function load(path: string): unknown {
  if (!modules.has(path)) {
    outsideTimeLimit(() => {
      const require = createRequire(import.meta.url);
      modules.set(path, (require(`jsts/org/locationtech/jts/${path}.js`) as { default: unknown }).default);
    });
  }
  return modules.get(path);
}

let loaded: Jsts | undefined;

function jsts(): Jsts {
  return (loaded ??= {
    factory: new (load("geom/GeometryFactory") as new () => Factory)(),
    Coordinate: load("geom/Coordinate") as Jsts["Coordinate"],
  });
}

/** Neither geometry may hold polygons that overlap or share an edge. */
export function relate(a: JstsGeometry, b: JstsGeometry): Relation {
  return guarded("operation/relate/RelateOp", (RelateOp) => RelateOp.relate(a, b));
}

/** Plain floating-point overlay, which throws where rounding leaves edges crossed. */
export function overlay(a: JstsGeometry, b: JstsGeometry, operation: Operation): JstsGeometry {
  return guarded("operation/overlay/OverlayOp", (OverlayOp) => OverlayOp.overlayOp(a, b, OPERATION_CODES[operation]));
}

export function bufferOf(geometry: JstsGeometry, width: number): JstsGeometry {
  return guarded("operation/buffer/BufferOp", (BufferOp) => BufferOp.bufferOp(geometry, width));
}

export function centroidOf(geometry: JstsGeometry): JstsGeometry {
  return guarded("algorithm/Centroid", (Centroid) => jsts().factory.createPoint(Centroid.getCentroid(geometry)));
}

export function isSimpleGeometry(geometry: JstsGeometry): boolean {
  return guarded("operation/IsSimpleOp", (IsSimpleOp) => IsSimpleOp.isSimple(geometry));
}

export function invalidPlace(geometry: JstsGeometry): Position | undefined {
  return guarded("operation/valid/IsValidOp", (IsValidOp) => {
    const place = new IsValidOp(geometry).getValidationError()?.getCoordinate();
    return place && [place.x, place.y];
  });
}

/** Joins lines wherever exactly two ends meet. */
export function mergeLines(lines: JstsGeometry): JstsGeometry {
  return guarded("operation/linemerge/LineMerger", (LineMerger) => {
    const merger = new LineMerger();
    merger.add(lines);
    return jsts().factory.createMultiLineString(merger.getMergedLineStrings().toArray());
  });
}

export function topologyError(): GeometryError {
  return new GeometryError("the topology cannot be computed: look for rings that cross or nearly coincide");
}

/** What jsts throws is dropped, not kept as a cause, because its messages hold positions. */
function guarded<P extends keyof Operations, T>(path: P, use: (operation: Operations[P]) => T): T {
  const operation = load(path) as Operations[P];
  try {
    return use(operation);
  } catch {
    throw topologyError();
  }
}

export function toJsts(figure: Figure): JstsGeometry {
  const { factory, Coordinate } = jsts();
  const coordinates = (path: Path): Coordinate[] =>
    Array.from({ length: path.length / 2 }, (_, index) => new Coordinate(path[2 * index]!, path[2 * index + 1]!));

  switch (figure.type) {
    case "Point":
      return factory.createPoint(new Coordinate(figure.x, figure.y));
    case "MultiPoint":
      return factory.createMultiPointFromCoords(coordinates(figure.path));
    case "LineString":
      return factory.createLineString(coordinates(figure.path));
    case "MultiLineString":
      return factory.createMultiLineString(figure.paths.map((path) => factory.createLineString(coordinates(path))));
    case "Polygon": {
      const [shell, ...holes] = figure.paths.map((path) => factory.createLinearRing(coordinates(path)));
      return factory.createPolygon(shell ?? factory.createLinearRing([]), holes);
    }
    case "MultiPolygon":
      return factory.createMultiPolygon(figure.members.map(toJsts));
    case "GeometryCollection":
      return factory.createGeometryCollection(figure.members.map(toJsts));
  }
}

/** Gives GeoJSON that can be read again: an empty Point, which is an error as an argument, becomes a collection. */
export function fromJsts(geometry: JstsGeometry): Geometry {
  const type = geometry.getGeometryType();
  switch (type) {
    case "Point": {
      const [position] = positionsOf(geometry);
      return position ? { type, coordinates: position } : { type: "GeometryCollection", geometries: [] };
    }
    case "MultiPoint":
      return { type, coordinates: positionsOf(geometry) };
    case "LineString":
    case "LinearRing":
      return { type: "LineString", coordinates: positionsOf(geometry) };
    case "MultiLineString":
      return { type, coordinates: membersOf(geometry).map(positionsOf) };
    case "Polygon":
      return { type, coordinates: ringsOf(geometry) };
    case "MultiPolygon":
      return { type, coordinates: membersOf(geometry).map(ringsOf) };
    case "GeometryCollection":
      return { type, geometries: membersOf(geometry).map(fromJsts) };
  }
}

function positionsOf(geometry: JstsGeometry): Position[] {
  return geometry.getCoordinates().map(({ x, y }) => [x, y]);
}

function ringsOf(geometry: JstsGeometry): Position[][] {
  if (geometry.isEmpty()) return [];
  const polygon = geometry as JstsPolygon;
  const holes = Array.from({ length: polygon.getNumInteriorRing() }, (_, index) => polygon.getInteriorRingN(index));
  return [polygon.getExteriorRing(), ...holes].map(positionsOf);
}

function membersOf(geometry: JstsGeometry): JstsGeometry[] {
  return Array.from({ length: geometry.getNumGeometries() }, (_, index) => geometry.getGeometryN(index));
}
