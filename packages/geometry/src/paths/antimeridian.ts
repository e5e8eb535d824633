import type { Position } from "geojson";
import type { GeometryInput } from "../shape.ts";
import type { Rebuilt } from "../shapes/rebuild.ts";
import { normaliseLongitude } from "./angles.ts";
import { redraw } from "./redraw.ts";
import { splitPolygon } from "./split-polygon.ts";
import { onSheet, rangeOf, sheetOf, unwrappedLongitude, withCrossings, withTurns } from "./turns.ts";

/** Reads each edge as going the short way round, and cuts lines and polygons into parts within ±180. */
export function splitAtAntimeridian<T extends GeometryInput>(geometry: T): Rebuilt<T> {
  const point = ([lon, ...rest]: Position): Position => [normaliseLongitude(lon!), ...rest];
  return redraw(geometry, { point, line: splitLine, polygon: splitPolygon });
}

/** Reads each edge as going the short way round, and lets longitudes run on past ±180 so that none jumps. */
export function unwrapAntimeridian<T extends GeometryInput>(geometry: T): Rebuilt<T> {
  const line = (path: Position[]): Position[][] => [withTurns(path, false).map((at) => onSheet(at, 0))];
  return redraw(geometry, { line, polygon: unwrapPolygon });
}

export function splitLine(line: Position[]): Position[][] {
  const path = withCrossings(withTurns(line, false));
  const parts: Position[][] = [];
  let current: number | undefined;
  for (let index = 1; index < path.length; index++) {
    const [from, to] = [path[index - 1]!, path[index]!];
    const middle = (unwrappedLongitude(from) + unwrappedLongitude(to)) / 2;
    // An edge along the antimeridian stays on the side that the line came from.
    const sheet = current !== undefined && Math.abs(middle - 360 * current) <= 180 ? current : sheetOf(middle);
    if (sheet !== current) parts.push([onSheet(from, sheet)]);
    const isJump = from.turn !== to.turn && middle === unwrappedLongitude(to) && from.position[1] === to.position[1];
    if (!isJump) parts.at(-1)!.push(onSheet(to, sheet));
    current = sheet;
  }
  const lines = parts.filter((part) => part.length > 1);
  return lines.length > 0 ? lines : [[parts[0]![0]!, [...parts[0]![0]!]]];
}

function unwrapPolygon(rings: Position[][]): Position[][][] {
  const turned = rings.map((ring) => withTurns(ring, true));
  // A ring round a pole cannot close without a cut.
  if (turned.some((ring) => ring.at(-1)!.turn !== 0)) return splitPolygon(rings);
  const middles = turned.map(rangeOf).map(([west, east]) => (west + east) / 2);
  return [turned.map((ring, index) => ring.map((at) => onSheet(at, sheetOf(middles[index]! - middles[0]!))))];
}
