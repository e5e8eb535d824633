import type { Thin } from "./chain.ts";

/** Keeps each vertex that is farther than the tolerance from the last one kept. */
export const radial: Thin = ({ path, scales, kept }, first, last, tolerance) => {
  let anchor = 2 * first;
  for (let at = anchor + 2; at < 2 * last; at += 2) {
    const dx = (path[at]! - path[anchor]!) * (scales ? scales[at]! : 1);
    const dy = (path[at + 1]! - path[anchor + 1]!) * (scales ? scales[at + 1]! : 1);
    if (Math.sqrt(dx * dx + dy * dy) > tolerance) {
      kept[at >> 1] = 1;
      anchor = at;
    }
  }
};
