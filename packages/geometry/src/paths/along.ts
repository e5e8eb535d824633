import type { Feature, FeatureCollection, Point, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { azimuthOfEdge } from "../geodesy/ellipsoid.ts";
import { checkMetres, prepareLonLat } from "../geodesy/lon-lat.ts";
import type { GeometryInput } from "../shape.ts";
import { listPaths, type Rebuilt } from "../shapes/rebuild.ts";
import { compass } from "./angles.ts";
import { type Edge, edgesOf } from "./edge.ts";
import { checkCount, checkPositive } from "./numbers.ts";
import { eachPath, redraw, vertexBudget } from "./redraw.ts";

/** A point on a path, with the path's heading there and the metres from its start. */
export type Station = Feature<Point, { heading: number; distance: number }>;

/** The point `metres` along all lines and rings, taken in order. Past their end, it is the end. */
export function pointAlong(path: GeometryInput, metres: number): Station {
  const edges = routeOf(path);
  checkMetres(metres);
  if (metres < 0) throw new GeometryError("the distance must not be negative");
  return stationsAt(edges, [Math.min(metres, lengthOf(edges))])[0]!;
}

/** `count` evenly spaced points along all lines and rings, both ends included. */
export function pointsAlong(path: GeometryInput, count: number): FeatureCollection<Point, Station["properties"]> {
  const edges = routeOf(path);
  checkCount(count, 2, "the count");
  return { type: "FeatureCollection", features: evenStations(edges, count) };
}

/** Replaces each line and ring with `count` evenly spaced positions on it. A ring's closing position counts. */
export function resample<T extends GeometryInput>(geometry: T, count: number): Rebuilt<T> {
  checkCount(count, 2, "the count");
  const spend = vertexBudget("choose a smaller count");
  const draw = (path: Position[], isRing: boolean): Position[] => {
    if (isRing) checkCount(count, 4, "the count for a ring");
    spend(count);
    const edges = edgesOf(path).filter(hasLength);
    if (edges.length === 0) return Array.from({ length: count }, () => [...path[0]!]);
    const inner = evenStations(edges, count).slice(1, -1);
    return [path[0]!, ...inner.map((station) => station.geometry.coordinates), path.at(-1)!];
  };
  return redraw(geometry, eachPath(draw));
}

/** Divides each edge evenly so that none is longer than `metres`. The shape and its vertices stay. */
export function densify<T extends GeometryInput>(geometry: T, metres: number): Rebuilt<T> {
  checkPositive(metres, "the greatest length");
  const spend = vertexBudget("allow longer edges");
  const divide = (edge: Edge): Position[] => {
    const pieces = Math.max(1, Math.ceil(edge.metres / metres));
    spend(pieces - 1);
    const inner = Array.from({ length: pieces - 1 }, (_, index) => edge.walkTo((edge.metres * (index + 1)) / pieces));
    return [...inner, edge.to];
  };
  return redraw(
    geometry,
    eachPath((path) => [path[0]!, ...edgesOf(path).flatMap(divide)]),
  );
}

function routeOf(input: GeometryInput): Edge[] {
  prepareLonLat(input, 1);
  const edges = listPaths(input)
    .flatMap(({ path, kind }) => (kind === "points" ? [] : edgesOf(path)))
    .filter(hasLength);
  if (edges.length === 0) throw new GeometryError("argument 1 has no line or ring of any length");
  return edges;
}

function hasLength(edge: Edge): boolean {
  return edge.metres > 0;
}

function lengthOf(edges: readonly Edge[]): number {
  return edges.reduce((sum, edge) => sum + edge.metres, 0);
}

function evenStations(edges: readonly Edge[], count: number): Station[] {
  const length = lengthOf(edges);
  return stationsAt(
    edges,
    Array.from({ length: count }, (_, index) => length * (index / (count - 1))),
  );
}

/** The distances must ascend. A vertex has the heading of the edge that leaves it. */
function stationsAt(edges: readonly Edge[], distances: readonly number[]): Station[] {
  let [index, start] = [0, 0];
  return distances.map((distance) => {
    while (index < edges.length - 1 && start + edges[index]!.metres <= distance) start += edges[index++]!.metres;
    const edge = edges[index]!;
    const { from, to } = edge;
    const coordinates = edge.walkTo(distance >= start + edge.metres ? edge.metres : distance - start);
    const heading = compass(azimuthOfEdge(coordinates[1]!, to[0]! - from[0]!, to[1]! - from[1]!));
    return { type: "Feature", properties: { heading, distance }, geometry: { type: "Point", coordinates } };
  });
}
