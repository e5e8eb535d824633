import type { Bounds } from "../bounds.ts";
import { GeometryError } from "../error.ts";
import { type GeometryInput, prepareArgument, type Shape } from "../shape.ts";
import { distanceToEdge, type Run, runsOf } from "./edge-pairs.ts";
import { FEWEST_WATCHED_PAIRS, intersects, strokesOf } from "./intersects.ts";
import { isEmpty } from "./layers.ts";
import { withinTimeLimit } from "./time-limit.ts";

const runsByShape = new WeakMap<Shape, readonly Run[]>();

/** The shortest planar distance, in coordinate units. An empty geometry has none, and is an error. */
export function distance(a: GeometryInput, b: GeometryInput): number {
  const [first, second] = [prepareLocated(a, 1), prepareLocated(b, 2)];
  if (intersects(first, second)) return 0;
  const [runs, others] = [cachedRuns(first), cachedRuns(second)];
  const search = (): number => (runs.length < others.length ? leastGap(runs, others) : leastGap(others, runs));
  return runs.length * others.length < FEWEST_WATCHED_PAIRS ? search() : withinTimeLimit([first, second], search);
}

/** Whether `distance` is at most `limit`. */
export function isWithinDistance(a: GeometryInput, b: GeometryInput, limit: number): boolean {
  if (typeof limit !== "number" || Number.isNaN(limit))
    throw new GeometryError("argument 3: the distance is not a number");
  return distance(a, b) <= limit;
}

function prepareLocated(geometry: GeometryInput, ordinal: number): Shape {
  const shape = prepareArgument(geometry, ordinal);
  if (isEmpty(shape)) throw new GeometryError(`argument ${ordinal}: an empty geometry has no distance`);
  return shape;
}

function cachedRuns(shape: Shape): readonly Run[] {
  let runs = runsByShape.get(shape);
  if (!runs) runsByShape.set(shape, (runs = runsOf(strokesOf(shape.parts), 32)));
  return runs;
}

function leastGap(runs: readonly Run[], others: readonly Run[]): number {
  let least = Infinity;
  for (const run of runs) {
    // The run with the nearest bounds goes first, and so rules out most of the rest.
    const nearest = others.reduce((best, other) => (boundsGap(run, other) < boundsGap(run, best) ? other : best));
    if (boundsGap(run, nearest) >= least) continue;
    least = Math.min(least, runGap(run, nearest));
    for (const other of others) if (boundsGap(run, other) < least) least = Math.min(least, runGap(run, other));
  }
  return least;
}

function boundsGap(a: Bounds, b: Bounds): number {
  const x = Math.max(0, a.minX - b.maxX, b.minX - a.maxX);
  const y = Math.max(0, a.minY - b.maxY, b.minY - a.maxY);
  return Math.sqrt(x * x + y * y);
}

/** Edges that do not meet are nearest at an end of one of them. */
function runGap(a: Run, b: Run): number {
  return Math.min(gapToVertices(a, b), gapToVertices(b, a));
}

function gapToVertices(edges: Run, vertices: Run): number {
  let least = Infinity;
  for (let i = edges.from; i < edges.to; i += 2) {
    for (let j = vertices.from; j <= vertices.to; j += 2)
      least = Math.min(least, distanceToEdge(edges.path, i, vertices.path, j));
  }
  return least;
}
