import type { Path } from "../figure.ts";
import type { Chain } from "./chain.ts";

export interface Farthest {
  readonly index: number;
  /** The square of its distance. */
  readonly squared: number;
}

/**
 * The vertex farthest from the edge that joins `first` and `last`, among those between them but `margin` at each end.
 * If all lie on the edge, the middle one.
 */
export function farthest({ path, scales }: Chain, first: number, last: number, margin = 0): Farthest {
  return scales ? inMetres(path, scales, first, last, margin) : inPlane(path, first, last, margin);
}

/** Like `farthest` in the middle half, so that repeated splits end after a logarithmic number of steps. */
export function farthestNearMiddle(chain: Chain, first: number, last: number): Farthest {
  return farthest(chain, first, last, (last - first - 1) >> 2);
}

function inPlane(path: Path, first: number, last: number, margin: number): Farthest {
  const ax = path[2 * first]!;
  const ay = path[2 * first + 1]!;
  const dx = path[2 * last]! - ax;
  const dy = path[2 * last + 1]! - ay;
  const length = dx * dx + dy * dy;
  const inverse = 1 / length;
  let best = 2 * ((first + last) >> 1);
  let most = 0;
  for (let at = 2 * (first + 1 + margin), end = 2 * (last - margin); at < end; at += 2) {
    const squared = squaredToEdge(path[at]! - ax, path[at + 1]! - ay, dx, dy, length, inverse);
    if (squared > most) {
      most = squared;
      best = at;
    }
  }
  return { index: best >> 1, squared: most };
}

/** Measures at the scale of each vertex, so that an edge may span any range of latitudes. */
function inMetres(path: Path, scales: Float64Array, first: number, last: number, margin: number): Farthest {
  const ax = path[2 * first]!;
  const ay = path[2 * first + 1]!;
  const lonSpan = path[2 * last]! - ax;
  const latSpan = path[2 * last + 1]! - ay;
  let best = 2 * ((first + last) >> 1);
  let most = 0;
  for (let at = 2 * (first + 1 + margin), end = 2 * (last - margin); at < end; at += 2) {
    const east = scales[at]!;
    const north = scales[at + 1]!;
    const dx = lonSpan * east;
    const dy = latSpan * north;
    const length = dx * dx + dy * dy;
    const squared = squaredToEdge((path[at]! - ax) * east, (path[at + 1]! - ay) * north, dx, dy, length, 1 / length);
    if (squared > most) {
      most = squared;
      best = at;
    }
  }
  return { index: best >> 1, squared: most };
}

/** From (x, y) to the edge from the origin to (dx, dy), given its squared length and the inverse of that. */
function squaredToEdge(x: number, y: number, dx: number, dy: number, length: number, inverse: number): number {
  const along = x * dx + y * dy;
  if (along <= 0) return x * x + y * y;
  if (along >= length) return (x - dx) * (x - dx) + (y - dy) * (y - dy);
  const across = x * dy - y * dx;
  return across * across * inverse;
}
