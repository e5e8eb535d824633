// The door through which callers' and libraries' objects become values. Everything behind it sees plain JSON.
import { LIMITS } from "../limits.ts";
import { canonicalInteger } from "./number.ts";
import { type Data, ErrorValue, isError, type Json, messageOf, setKey, type Value } from "./value.ts";

/**
 * Reads the top level of a foreign value much as JSON.stringify would: a Date is its ISO text, a function is
 * undefined. What JSON would lose in silence (NaN, a Map) is an error. The members of a container are still foreign.
 */
export function admitShallow(value: unknown): Value {
  switch (typeof value) {
    case "string":
    case "boolean":
      return value;
    case "number":
      return Number.isFinite(value) ? value : new ErrorValue(`${value} is not a JSON number`);
    case "bigint":
      return canonicalInteger(value);
    case "object":
      return value === null || isPlain(value) ? (value as Json) : admitInstance(value);
    default:
      return undefined;
  }
}

/** Surely an object of keys and values. Asking for its prototype would cost a third of a whole decision. */
export function isOrdinary(value: object): boolean {
  return value.constructor === Object && (value as { toJSON?: unknown }).toJSON === undefined;
}

function isPlain(value: object): boolean {
  if (Array.isArray(value) || isOrdinary(value)) return true;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function admitInstance(value: object): Value {
  if (isError(value)) return value;
  const type = Object.prototype.toString.call(value).slice(8, -1);
  if (type === "Date" && Number.isNaN((value as Date).getTime())) return new ErrorValue("an invalid Date");
  if ("toJSON" in value && typeof value.toJSON === "function") {
    const json: unknown = (value as { toJSON(): unknown }).toJSON();
    return typeof json === "object" ? (json as Json) : admitShallow(json);
  }
  return type === "Object" ? (value as Json) : new ErrorValue(`an object of type ${type} is not JSON`);
}

interface Allowance {
  values: number;
}

/** The value itself if it is plain JSON throughout, else a copy that is, or an error. */
export function admit(value: unknown): Value {
  if (typeof value !== "object") return admitShallow(value);
  return isJson(value, 0, { values: LIMITS.valueCount }) ? (value as Json) : copyValue(value);
}

function isJson(value: unknown, depth: number, allowance: Allowance): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value !== "object") return typeof value === "string" || typeof value === "boolean";
  if (value === null) return true;
  if (depth >= LIMITS.valueDepth) return false;
  if (Array.isArray(value)) {
    if ((allowance.values -= value.length) < 0) return false;
    for (let index = 0; index < value.length; index++) {
      const item: unknown = value[index];
      if (!Number.isFinite(item) && !isJson(item, depth + 1, allowance)) return false;
    }
    return true;
  }
  if (!isPlain(value)) return false;
  for (const key in value) {
    // Spelled so, V8 makes the test for an own key free.
    if (--allowance.values < 0 || !Object.prototype.hasOwnProperty.call(value, key)) return false;
    const member = (value as Record<string, unknown>)[key];
    if (typeof member !== "string" && !isJson(member, depth + 1, allowance)) return false;
  }
  return true;
}

/** A copy in plain JSON that shares nothing with the original, or an error. */
export function copyValue(value: unknown): Value {
  return attemptCopy(value, (fault) => {
    throw new Error(fault.message);
  });
}

/** Like `copyValue`, but a member that is not JSON stays as an error, to fail only those who read it. Still foreign. */
export function copyForeign(value: unknown): unknown {
  return attemptCopy(value, (fault) => fault);
}

function attemptCopy(root: unknown, onFault: (fault: ErrorValue) => ErrorValue): Value {
  let valuesLeft: number = LIMITS.valueCount;

  const spend = (values: number): void => {
    if ((valuesLeft -= values) < 0) throw new Error(`the data holds more than ${LIMITS.valueCount} values`);
  };

  const copy = (foreign: unknown, depth: number): Value => {
    const value = admitShallow(foreign);
    if (typeof value !== "object" || value === null) return value;
    if (isError(value)) return onFault(value);
    if (depth >= LIMITS.valueDepth) {
      throw new Error(`the data is circular, or nested deeper than ${LIMITS.valueDepth} levels`);
    }
    if (Array.isArray(value)) {
      spend(value.length);
      const items = new Array<Value>(value.length);
      for (let index = 0; index < value.length; index++) items[index] = copy(value[index], depth + 1) ?? null;
      return items as Data[];
    }
    const keys = Object.keys(value);
    spend(keys.length);
    const object: Record<string, Value> = {};
    for (const key of keys) {
      const member = copy((value as Record<string, unknown>)[key], depth + 1);
      if (member !== undefined) setKey(object, key, member);
    }
    return object as Json;
  };

  try {
    return copy(root, 0);
  } catch (cause) {
    return new ErrorValue(messageOf(cause));
  }
}
