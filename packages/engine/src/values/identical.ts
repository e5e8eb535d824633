import { type Data, getKey, isArray } from "./value.ts";

/** Large containers that were found identical have the same mark. A mark holds none of them alive. */
const marks = new WeakMap<object, object>();

/** Containers with fewer values are compared again sooner than looked up. */
const WORTH_MARKING = 64;
let valuesCompared = 0;

/**
 * Whether nothing can tell two values apart: unlike with `equals`, the order of keys counts. Both must be values that
 * never change, since a large pair is walked only once, however many streams ask.
 */
export function identical(left: Data, right: Data): boolean {
  valuesCompared++;
  if (Object.is(left, right)) return true;
  if (typeof left !== "object" || typeof right !== "object" || left === null || right === null) return false;
  const known = marks.get(left);
  if (known && known === marks.get(right)) return true;

  const before = valuesCompared;
  if (isArray(left) || isArray(right)) {
    if (!isArray(left) || !isArray(right) || left.length !== right.length) return false;
    for (let index = 0; index < left.length; index++) if (!identical(left[index], right[index])) return false;
  } else {
    const [keys, others] = [Object.keys(left), Object.keys(right)];
    if (keys.length !== others.length) return false;
    if (!keys.every((key, index) => key === others[index] && identical(left[key], getKey(right, key)))) return false;
  }
  if (valuesCompared - before >= WORTH_MARKING) {
    const mark = known ?? marks.get(right) ?? {};
    marks.set(left, mark).set(right, mark);
  }
  return true;
}
