// What each selection step does with a value.
import type { Slice } from "@geosapl/language";
import { LIMITS } from "../limits.ts";
import { admitShallow } from "../values/admit.ts";
import { TOO_DEEP } from "../values/extent.ts";
import { type Data, describeType, ErrorValue, getKey, isArray, isError, isNumber, isObject } from "../values/value.ts";
import type { JsonArray, JsonObject, Value } from "../values/value.ts";
import { type Frame, TOO_MANY_STEPS } from "./frame.ts";

export function wrongBase(step: string, needs: string, base: Data): ErrorValue {
  return new ErrorValue(`${step} needs ${needs}, got ${describeType(base)}`);
}

/** How a step takes a member out of a container: as it is, or admitted if the container is a caller's. */
export type Take = (member: Data) => Value;
export const asItIs: Take = (member) => member;

/** On an array, a key projects: it is read from each item that has it. */
export function selectKey(base: Data, key: string, take: Take, frame: Frame): Value {
  if (typeof base !== "object" || base === null) return undefined;
  if (!isArray(base)) return take(getKey(base, key));
  if (!frame.spend(base.length)) return TOO_MANY_STEPS;
  const found: Data[] = [];
  for (const member of base) {
    const item = take(member);
    const value = isObject(item) ? take(getKey(item, key)) : isError(item) ? item : undefined;
    if (isError(value)) return value;
    if (value !== undefined) found.push(value);
  }
  return found;
}

/** A negative index counts from the end. Undefined if there is no such item. */
function resolveIndex(index: number, length: number): number | undefined {
  const position = index < 0 ? index + length : index;
  return Number.isInteger(position) && position >= 0 && position < length ? position : undefined;
}

export function selectIndex(base: Data, index: number, take: Take): Value {
  if (!isArray(base)) return wrongBase("an index", "an array", base);
  const position = resolveIndex(index, base.length);
  if (position === undefined) return new ErrorValue(`no item ${index} in an array of ${base.length}`);
  // In a caller's array, what JSON cannot hold is null.
  return take === admitShallow ? (take(base[position]) ?? null) : base[position];
}

export function selectComputed(base: Data, selector: Data, take: Take, frame: Frame): Value {
  if (typeof selector === "string") return selectKey(base, selector, take, frame);
  if (isNumber(selector)) return selectIndex(base, Number(selector), take);
  return wrongBase("a computed step", "a string or a number", selector);
}

export function sliceIndices({ from, to, step }: Slice, length: number): number[] {
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: number): number => Math.min(highest, Math.max(lowest, bound < 0 ? bound + length : bound));
  const start = from === undefined ? (step > 0 ? lowest : highest) : clamp(from);
  const end = to === undefined ? (step > 0 ? highest : lowest) : clamp(to);
  const count = step === 0 ? 0 : Math.max(0, Math.ceil((end - start) / step));
  const indices = new Array<number>(count);
  for (let nth = 0; nth < count; nth++) indices[nth] = start + nth * step;
  return indices;
}

/** In the order of the array, each once. */
export function unionIndices(indices: readonly number[], length: number): number[] {
  const present = indices.map((index) => resolveIndex(index, length)).filter((index) => index !== undefined);
  return [...new Set(present)].sort((first, second) => first - second);
}

export type Container = JsonArray | JsonObject;

export function isContainer(value: Value): value is Container {
  return isArray(value) || isObject(value);
}

export function membersOf(container: Container): JsonArray {
  return isArray(container) ? container : Object.values(container);
}

/** Runs `visit` with `@` and `#` bound. */
export function withItem<T>(frame: Frame, item: Data, position: Data, visit: (frame: Frame) => T): T {
  const { item: outerItem, position: outerPosition } = frame;
  frame.item = item;
  frame.position = position;
  const result = visit(frame);
  frame.item = outerItem;
  frame.position = outerPosition;
  return result;
}

/** What `visit` gives for each member with `@` and `#` bound to it, or the first error. */
export function mapMembers(container: Container, frame: Frame, visit: (frame: Frame) => Value): Data[] | ErrorValue {
  const keys = isArray(container) ? undefined : Object.keys(container);
  const members = membersOf(container);
  if (!frame.spend(members.length)) return TOO_MANY_STEPS;
  const results: Data[] = [];
  for (let index = 0; index < members.length; index++) {
    const result = withItem(frame, members[index], keys ? keys[index] : index, visit);
    if (isError(result)) return result;
    if (frame.isSpent) return TOO_MANY_STEPS;
    results.push(result);
  }
  return results;
}

/** The key or index under which `container` itself holds what a descent looks for. */
export function matchOf(container: Container, wanted: string | number): string | number | undefined {
  if (typeof wanted === "number") return isArray(container) ? resolveIndex(wanted, container.length) : undefined;
  return !isArray(container) && Object.hasOwn(container, wanted) ? wanted : undefined;
}

/** A container's own match comes before those inside it. With nothing wanted, every member matches. */
export function descend(base: Data, wanted: string | number | undefined, frame: Frame): Value {
  const found: Data[] = [];
  const search = (value: Data, depth: number): ErrorValue | undefined => {
    if (!isContainer(value)) return undefined;
    if (depth >= LIMITS.valueDepth) return TOO_DEEP;
    const members = membersOf(value);
    if (!frame.spend(members.length)) return TOO_MANY_STEPS;
    const match = wanted === undefined ? undefined : matchOf(value, wanted);
    if (match !== undefined) found.push((value as Record<string | number, Data>)[match]);
    for (const member of members) {
      if (wanted === undefined) found.push(member);
      const error = search(member, depth + 1);
      if (error) return error;
    }
    return undefined;
  };
  return search(base, 0) ?? found;
}
