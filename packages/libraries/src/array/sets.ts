import { type Data, equals, type JsonArray } from "@geosapl/engine";
import { ValueSet } from "./value-set.ts";

export function distinct(items: JsonArray): Data[] {
  const seen = new ValueSet();
  return items.filter((item) => seen.add(item));
}

export function isSet(items: JsonArray): boolean {
  const seen = new ValueSet();
  return items.every((item) => seen.add(item));
}

export function difference(items: JsonArray, excluded: JsonArray): Data[] {
  const seen = new ValueSet(excluded);
  return items.filter((item) => seen.add(item));
}

export function intersect([first = [], ...others]: readonly JsonArray[]): Data[] {
  return others.reduce<Data[]>((common, other) => common.filter(memberOf(other)), distinct(first));
}

export function memberOf(items: JsonArray): (value: Data) => boolean {
  const members = new ValueSet(items);
  return (value) => members.has(value);
}

export function containsInOrder(items: JsonArray, wanted: JsonArray): boolean {
  let found = 0;
  for (const item of items) if (found < wanted.length && equals(item, wanted[found])) found++;
  return found === wanted.length;
}
