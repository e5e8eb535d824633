// Comparisons of values that never change. A large pair is walked only once, however many streams ask.
import { equals, hashOf } from "./equality.ts";
import { type Data, getKey, isArray } from "./value.ts";

type Comparison = (left: Data, right: Data) => boolean;

/** Containers with fewer values are compared again sooner than looked up. */
const WORTH_MARKING = 64;
let valuesCompared = 0;

/** Whether nothing can tell two values apart: unlike with `equals`, the order of keys counts. */
export const identical = comparison(Object.is, true);

const isEqual = comparison(equals, false);

/** Answers as `equals` does. Marks remember the large pairs that are equal, and hashes those that are not. */
export function areAlike(left: Data, right: Data): boolean {
  if (left === right) return true;
  return (typeof left !== "object" || hashOf(left, true) === hashOf(right, true)) && isEqual(left, right);
}

function comparison(areSameScalars: Comparison, heedsOrder: boolean): Comparison {
  /** Large containers that were found the same have the same mark. A mark holds none of them alive. */
  const marks = new WeakMap<object, object>();

  return function areSame(left, right): boolean {
    valuesCompared++;
    if (Object.is(left, right)) return true;
    if (typeof left !== "object" || typeof right !== "object" || left === null || right === null) {
      return areSameScalars(left, right);
    }
    const known = marks.get(left);
    if (known && known === marks.get(right)) return true;

    const before = valuesCompared;
    if (isArray(left) || isArray(right)) {
      if (!isArray(left) || !isArray(right) || left.length !== right.length) return false;
      for (let index = 0; index < left.length; index++) if (!areSame(left[index], right[index])) return false;
    } else {
      const [keys, others] = [Object.keys(left), Object.keys(right)];
      if (keys.length !== others.length) return false;
      if (heedsOrder && keys.some((key, index) => key !== others[index])) return false;
      if (!keys.every((key) => areSame(left[key], getKey(right, key)))) return false;
    }
    if (valuesCompared - before >= WORTH_MARKING) {
      const mark = known ?? marks.get(right) ?? {};
      marks.set(left, mark).set(right, mark);
    }
    return true;
  };
}
