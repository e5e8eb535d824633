import type { Bounds } from "../bounds.ts";
import { type Path, pathsOf } from "../figure.ts";
import { positionsOf } from "../geojson/write-figure.ts";
import { EXTERIOR } from "../locate/location.ts";
import { type GeometryInput, prepareArgument, type Shape } from "../shape.ts";
import { edgesMeet, meet, type Run, runsOf, someEdgePair } from "./edge-pairs.ts";
import { withinTimeLimit } from "./time-limit.ts";

/** Whether the geometries share a point, boundaries included. Exact. */
export function intersects(a: GeometryInput, b: GeometryInput): boolean {
  const first = prepareArgument(a, 1);
  const second = prepareArgument(b, 2);
  if (second.figure.type === "Point" && first.isArea) return holdsPoint(first, second.figure.x, second.figure.y);
  if (first.figure.type === "Point" && second.isArea) return holdsPoint(second, first.figure.x, first.figure.y);
  if (!meet(first.bounds, second.bounds)) return false;

  const [near, otherNear] = [first.partsNear(second.bounds), second.partsNear(first.bounds)];
  const [paths, otherPaths] = [strokesOf(near), strokesOf(otherNear)];
  // Where no edges meet, a path lies wholly inside or outside an area, and one vertex tells which.
  const startsIn = (shape: Shape) => (path: Path) => holdsPoint(shape, path[0]!, path[1]!);
  if (paths.some(startsIn(second)) || otherPaths.some(startsIn(first))) return true;
  const runsIn = (all: readonly Path[], bounds: Bounds): Run[] => runsOf(all).filter((run) => meet(run, bounds));
  const [runs, otherRuns] = [runsIn(paths, second.bounds), runsIn(otherPaths, first.bounds)];
  const search = (): boolean => someEdgePair(runs, otherRuns, 0, edgesMeet);
  return runs.length * otherRuns.length < FEWEST_WATCHED_PAIRS ? search() : withinTimeLimit([first, second], search);
}

export const FEWEST_WATCHED_PAIRS = 10_000;

/** Whether the geometries share no point. */
export function disjoint(a: GeometryInput, b: GeometryInput): boolean {
  return !intersects(a, b);
}

function holdsPoint({ locator }: Shape, x: number, y: number): boolean {
  return locator.locate(x, y) !== EXTERIOR;
}

/** All rings and lines, and each point as an edge of no length. */
export function strokesOf(parts: readonly Shape[]): Path[] {
  return parts.flatMap(({ figure }) => {
    const paths = pathsOf(figure).filter((path) => path.length > 0);
    if (!figure.type.endsWith("Point")) return paths;
    return paths.flatMap(positionsOf).map(([x, y]) => Float64Array.of(x!, y!, x!, y!));
  });
}
