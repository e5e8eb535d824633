import Flatbush from "flatbush";
import type { Position } from "geojson";
import { type Bounds, boundsOf } from "../bounds.ts";
import type { Path } from "../figure.ts";
import { orientation } from "../locate/orientation.ts";

/** Consecutive edges of one path: those that start at `from`, `from + 2` and so on, before `to`. */
export interface Run extends Bounds {
  readonly path: Path;
  readonly from: number;
  readonly to: number;
}

/** Takes the edge at offset `i` of `p` and that at `j` of `q`. Returns true to end the search. */
type Visit = (p: Path, i: number, q: Path, j: number) => boolean;

const FEWEST_RUNS_IN_TREE = 16;

export function runsOf(paths: readonly Path[], edgesPerRun = 8): Run[] {
  const runs: Run[] = [];
  for (const path of paths) {
    for (let from = 0; from < path.length - 2; from += 2 * edgesPerRun) {
      const to = Math.min(from + 2 * edgesPerRun, path.length - 2);
      const { minX, minY, maxX, maxY } = boundsOf([path.subarray(from, to + 2)]);
      runs.push({ minX, minY, maxX, maxY, path, from, to });
    }
  }
  return runs;
}

export function meet(a: Bounds, b: Bounds, margin = 0): boolean {
  return (
    a.minX - margin <= b.maxX && b.minX - margin <= a.maxX && a.minY - margin <= b.maxY && b.minY - margin <= a.maxY
  );
}

/** Visits the pairs of edges whose bounds come within `margin`; each pair once if `others` is `runs` itself. */
export function someEdgePair(runs: readonly Run[], others: readonly Run[], margin: number, visit: Visit): boolean {
  let tree: Flatbush | undefined;
  if (Math.min(runs.length, others.length) >= FEWEST_RUNS_IN_TREE) {
    tree = new Flatbush(others.length);
    for (const { minX, minY, maxX, maxY } of others) tree.add(minX, minY, maxX, maxY);
    tree.finish();
  }
  return runs.some((run, index) => {
    const near = tree?.search(run.minX - margin, run.minY - margin, run.maxX + margin, run.maxY + margin);
    for (const found of near ?? others.keys()) {
      const other = others[found]!;
      if (runs === others && found < index) continue;
      if (meet(run, other, margin) && somePairOfRuns(run, other, margin, visit)) return true;
    }
    return false;
  });
}

function somePairOfRuns(run: Run, other: Run, margin: number, visit: Visit): boolean {
  const p = run.path;
  const q = other.path;
  for (let i = run.from; i < run.to; i += 2) {
    const minX = Math.min(p[i]!, p[i + 2]!) - margin;
    const maxX = Math.max(p[i]!, p[i + 2]!) + margin;
    const minY = Math.min(p[i + 1]!, p[i + 3]!) - margin;
    const maxY = Math.max(p[i + 1]!, p[i + 3]!) + margin;
    if (minX > other.maxX || maxX < other.minX || minY > other.maxY || maxY < other.minY) continue;
    for (let j = run === other ? i + 2 : other.from; j < other.to; j += 2) {
      if ((q[j]! < minX && q[j + 2]! < minX) || (q[j]! > maxX && q[j + 2]! > maxX)) continue;
      if ((q[j + 1]! < minY && q[j + 3]! < minY) || (q[j + 1]! > maxY && q[j + 3]! > maxY)) continue;
      if (visit(p, i, q, j)) return true;
    }
  }
  return false;
}

/** On which side of the edge at `i` of `p` the vertex at `j` of `q` lies: 1 left, -1 right, 0 in line. */
export function side(p: Path, i: number, q: Path, j: number): number {
  return Math.sign(orientation(p[i]!, p[i + 1]!, p[i + 2]!, p[i + 3]!, q[j]!, q[j + 1]!));
}

/** Whether two edges whose bounds meet share a point. Exact. */
export function edgesMeet(p: Path, i: number, q: Path, j: number): boolean {
  return side(p, i, q, j) * side(p, i, q, j + 2) <= 0 && side(q, j, p, i) * side(q, j, p, i + 2) <= 0;
}

/** Where two edges cross, if they do so away from their ends. */
export function crossingOf(p: Path, i: number, q: Path, j: number): Position | undefined {
  if (side(p, i, q, j) * side(p, i, q, j + 2) >= 0 || side(q, j, p, i) * side(q, j, p, i + 2) >= 0) return undefined;
  const offset = (at: number): number =>
    Math.abs(orientation(q[j]!, q[j + 1]!, q[j + 2]!, q[j + 3]!, p[at]!, p[at + 1]!));
  const share = offset(i) / (offset(i) + offset(i + 2));
  // Clamping keeps a crossing with a level or upright edge exactly on that edge.
  return [0, 1].map((axis) => {
    const value = p[i + axis]! + share * (p[i + 2 + axis]! - p[i + axis]!);
    const ends = [q[j + axis]!, q[j + 2 + axis]!];
    return Math.min(Math.max(value, Math.min(...ends)), Math.max(...ends));
  });
}

/** The distance from the edge at `i` of `p` to the vertex at `j` of `q`. */
export function distanceToEdge(p: Path, i: number, q: Path, j: number): number {
  const dx = p[i + 2]! - p[i]!;
  const dy = p[i + 3]! - p[i + 1]!;
  const x = q[j]! - p[i]!;
  const y = q[j + 1]! - p[i + 1]!;
  const along = x * dx + y * dy;
  if (along <= 0) return Math.hypot(x, y);
  if (along >= dx * dx + dy * dy) return Math.hypot(x - dx, y - dy);
  return Math.abs(x * dy - y * dx) / Math.hypot(dx, dy);
}
