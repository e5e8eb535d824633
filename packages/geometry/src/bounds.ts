import type { Path } from "./figure.ts";

/** A rectangle, its sides included. That of no position at all is inverted, and so holds nothing. */
export interface Bounds {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

export function boundsOf(paths: readonly Path[]): Bounds {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (const path of paths) {
    for (let at = 0; at < path.length; at += 2) {
      const x = path[at]!;
      const y = path[at + 1]!;
      if (x < minX) minX = x;
      if (x > maxX) maxX = x;
      if (y < minY) minY = y;
      if (y > maxY) maxY = y;
    }
  }
  return { minX, minY, maxX, maxY };
}

export function holds(bounds: Bounds, x: number, y: number): boolean {
  return y >= bounds.minY && y <= bounds.maxY && x >= bounds.minX && x <= bounds.maxX;
}

export function encloses(outer: Bounds, inner: Bounds): boolean {
  return holds(outer, inner.minX, inner.minY) && holds(outer, inner.maxX, inner.maxY);
}
