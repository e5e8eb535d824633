import type { Rank } from "./chain.ts";
import { farthest, farthestNearMiddle } from "./farthest.ts";

/** Borders and tracks need 10 to 30 looks at each vertex. A spiral or zigzag can need as many as it has vertices. */
const LOOKS_PER_VERTEX = 64;
const SPARE_LOOKS = 65_536;
const SHORT_SPAN = 32;

/**
 * Douglas and Peucker (1973): split at the farthest vertex while it is too far. Once that has proved slow, long spans
 * are split near their middle, which holds the same tolerance in O(n log n).
 */
export const douglasPeucker: Rank = (chain, start, end, floor, report) => {
  let looksLeft = LOOKS_PER_VERTEX * (end - start) + SPARE_LOOKS;
  const spans = [{ first: start, last: end, ceiling: Infinity }];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const { first, last, ceiling } = span;
    if (last - first < 2) continue;
    const found = farthest(chain, first, last);
    const weight = Math.min(Math.sqrt(found.squared), ceiling);
    if (weight <= floor) continue;
    looksLeft -= last - first;
    const { index } = looksLeft < 0 && last - first > SHORT_SPAN ? farthestNearMiddle(chain, first, last) : found;
    report(index, weight);
    spans.push({ first: index, last, ceiling: weight }, { first, last: index, ceiling: weight });
  }
};
