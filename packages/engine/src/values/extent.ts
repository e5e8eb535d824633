// Containers share their members, so a few variables can describe a value that is too large or deep to walk.
import { LIMITS } from "../limits.ts";
import { type Data, ErrorValue, isArray, isError, type JsonArray, type JsonObject, type Value } from "./value.ts";

export const TOO_DEEP = new ErrorValue(`the value is nested deeper than ${LIMITS.valueDepth} levels`);
const TOO_LARGE = new ErrorValue(`the value would hold more than ${LIMITS.valueCount} values`);

/** The measures of a container when it is written out. */
export interface Extent {
  readonly values: number;
  readonly depth: number;
}

/** Remembers, for one evaluation, the extents of containers that a caller may change afterwards. */
export interface ExtentMemo {
  extents: WeakMap<object, Extent> | undefined;
}

const stableExtents = new WeakMap<object, Extent>();

/** Containers with fewer values are measured again sooner than looked up. */
const WORTH_REMEMBERING = 32;
const CHARACTERS_PER_VALUE = 8;

/** A value that was built from values within the limits, or an error if it is beyond them. */
export function withinLimits(value: Value, stable: boolean, memo: ExtentMemo): Value {
  if (typeof value !== "object" || value === null || isError(value)) return value;
  const { values, depth } = extentOf(value, stable, memo);
  if (depth > LIMITS.valueDepth) return TOO_DEEP;
  return values > LIMITS.valueCount ? TOO_LARGE : value;
}

/** How many values one that never changes counts as. */
export function sizeOf(value: Data): number {
  if (typeof value === "string") return Math.ceil(value.length / CHARACTERS_PER_VALUE);
  return typeof value === "object" && value !== null ? extentOf(value, true, { extents: undefined }).values : 1;
}

function extentOf(container: JsonArray | JsonObject, stable: boolean, memo: ExtentMemo): Extent {
  const known = stableExtents.get(container) ?? memo.extents?.get(container);
  if (known) return known;
  const members: readonly Data[] = isArray(container) ? container : Object.values(container);
  let values = members.length;
  let depth = 0;
  for (const member of members) {
    if (typeof member === "string" || typeof member === "bigint") {
      values += Math.floor(String(member).length / CHARACTERS_PER_VALUE);
    } else if (typeof member === "object" && member !== null) {
      const inner = extentOf(member, stable, memo);
      values += inner.values;
      depth = Math.max(depth, inner.depth);
    }
  }
  const extent = { values, depth: depth + 1 };
  if (values >= WORTH_REMEMBERING) (stable ? stableExtents : (memo.extents ??= new WeakMap())).set(container, extent);
  return extent;
}
