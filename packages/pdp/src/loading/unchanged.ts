// What is prepared from a file or a value is found by its identity. So one that is read again gives way to the old one.
import { type Data, getKey, identical, isObject, type Json } from "@geosapl/engine";

export function keepBytes(before: Uint8Array | undefined, now: Uint8Array): Uint8Array {
  return before && Buffer.compare(before, now) === 0 ? before : now;
}

/** The new value, with each member of its objects that has not changed taken from the old one. */
export function keepValue(before: Data, now: Json): Json {
  if (identical(before, now)) return before!;
  if (!isObject(before) || !isObject(now)) return now;
  return Object.fromEntries(Object.entries(now).map(([key, member]) => [key, keepValue(getKey(before, key), member)]));
}
