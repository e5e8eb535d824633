import { compareNumbers } from "./number.ts";
import { type Data, getKey, isArray, isNumber, type JsonObject } from "./value.ts";

/** Deep equality. Numbers compare by value, and the order of keys does not matter. `work` is charged for each member. */
export function equals(left: Data, right: Data, work?: { stepsLeft: number }): boolean {
  if (left === right) return true;
  if (typeof left !== "object" || typeof right !== "object") {
    return typeof left !== typeof right && isNumber(left) && isNumber(right) && compareNumbers(left, right) === 0;
  }
  if (left === null || right === null) return false;
  if (isArray(left) || isArray(right)) {
    if (!isArray(left) || !isArray(right) || left.length !== right.length) return false;
    for (let index = 0; index < left.length; index++) {
      if (work) work.stepsLeft--;
      if (!equals(left[index], right[index], work)) return false;
    }
    return true;
  }
  const keys = Object.keys(left);
  const { length } = Object.keys(right);
  if (work) work.stepsLeft -= Math.max(keys.length, length);
  return keys.length === length && keys.every((key) => equals(left[key], getKey(right, key), work));
}

const knownHashes = new WeakMap<object, number>();

/** Containers with fewer values are hashed again sooner than looked up. */
const WORTH_REMEMBERING = 16;
let valuesHashed = 0;

/** Equal values have equal hashes. A large `stable` container is walked only once. */
export function hashOf(value: Data, stable: boolean): number {
  valuesHashed++;
  if (typeof value === "string") return hashText(value);
  if (isNumber(value)) return hashNumber(Number(value));
  if (typeof value !== "object" || value === null) return value === true ? 1 : 2;

  let hash = knownHashes.get(value);
  if (hash !== undefined) return hash;
  const before = valuesHashed;
  hash = isArray(value) ? hashItems(value, stable) : hashMembers(value, stable);
  if (stable && valuesHashed - before >= WORTH_REMEMBERING) knownHashes.set(value, hash);
  return hash;
}

export function mixHashes(first: number, second: number): number {
  const mixed = Math.imul(first ^ second, 0x01000193);
  return mixed ^ (mixed >>> 15);
}

function hashItems(items: readonly Data[], stable: boolean): number {
  let hash = 3;
  for (const item of items) hash = mixHashes(hash, hashOf(item, stable));
  return hash;
}

function hashMembers(object: JsonObject, stable: boolean): number {
  let hash = 4;
  for (const key of Object.keys(object)) hash = (hash + mixHashes(hashText(key), hashOf(object[key], stable))) | 0;
  return hash;
}

function hashText(text: string): number {
  let hash = 5;
  for (let index = 0; index < text.length; index++) hash = mixHashes(hash, text.charCodeAt(index));
  return hash;
}

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function hashNumber(value: number): number {
  double[0] = value + 0;
  return mixHashes(mixHashes(6, halves[0]!), halves[1]!);
}
