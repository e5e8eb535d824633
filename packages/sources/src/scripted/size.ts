import { type Data, isArray, isObject } from "@geosapl/engine";

/** As in \u0000. */
const MOST_BYTES_PER_UNIT = 6;
const MOST_BYTES_PER_NUMBER = 25;

/** No less than the value's size as JSON. Writing each payload out to measure it would halve the speed of a replay. */
export function mostBytesOf(value: Data): number {
  if (typeof value === "string") return MOST_BYTES_PER_UNIT * value.length + 2;
  if (typeof value === "bigint") return String(value).length;
  if (isArray(value)) return value.reduce<number>((sum, item) => sum + mostBytesOf(item) + 1, 2);
  if (!isObject(value)) return MOST_BYTES_PER_NUMBER;
  let sum = 2;
  for (const key in value) sum += mostBytesOf(key) + mostBytesOf(value[key]) + 2;
  return sum;
}
