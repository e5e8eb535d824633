import type { Position } from "geojson";
import { boundsOf } from "../bounds.ts";
import type { Path } from "../figure.ts";
import { pathOf, positionsOf } from "../geojson/write-figure.ts";
import { crossingOf, distanceToEdge, runsOf, someEdgePair } from "./edge-pairs.ts";
import { topologyError } from "./jsts.ts";

/** Snapping distances as shares of the largest coordinate, tried in turn. */
const TOLERANCES = [1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9];
const MOST_ROUNDS = 8;
/** A share of anything smaller could round to 0, and a grid with cells of that size has no end. */
const LEAST_MAGNITUDE = 1e-290;

/**
 * Bends the paths as little as it can so that their edges meet only at shared vertices. Topology on the result computes
 * no new position, and so cannot be misled by rounding.
 */
export function snapTogether(paths: readonly Path[]): Path[] {
  const { minX, minY, maxX, maxY } = boundsOf(paths);
  const magnitude = Math.max(-minX, -minY, maxX, maxY, LEAST_MAGNITUDE);
  for (const share of TOLERANCES) {
    const snapped = snapWithin(paths, share * magnitude);
    if (snapped) return snapped;
  }
  throw topologyError();
}

function snapWithin(paths: readonly Path[], tolerance: number): Path[] | undefined {
  const snap = snapper(tolerance);
  let current = paths.map((path) => withoutRepeats(pathOf(positionsOf(path).map(snap))));
  // A bent edge may cross another anew, so only a round that finds nothing proves the result.
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const cuts = findCuts(current, tolerance, snap);
    if (cuts.size === 0) return current;
    current = current.map((path) => (cuts.has(path) ? cut(path, cuts.get(path)!) : path));
  }
  return undefined;
}

/** Gives a function that maps a position to one it has seen within the tolerance, or else to itself. */
function snapper(tolerance: number): (position: Position) => Position {
  const size = 64 * tolerance;
  const columns = new Map<number, Map<number, Position[]>>();
  // Divided first, since the largest number plus the tolerance is infinite.
  const cellOf = (coordinate: number, side: number): number =>
    Math.round(coordinate / size + side * (tolerance / size));
  return (position) => {
    const [x, y] = position as [number, number];
    for (let column = cellOf(x, -1); column <= cellOf(x, 1); column++) {
      for (let row = cellOf(y, -1); row <= cellOf(y, 1); row++) {
        const known = columns
          .get(column)
          ?.get(row)
          ?.find((seen) => Math.hypot(seen[0]! - x, seen[1]! - y) <= tolerance);
        if (known) return known;
      }
    }
    const rows = entryOf(columns, cellOf(x, 0), () => new Map<number, Position[]>());
    entryOf(rows, cellOf(y, 0), () => []).push(position);
    return position;
  };
}

export function entryOf<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** The new vertices of a path, by the offset of their edge. */
type Cuts = Map<number, Position[]>;

function findCuts(paths: readonly Path[], tolerance: number, snap: (position: Position) => Position): Map<Path, Cuts> {
  const cuts = new Map<Path, Cuts>();
  const add = (p: Path, i: number, x: number, y: number): boolean => {
    if ((p[i] === x && p[i + 1] === y) || (p[i + 2] === x && p[i + 3] === y)) return false;
    entryOf(
      entryOf(cuts, p, (): Cuts => new Map()),
      i,
      () => [],
    ).push([x, y]);
    return true;
  };
  const addIfNear = (p: Path, i: number, q: Path, j: number): boolean =>
    distanceToEdge(p, i, q, j) < tolerance / 2 && add(p, i, q[j]!, q[j + 1]!);

  const runs = runsOf(paths);
  someEdgePair(runs, runs, tolerance, (p, i, q, j) => {
    const bent = [addIfNear(p, i, q, j), addIfNear(p, i, q, j + 2), addIfNear(q, j, p, i), addIfNear(q, j, p, i + 2)];
    const crossing = bent.includes(true) ? undefined : crossingOf(p, i, q, j);
    if (crossing) {
      if (!crossing.every(Number.isFinite)) throw topologyError();
      const [x, y] = snap(crossing) as [number, number];
      add(p, i, x, y);
      add(q, j, x, y);
    }
    return false;
  });
  return cuts;
}

function cut(path: Path, cuts: Cuts): Path {
  const positions = positionsOf(path).flatMap((start, index) => {
    const along = ([x, y]: Position): number =>
      (x! - start[0]!) * (path[2 * index + 2]! - start[0]!) + (y! - start[1]!) * (path[2 * index + 3]! - start[1]!);
    return [start, ...(cuts.get(2 * index) ?? []).sort((a, b) => along(a) - along(b))];
  });
  return withoutRepeats(pathOf(positions));
}

export function withoutRepeats(path: Path): Path {
  const kept = new Float64Array(path.length);
  let length = 0;
  for (let at = 0; at < path.length; at += 2) {
    if (path[at] === path[at - 2] && path[at + 1] === path[at - 1]) continue;
    kept[length++] = path[at]!;
    kept[length++] = path[at + 1]!;
  }
  return kept.subarray(0, length);
}
