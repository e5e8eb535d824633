import { createRequire } from "node:module";
import type { Position } from "geojson";
import { GeometryError } from "../error.ts";
import { GEOMETRY_LIMITS } from "../limits.ts";
import type { GeometryInput } from "../shape.ts";
import { check, checkOptions, FINITE, FLAG, POSITIVE, whole } from "./options.ts";
import { listPaths, rebuildPaths, type Rebuilt, samePlace } from "./rebuild.ts";

export interface SplineOptions {
  /** 0 gives straight edges, and the default of 0.5 a Catmull-Rom spline. */
  readonly tension?: number;
  /** How many vertices each edge gains. 15 by default. */
  readonly nodes?: number;
  /** Leads an open line back to its start. */
  readonly closed?: boolean;
}

/** Counts the vertices that curves add, before they are made. */
export function curveBudget(): (count: number) => void {
  let left: number = GEOMETRY_LIMITS.curveVertices;
  return (count) => {
    if (!((left -= count) >= 0)) {
      throw new GeometryError(`the curves would need more than ${GEOMETRY_LIMITS.curveVertices} vertices`);
    }
  };
}

/** A smooth curve through the vertices of each line and ring, in the plane of the coordinates. */
export function cardinalSpline<T extends GeometryInput>(geometry: T, options: SplineOptions = {}): Rebuilt<T> {
  const rules = { tension: FINITE, nodes: whole(0, 1000), closed: FLAG };
  const { tension = 0.5, nodes = 15, closed = false } = checkOptions(options, rules);
  const spend = curveBudget();
  return rebuildPaths(geometry, (path, kind) => {
    if (kind === "points" || path.length === 0) return path;
    if (closed && !samePlace(path[0]!, path.at(-1)!)) path.push([...path[0]!]);
    const edges = path.length - 1;
    const isLoop = samePlace(path[0]!, path[edges]!);
    spend(edges * nodes);
    const curve = [path[0]!];
    for (let edge = 0; edge < edges; edge++) {
      const [from, to] = [path[edge]!, path[edge + 1]!];
      const before = path[edge - 1] ?? (isLoop ? path[edges - 1]! : from);
      const after = path[edge + 2] ?? (isLoop ? path[1]! : to);
      for (let node = 1; node <= nodes; node++) {
        const t = node / (nodes + 1);
        const position = from.slice(0, to.length).map((start, axis) => {
          const end = to[axis]!;
          if (axis > 1) return start + t * (end - start);
          const bend = (1 - t) * (end - before[axis]!) - t * (after[axis]! - start);
          return start + t * t * (3 - 2 * t) * (end - start) + tension * t * (1 - t) * bend;
        });
        if (!position.every(Number.isFinite)) throw new GeometryError("the curve leaves the range of numbers");
        curve.push(position);
      }
      curve.push(to);
    }
    return curve;
  });
}

/** A cubic Bézier curve: its start, two control points and its end. */
export type Bezier = [Position, Position, Position, Position];

interface FitCurve {
  fitCubic(points: Position[], startTangent: Position, endTangent: Position, squaredError: number): Bezier[];
}

/** fit-curve recurses, and may take a quadratic time, so it gets a line in pieces that share their tangents. */
const EDGES_AT_ONCE = 200;

let fitCurve: FitCurve | undefined;

/** Curves that join smoothly and pass within the tolerance of each vertex of one line or ring (Schneider's method). */
export function fitBezier(line: GeometryInput, tolerance: number): Bezier[] {
  check(tolerance, "the tolerance", POSITIVE);
  const paths = listPaths(line);
  if (paths.length > 1) throw new GeometryError("expected one line or ring");
  const points = (paths[0]?.path ?? [])
    .filter((position, index, all) => index === 0 || !samePlace(position, all[index - 1]!))
    .map((position) => position.slice(0, 2));
  if (points.length > GEOMETRY_LIMITS.fittedVertices) {
    throw new GeometryError(`more than ${GEOMETRY_LIMITS.fittedVertices} vertices to fit: simplify the line first`);
  }
  fitCurve ??= createRequire(import.meta.url)("fit-curve") as FitCurve;
  const last = points.length - 1;
  const tangent = (index: number, sign: number): Position => {
    const before = points[Math.max(index - 1, 0)]!;
    const after = points[Math.min(index + 1, last)]!;
    const to = samePlace(before, after) ? points[index]! : after;
    const [dx, dy] = [to[0]! - before[0]!, to[1]! - before[1]!];
    return [(sign * dx) / Math.hypot(dx, dy), (sign * dy) / Math.hypot(dx, dy)];
  };
  const curves: Bezier[] = [];
  for (let start = 0; start < last; start += EDGES_AT_ONCE) {
    const end = Math.min(start + EDGES_AT_ONCE, last);
    const piece = points.slice(start, end + 1);
    curves.push(...fitCurve.fitCubic(piece, tangent(start, 1), tangent(end, -1), tolerance ** 2));
  }
  if (!curves.flat(2).every(Number.isFinite)) throw new GeometryError("no curve could be fitted to these coordinates");
  return curves.map((curve) => curve.map((position) => [...position]) as Bezier);
}
