// The state machine of one device in one fence. Each time in a stay is the least over its fixes, so a longer stay is
// never worse than a shorter one, and two stays can bound one that is not known.
import { type ErrorValue, isError } from "@geosapl/engine";
import { type Fix, offsetOf } from "../fix.ts";
import type { Options } from "../options.ts";
import type { Box } from "../tracker/box.ts";
import { type Fence, locate } from "./fence.ts";

/** A device that is outside has no stay. */
export interface Stay {
  /** Inside, or why that cannot be known. In doubt no dwell counts, and the times below are Infinity. */
  readonly located: true | ErrorValue;
  /** When it entered the fence itself, after which the exit margin applies. Infinity if it has not. */
  readonly enteredAt: number;
  readonly firstArrival: number;
  /** No dwell counts before this: when the first fix was taken, or when an outage or a gap ended. */
  readonly earliest: number;
  /** By the device's clock. */
  readonly firstTime: number;
  readonly leastOffset: number;
}

/** Longer than any that can be. */
export const ENDLESS_STAY: Stay = {
  located: true,
  enteredAt: -Infinity,
  firstArrival: -Infinity,
  earliest: -Infinity,
  firstTime: -Infinity,
  leastOffset: -Infinity,
};

export type Start = Pick<Box, "firstArrival" | "firstTakenAt" | "firstTime" | "leastOffset">;

/** The stay after a fix: the same object if nothing has changed. `notBefore` is when the last outage or gap ended. */
export function stayAfter(
  stay: Stay | undefined,
  fix: Fix,
  fence: Fence,
  options: Options,
  notBefore: number,
): Stay | undefined {
  const hasEntered = stay !== undefined && stay.enteredAt < Infinity;
  const marginM = hasEntered ? options.exitMarginM : 0;
  const located = locate(fence, fix, marginM, options.certain);
  if (located === false) return undefined;
  if (located === true) {
    const start = {
      firstArrival: fix.arrival,
      firstTakenAt: fix.takenAt,
      firstTime: fix.time,
      leastOffset: offsetOf(fix),
    };
    return stayInside(stay, start, notBefore);
  }
  // A doubtful fix enters nothing, but may leave.
  return stayInDoubt(located, hasEntered && locate(fence, fix, marginM, false) === true ? stay.enteredAt : Infinity);
}

export function stayInside(stay: Stay | undefined, start: Start, notBefore: number): Stay {
  const { firstArrival, firstTime, leastOffset } = start;
  const earliest = Math.max(start.firstTakenAt, notBefore);
  return longerOf(stay, { located: true, enteredAt: firstArrival, firstArrival, earliest, firstTime, leastOffset })!;
}

function stayInDoubt(located: ErrorValue, enteredAt: number): Stay {
  return { located, enteredAt, firstArrival: Infinity, earliest: Infinity, firstTime: Infinity, leastOffset: Infinity };
}

/** What holds if both do. It is the first where the second adds nothing. */
export function longerOf(first: Stay | undefined, second: Stay | undefined): Stay | undefined {
  if (!first || !second) return first ?? second;
  return combine(first, second, first.located === true ? true : second.located === true || first.located, Math.min);
}

/** The most that holds if neither is exceeded. */
export function shorterOf(first: Stay | undefined, second: Stay | undefined): Stay | undefined {
  if (!first || !second) return undefined;
  return combine(first, second, isError(first.located) ? first.located : second.located, Math.max);
}

function combine(a: Stay, b: Stay, located: Stay["located"], pick: (a: number, b: number) => number): Stay {
  const combined = {
    located,
    enteredAt: pick(a.enteredAt, b.enteredAt),
    firstArrival: pick(a.firstArrival, b.firstArrival),
    earliest: pick(a.earliest, b.earliest),
    firstTime: pick(a.firstTime, b.firstTime),
    leastOffset: pick(a.leastOffset, b.leastOffset),
  };
  return isSameStay(a, combined) ? a : combined;
}

export function isSameStay(a: Stay | undefined, b: Stay | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    a.located === b.located &&
    a.enteredAt === b.enteredAt &&
    a.firstArrival === b.firstArrival &&
    a.earliest === b.earliest &&
    a.firstTime === b.firstTime &&
    a.leastOffset === b.leastOffset
  );
}

/** The monotonic time from which the dwell counts. The time between two fixes counts, though they came late. */
export function dwellStartOf(
  { firstArrival, earliest, firstTime, leastOffset }: Stay,
  { confirmDwell }: Options,
): number {
  return confirmDwell ? firstArrival : Math.min(firstArrival, Math.max(earliest, firstTime + leastOffset));
}

/** When the dwell is done: Infinity if that takes a further fix. `anchor` is the first believed fix of the newest time. */
export function dwellEndOf(stay: Stay, options: Options, anchor: Fix): number {
  const { dwellMs, confirmDwell } = options;
  if (dwellMs === 0) return -Infinity;
  if (!confirmDwell) return dwellStartOf(stay, options) + dwellMs;
  const byDevice = anchor.isDated ? anchor.time - stay.firstTime : Infinity;
  return Math.min(anchor.arrival - stay.firstArrival, byDevice) >= dwellMs ? -Infinity : Infinity;
}
