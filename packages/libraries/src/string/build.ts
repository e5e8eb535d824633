// Whatever can make a text longer works out the length before it builds the text.
import { describeType, type JsonArray, LIMITS } from "@geosapl/engine";
import { placesOf } from "./search.ts";

/** The most repetitions, and the longest padded text. */
export const MAX_COUNT = 10_000;

export function checkLength(length: number): void {
  if (length > LIMITS.textLength) throw new Error(`the text would be longer than ${LIMITS.textLength} characters`);
}

export function bounded(text: string): string {
  checkLength(text.length);
  return text;
}

export function join(items: JsonArray, delimiter: string): string {
  let length = -delimiter.length;
  const texts = items.map((item, index) => {
    if (typeof item !== "string") throw new Error(`item ${index}: expected a string, got ${describeType(item)}`);
    length += delimiter.length + item.length;
    return item;
  });
  checkLength(length);
  return texts.join(delimiter);
}

export function replace(text: string, target: string, replacement: string, most: number): string {
  if (target === "") throw new Error("the target is empty");
  const kept: string[] = [];
  let from = 0;
  for (const at of placesOf(text, target)) {
    if (at < from) continue;
    kept.push(text.slice(from, at));
    from = at + target.length;
    checkLength(from + kept.length * (replacement.length - target.length));
    if (kept.length === most) break;
  }
  kept.push(text.slice(from));
  return join(kept, replacement);
}

export function repeat(text: string, count: number): string {
  if (count < 0 || count > MAX_COUNT) throw new Error(`the count must be from 0 to ${MAX_COUNT}`);
  checkLength(text.length * count);
  return text.repeat(count);
}

/** What a text lacks to reach a length. */
export function padding(text: string, length: number, character: string): string {
  if (character.length !== 1) throw new Error("the padding must be exactly one character (one UTF-16 unit)");
  if (length <= text.length) return "";
  if (length > MAX_COUNT) throw new Error(`the length must be at most ${MAX_COUNT}`);
  return character.repeat(length - text.length);
}

export function reverse(text: string): string {
  const bytes = Buffer.alloc(text.length * 2);
  let end = bytes.length;
  for (let at = 0; at < text.length; at++) {
    const isPair = text.codePointAt(at)! > 0xffff;
    end -= isPair ? 4 : 2;
    bytes.writeUInt16LE(text.charCodeAt(at), end);
    if (isPair) bytes.writeUInt16LE(text.charCodeAt(++at), end + 2);
  }
  return bytes.toString("utf16le");
}

export function substring(text: string, start: number, end: number): string {
  if (start < 0 || start > text.length) throw new Error(`the start must be from 0 to ${text.length}`);
  if (end < start || end > text.length) throw new Error(`the end must be from ${start} to ${text.length}`);
  return text.slice(start, end);
}
