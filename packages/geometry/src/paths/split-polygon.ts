import type { Position } from "geojson";
import { GeometryError } from "../error.ts";
import { pathsOf } from "../figure.ts";
import { polygonOf } from "../geodesy/contour.ts";
import { RADIANS } from "../geodesy/ellipsoid.ts";
import { pathOf, positionsOf } from "../geojson/write-figure.ts";
import { isPolygon, type Shape } from "../shape.ts";
import { layersOf } from "../topology/layers.ts";
import { signedArea } from "../topology/measure.ts";
import { robustOverlay } from "../topology/robust.ts";
import { withinTimeLimit } from "../topology/time-limit.ts";
import { onSheet, rangeOf, sheetOf, type Turned, unwrappedLongitude, withCrossings, withTurns } from "./turns.ts";

/** Cuts a polygon whose edges take the short way into polygons within ±180. */
export function splitPolygon(rings: Position[][]): Position[][][] {
  const turned = rings.map((ring) => withTurns(ring, true));
  if (turned.every((ring) => ring.every(({ position, turn }) => turn === 0 && Math.abs(position[0]!) <= 180))) {
    return [rings];
  }
  const pole = poleOf(turned[0]!);
  const [shells, ...holes] = turned.map((ring) => copiesOf(withCrossings(ring), pole));
  const [outer, inner] = [shells!, holes.flat()].map((copies) => copies.map((ring) => polygonOf(pathOf(ring))));
  const area = withinTimeLimit([...outer!, ...inner!], () => {
    const whole = withinMap(outer!);
    if (whole.parts.length === 0 || inner!.length === 0) return whole;
    return robustOverlay(whole, layersOf(inner!).area, "difference");
  });

  // Overlay knows no altitudes.
  const raised = [shells!, ...holes].flat(2).filter((position) => position.length > 2);
  const originals = new Map(raised.map((position) => [String(position.slice(0, 2)), position]));
  const restore = (position: Position): Position => [...(originals.get(String(position)) ?? position)];
  return area.parts
    .filter(isPolygon)
    .map(({ figure }) => pathsOf(figure).map((ring, index) => wound(positionsOf(ring).map(restore), index === 0)));
}

/** The window is taller than the map, so that it only cuts at the sides. */
function withinMap(polygons: readonly Shape[]): Shape {
  const window = polygonOf([-180, -91, 180, -91, 180, 91, -180, 91, -180, -91]);
  const { area } = layersOf(polygons);
  return area.parts.length === 0 ? area : layersOf(robustOverlay(area, window, "intersection").parts).area;
}

/** The latitude of the pole on the smaller side of a ring that goes round the Earth. */
function poleOf(ring: readonly Turned[]): number {
  let sum = 0;
  for (let index = 1; index < ring.length; index++) {
    const [from, to] = [ring[index - 1]!, ring[index]!];
    const middle = (from.position[1]! + to.position[1]!) / 2;
    sum += (unwrappedLongitude(to) - unwrappedLongitude(from)) * Math.sin(middle * RADIANS);
  }
  return sum * (ring.at(-1)!.turn || 1) < 0 ? -90 : 90;
}

/** Planar rings which together cover what the ring holds of the map. */
function copiesOf(ring: readonly Turned[], pole: number): Position[][] {
  const laps = ring.at(-1)!.turn;
  const [west, east] = rangeOf(ring);
  if (Math.abs(laps) > 1 || east - west > 720) throw new GeometryError("a ring goes round the Earth more than once");
  const [first, last] = [sheetOf(west), sheetOf(east)];
  if (laps === 0) {
    return Array.from({ length: last - first + 1 }, (_, index) => ring.map((at) => onSheet(at, first + index)));
  }
  // Laps that reach past both sides of the map, closed from the vertex nearest the pole, where nothing is in the way.
  const lap = ring.slice(0, -1);
  const sheets = Array.from({ length: last - first + 5 }, (_, index) =>
    laps > 0 ? last + 2 - index : first - 2 + index,
  );
  const top = lap.reduce(
    (best, at, index) => (at.position[1]! * pole > lap[best]!.position[1]! * pole ? index : best),
    0,
  );
  const line = sheets.flatMap((sheet) => lap.map((at) => onSheet(at, sheet)));
  const run = line.slice(top, line.length - lap.length + top + 1);
  return [[...run, [run.at(-1)![0]!, pole], [run[0]![0]!, pole], run[0]!]];
}

/** As RFC 7946 asks: shells counter-clockwise, holes clockwise. */
function wound(ring: Position[], isShell: boolean): Position[] {
  return signedArea(pathOf(ring)) < 0 === isShell ? ring.reverse() : ring;
}
