import { createRequire } from "node:module";
import type { Geometry, Position } from "geojson";
import { GeometryError } from "../error.ts";
import type { Figure, Path } from "../figure.ts";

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
  readonly RelateOp: { relate(a: JstsGeometry, b: JstsGeometry): Relation };
  readonly UnaryUnionOp: { union(geometry: JstsGeometry): JstsGeometry };
}

let loaded: Jsts | undefined;

/** Loads jsts on first need, and synchronously, because evaluation is. */
function jsts(): Jsts {
  if (loaded) return loaded;
  const require = createRequire(import.meta.url);
  const load = (path: string): unknown =>
    (require(`jsts/org/locationtech/jts/${path}.js`) as { default: unknown }).default;
  return (loaded = {
    factory: new (load("geom/GeometryFactory") as new () => Factory)(),
    Coordinate: load("geom/Coordinate") as Jsts["Coordinate"],
    RelateOp: load("operation/relate/RelateOp") as Jsts["RelateOp"],
    UnaryUnionOp: load("operation/union/UnaryUnionOp") as Jsts["UnaryUnionOp"],
  });
}

/** Neither geometry may hold polygons that overlap or share an edge: take their `unionOf` first. */
export function relate(a: JstsGeometry, b: JstsGeometry): Relation {
  return guarded(({ RelateOp }) => RelateOp.relate(a, b));
}

export function unionOf(members: JstsGeometry[]): JstsGeometry {
  return guarded(({ UnaryUnionOp, factory }) => UnaryUnionOp.union(factory.createGeometryCollection(members)));
}

/** What jsts throws is dropped, not kept as a cause, because its messages hold positions. */
function guarded<T>(operation: (library: Jsts) => T): T {
  const library = jsts();
  try {
    return operation(library);
  } catch {
    throw new GeometryError("the topology cannot be computed: look for rings that cross or nearly coincide");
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
