import { between, footOn, gapBetween, gapToEdge, type Place, type Scale, turn } from "./plane.ts";
import { type Corner, cornerAt, type Ring } from "./ring.ts";
import type { Space } from "./space.ts";

/** A step that saves one vertex. */
export interface Move {
  readonly ring: Ring;
  readonly before: readonly Corner[];
  readonly after: readonly Corner[];
  /** The ground between the two chains. No triangle is clockwise, which is why the left side can only gain. */
  readonly swept: readonly (readonly [Place, Place, Place])[];
}

/** Steps by which a rounded crossing is pushed to the right, as shares of its coordinates. */
const NUDGES = [0, 2 ** -52, 2 ** -50, 2 ** -47, 2 ** -43];

/** A move that keeps `a`, removes the corner after it, and stays within `reach` of the original ring. */
export function moveAfter(a: Corner, ring: Ring, space: Space, reach: number): Move | undefined {
  const move = cutAcross(a, ring, space, reach) ?? extendEdges(a, ring, space, reach);
  return move && !losesLap(move.before) ? move : undefined;
}

/** Anchors cannot tell a whole lap from no way at all, so no edge may stand for one. */
function losesLap(chain: readonly Corner[]): boolean {
  const { anchor } = chain[0]!;
  return chain.at(-1)!.anchor === anchor && chain.some((corner) => corner.anchor !== anchor);
}

/** Goes straight past a corner that turns right. */
function cutAcross(a: Corner, ring: Ring, space: Space, reach: number): Move | undefined {
  const b = a.next;
  const c = b.next;
  const bend = turn(a, b, c);
  if (ring.size <= 3 || bend > 0 || (bend < 0 && space.isPinned(b)) || !space.allowsEdge(a, c)) return undefined;
  const after = [a, c];
  if (!follows(a, c, ring, space.scaleNear(after, reach), reach)) return undefined;
  return { ring, before: [a, b, c], after, swept: [[a, c, b]] };
}

/** Replaces two corners by the crossing of the edges before and after them. This is what reduces a convex stretch. */
function extendEdges(a: Corner, ring: Ring, space: Space, reach: number): Move | undefined {
  const b = a.next;
  const c = b.next;
  const d = c.next;
  // A corner that takes no part keeps the ring from turning inside out.
  if (ring.size <= 4 || space.isPinned(b) || space.isPinned(c)) return undefined;
  const crossing = crossingOnRight(a, b, c, d);
  if (!crossing || !space.allowsEdge(a, crossing) || !space.allowsEdge(crossing, d)) return undefined;
  const scale = space.scaleNear([a, crossing, d], reach);
  const p = cornerAt([crossing.x, crossing.y, ...b.position.slice(2)], nearestAnchor(crossing, b, c, ring, scale));
  if (!follows(a, p, ring, scale, reach) || !follows(p, d, ring, scale, reach)) return undefined;
  const swept = [[a, p, b] as const, [b, p, c] as const, [c, p, d] as const];
  return { ring, before: [a, b, c, d], after: [a, p, d], swept };
}

/** Where the lines `ab` and `cd` cross, rounded so that it lies to the left of neither, and to the right of `bc`. */
function crossingOnRight(a: Place, b: Place, c: Place, d: Place): Place | undefined {
  const [ux, uy, vx, vy] = [b.x - a.x, b.y - a.y, d.x - c.x, d.y - c.y];
  const share = ((c.x - b.x) * vy - (c.y - b.y) * vx) / (ux * vy - uy * vx);
  const [x, y] = [b.x + share * ux, b.y + share * uy];
  const [u, v] = [Math.sqrt(ux * ux + uy * uy), Math.sqrt(vx * vx + vy * vy)];
  const size = Math.max(Math.abs(x), Math.abs(y), u, v);
  for (const nudge of NUDGES) {
    const p = { x: x + nudge * size * (uy / u + vy / v), y: y - nudge * size * (ux / u + vx / v) };
    if (!Number.isFinite(p.x + p.y) || turn(b, c, p) >= 0) return undefined;
    if (turn(a, b, p) <= 0 && turn(c, d, p) <= 0) return turn(a, p, d) === 0 ? undefined : p;
  }
  return undefined;
}

/**
 * Whether an edge and the original stretch between its anchors are within `reach` of each other. It is enough that the
 * ends are near their anchors and the vertices near the edge, since the stretch then passes every point of the edge.
 */
function follows(from: Corner, to: Corner, ring: Ring, scale: Scale, reach: number): boolean {
  const isAnchored = (corner: Corner): boolean => gapBetween(corner, placeAt(ring, corner.anchor), scale) <= reach;
  if (!isAnchored(from) || !isAnchored(to)) return false;
  const end = endOf(from, to, ring);
  for (let index = Math.floor(from.anchor) + 1; index < end; index++) {
    if (!(gapToEdge(from, to, vertexAt(ring, index), scale) <= reach)) return false;
  }
  return true;
}

/** The anchor nearest to `p` among those from one corner's to the next's. */
function nearestAnchor(p: Place, from: Corner, to: Corner, ring: Ring, scale: Scale): number {
  const end = endOf(from, to, ring);
  let [best, least] = [from.anchor, Infinity];
  for (let index = Math.floor(from.anchor); index < end; index++) {
    const foot = index + footOn(vertexAt(ring, index), vertexAt(ring, index + 1), p, scale);
    const anchor = Math.min(Math.max(foot, from.anchor), end);
    const gap = gapBetween(p, placeAt(ring, anchor), scale);
    if (gap < least) [best, least] = [anchor, gap];
  }
  // Rounding must not carry it past the next anchor, which would read as a whole lap.
  const count = ring.original.length;
  return best < count ? best : Math.min(best - count, to.anchor);
}

/** The anchor of `to`, counted on past the end of the ring if the way from `from` leads there. */
function endOf(from: Corner, to: Corner, ring: Ring): number {
  return to.anchor < from.anchor ? to.anchor + ring.original.length : to.anchor;
}

function vertexAt({ original }: Ring, index: number): Place {
  const position = original[index % original.length]!;
  return { x: position[0]!, y: position[1]! };
}

function placeAt(ring: Ring, anchor: number): Place {
  const index = Math.floor(anchor);
  return between(vertexAt(ring, index), vertexAt(ring, index + 1), anchor - index);
}
