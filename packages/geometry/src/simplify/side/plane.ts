import { orientation } from "../../locate/orientation.ts";

export interface Place {
  readonly x: number;
  readonly y: number;
}

/** The length of one unit along each axis. */
export interface Scale {
  readonly east: number;
  readonly north: number;
}

/** 1 if `c` lies to the left of the line from `a` to `b`, -1 if to the right, 0 if on it. Exact. */
export function turn(a: Place, b: Place, c: Place): number {
  return Math.sign(orientation(a.x, a.y, b.x, b.y, c.x, c.y));
}

/** Whether two edges share a point. Exact. */
export function edgesTouch(a: Place, b: Place, c: Place, d: Place): boolean {
  return (
    Math.min(a.x, b.x) <= Math.max(c.x, d.x) &&
    Math.min(c.x, d.x) <= Math.max(a.x, b.x) &&
    Math.min(a.y, b.y) <= Math.max(c.y, d.y) &&
    Math.min(c.y, d.y) <= Math.max(a.y, b.y) &&
    turn(a, b, c) * turn(a, b, d) <= 0 &&
    turn(c, d, a) * turn(c, d, b) <= 0
  );
}

/** Whether a counter-clockwise or flat triangle holds `p`, inside or on an edge. Exact. */
export function triangleHolds(a: Place, b: Place, c: Place, p: Place): boolean {
  return (
    p.x >= Math.min(a.x, b.x, c.x) &&
    p.x <= Math.max(a.x, b.x, c.x) &&
    p.y >= Math.min(a.y, b.y, c.y) &&
    p.y <= Math.max(a.y, b.y, c.y) &&
    turn(a, b, p) >= 0 &&
    turn(b, c, p) >= 0 &&
    turn(c, a, p) >= 0
  );
}

export function between(a: Place, b: Place, share: number): Place {
  return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
}

/** The share of the way from `a` to `b` at which the edge is nearest to `p`. */
export function footOn(a: Place, b: Place, p: Place, { east, north }: Scale): number {
  const dx = (b.x - a.x) * east;
  const dy = (b.y - a.y) * north;
  const share = ((p.x - a.x) * east * dx + (p.y - a.y) * north * dy) / (dx * dx + dy * dy);
  return share > 0 ? Math.min(share, 1) : 0;
}

export function gapBetween(a: Place, b: Place, { east, north }: Scale): number {
  return Math.sqrt(((b.x - a.x) * east) ** 2 + ((b.y - a.y) * north) ** 2);
}

export function gapToEdge(a: Place, b: Place, p: Place, scale: Scale): number {
  return gapBetween(p, between(a, b, footOn(a, b, p, scale)), scale);
}
