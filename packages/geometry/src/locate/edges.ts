import { BOUNDARY, EXTERIOR, INTERIOR, type Location } from "./location.ts";
import { orientation } from "./orientation.ts";

/** The distance from one edge to the next in a ring, where neighbours share a position. */
export const RING_STRIDE = 2;
/** The same in a list of unrelated edges. */
export const LIST_STRIDE = 4;

/**
 * What one edge says about a point: BOUNDARY if the point is on it, INTERIOR if it crosses the ray from the point to
 * the right, else EXTERIOR. A vertex at the height of the ray counts as below it.
 */
export function crossing(edges: Float64Array, at: number, x: number, y: number): Location {
  const y1 = edges[at + 1]!;
  const y2 = edges[at + 3]!;
  if ((y1 > y && y2 > y) || (y1 < y && y2 < y)) return EXTERIOR;
  const x1 = edges[at]!;
  const x2 = edges[at + 2]!;
  if (x1 < x && x2 < x) return EXTERIOR;

  const straddles = y1 > y !== y2 > y;
  if (x1 > x && x2 > x) return straddles ? INTERIOR : EXTERIOR;
  const side = orientation(x1, y1, x2, y2, x, y);
  if (side === 0) return BOUNDARY;
  return straddles && side > 0 === y2 > y1 ? INTERIOR : EXTERIOR;
}

/** Locates a point by the even-odd rule, among the edges stored in the range from `start` to `end`. */
export function castRay(
  edges: Float64Array,
  start: number,
  end: number,
  stride: number,
  x: number,
  y: number,
): Location {
  let inside = false;
  for (let at = start; at + 4 <= end; at += stride) {
    // Most edges lie wholly above or below. One test for both is a branch that the processor guesses right.
    if ((edges[at + 1]! - y) * (edges[at + 3]! - y) > 0) continue;
    const found = crossing(edges, at, x, y);
    if (found === BOUNDARY) return BOUNDARY;
    if (found === INTERIOR) inside = !inside;
  }
  return inside ? INTERIOR : EXTERIOR;
}
