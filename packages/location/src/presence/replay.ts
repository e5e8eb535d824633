// Runs a stay's state machine over a folded history twice: once taking all that is not known against the device, and
// once for it. Where the two agree, nothing that was forgotten matters.
import { areaHolds, isWithinGeodesicDistance, outlineOf, readShape, type Shape } from "@geosapl/geometry";
import { pointOf } from "../fix.ts";
import type { Options } from "../options.ts";
import { type Box, circleAround, type Entry } from "../tracker/box.ts";
import { type Fence, holdsHeights, locate, type Volume } from "./fence.ts";
import type { Bounded } from "./presence.ts";
import { type Stay, stayAfter, stayInside } from "./stay.ts";

/** Far more than the rounding of a distance, and far less than any fix is accurate. */
const ROUNDING_M = 0.001;

/** An entry, with the bounds of when the last outage or gap ended. */
interface Step extends Bounded<number> {
  readonly entry: Entry;
  /** One has ended at the start of the entry, or within it. */
  readonly isSureBreak: boolean;
  readonly mayBreak: boolean;
}

function stepsOf(entries: readonly Entry[], maxAgeMs: number): Step[] {
  let [least, most] = [-Infinity, -Infinity];
  return entries.map((entry, index) => {
    const previous = entries[index - 1];
    const isGapBefore = previous !== undefined && entry.firstArrival - previous.lastTakenAt > maxAgeMs;
    const isGapWithin = entry.longestGapMs > maxAgeMs;
    const isInDoubt = entry.isUncertain || previous?.isUncertain === true;
    const isSureBreak = entry.isAfterOutage || (isGapBefore && !isInDoubt) || (isGapWithin && !entry.isUncertain);
    const mayBreak = isSureBreak || isInDoubt;
    if (isSureBreak) least = entry.firstArrival;
    if (mayBreak) most = isGapWithin || entry.isUncertain ? entry.lastArrival : entry.firstArrival;
    return { entry, least, most, isSureBreak, mayBreak };
  });
}

export function lastBreakIn(entries: readonly Entry[], maxAgeMs: number): Bounded<number> {
  const { least = -Infinity, most = -Infinity } = stepsOf(entries, maxAgeMs).at(-1) ?? {};
  return { least, most };
}

/** The bounds of the stay after the last entry. */
export function replayStay(entries: readonly Entry[], fence: Fence, options: Options): Bounded<Stay | undefined> {
  let least: Stay | undefined;
  let most: Stay | undefined;
  const steps = stepsOf(entries, options.maxAgeMs);
  const first = Math.max(
    0,
    steps.findLastIndex(({ isSureBreak }) => isSureBreak),
  );
  for (const { entry, mayBreak, ...lastBreak } of steps.slice(first)) {
    if (mayBreak) least = undefined;
    if (entry.fix) {
      least = stayAfter(least, entry.fix, fence, options, lastBreak.most);
      most = stayAfter(most, entry.fix, fence, options, lastBreak.least);
    } else {
      least = leastAfter(least, entry, fence, options, lastBreak.most);
      most = mostAfter(most, entry, fence, options, lastBreak.least);
    }
  }
  return { least, most };
}

function leastAfter(
  stay: Stay | undefined,
  box: Box,
  fence: Fence,
  options: Options,
  notBefore: number,
): Stay | undefined {
  const marginM = stay && stay.enteredAt < Infinity ? options.exitMarginM : 0;
  if (box.isUncertain || !isAllInside(box, fence, marginM, options.certain)) return undefined;
  if (box.longestGapMs <= options.maxAgeMs) return stayInside(stay, box, notBefore);
  // Only its last fix surely came after the gap.
  const last = {
    firstArrival: box.lastArrival,
    firstTakenAt: box.lastArrival,
    firstTime: box.lastTime,
    leastOffset: Infinity,
  };
  return stayInside(undefined, last, notBefore);
}

function mostAfter(
  stay: Stay | undefined,
  box: Box,
  fence: Fence,
  options: Options,
  notBefore: number,
): Stay | undefined {
  const marginM = stay && stay.enteredAt < Infinity ? options.exitMarginM : 0;
  if (!isAllOutside(box, fence, marginM)) return stayInside(stay, box, notBefore);
  // If none of its fixes was believed, the stay has gone on.
  return box.isUncertain ? stay : undefined;
}

function isAllInside(box: Box, fence: Fence, marginM: number, certain: boolean): boolean {
  if (box.isOneFix) return locate(fence, placeOf(box), marginM, certain) === true;
  const clearanceM = certain ? box.worstAccuracy : 0;
  if (Number.isNaN(clearanceM)) return false;
  return fence.some((volume) => {
    const { shape } = volume;
    if (!holdsHeights(volume, box.lowest, box.highest)) return false;
    if (!isNear(outlineOf, shape, box, clearanceM))
      return areaHolds(shape, box.west, box.south) || isInMargin(box, shape, marginM);
    return !certain && isInMargin(box, shape, marginM);
  });
}

function isAllOutside(box: Box, fence: Fence, marginM: number): boolean {
  const isApart = ({ shape, floor, ceiling }: Volume): boolean =>
    box.highest < floor ||
    box.lowest > ceiling ||
    (!isNear(outlineOf, shape, box, marginM) && !areaHolds(shape, box.west, box.south));
  return fence.every(isApart);
}

function isInMargin(box: Box, shape: Shape, marginM: number): boolean {
  const { radiusM, ...centre } = circleAround(box);
  return marginM > radiusM && isWithinGeodesicDistance(shape, pointOf(centre), marginM - radiusM);
}

function placeOf({ west, south, worstAccuracy, lowest }: Box): Parameters<typeof locate>[1] {
  return { lon: west, lat: south, accuracy: worstAccuracy, altitude: lowest };
}

/** Whether the box may come within `metres` of a part of the shape. */
export function isNear(partOf: (shape: Shape) => Shape, shape: Shape, box: Box, metres: number): boolean {
  try {
    const part = partOf(shape);
    return part.parts.length > 0 && isWithinGeodesicDistance(part, shapeOf(box), metres + ROUNDING_M);
  } catch {
    // The geometry is too intricate to tell.
    return true;
  }
}

function shapeOf({ west, south, east, north }: Box): Shape {
  const corners = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  if (west === east && south === north) return readShape({ type: "Point", coordinates: corners[0] });
  const isLine = west === east || south === north;
  return readShape(
    isLine
      ? { type: "LineString", coordinates: [corners[0], corners[2]] }
      : { type: "Polygon", coordinates: [corners] },
  );
}
