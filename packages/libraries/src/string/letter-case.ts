import { foldCase } from "@geosapl/engine";

/** Compares one character with one, so "ß" is not "SS". */
export function equalsIgnoreCase(first: string, second: string): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) {
    const left = first.codePointAt(at)!;
    const right = second.codePointAt(at)!;
    if (left !== right && foldCase(left, "unicode") !== foldCase(right, "unicode")) return false;
    if (left > 0xffff) at++;
  }
  return true;
}
