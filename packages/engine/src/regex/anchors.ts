import { type CharSet, nativeSet, previousIndex } from "./char-set.ts";
import type { Meter } from "./meter.ts";

/** A test of a place in the text. */
export type Anchor = (text: string, at: number, meter: Meter) => boolean;

/** What ends a line: any of Java's terminators, or under `(?d)` the line feed alone. */
export type Lines = "any" | "unix";

const MARK = nativeSet(String.raw`\p{Mn}`);
const MARK_BASE = nativeSet(String.raw`[\p{L}\p{Nd}]`);

export const textStart: Anchor = (_text, at) => at === 0;
export const textEnd: Anchor = (text, at) => at === text.length;

export function endsLine(code: number, lines: Lines): boolean {
  return code === 0x0a || (lines === "any" && (code === 0x0d || code === 0x85 || code === 0x2028 || code === 0x2029));
}

/** `^` under `(?m)`. No line starts at the end of the text, even an empty one. */
export function lineStart(lines: Lines): Anchor {
  return (text, at) =>
    at < text.length && (at === 0 || (endsLine(text.charCodeAt(at - 1), lines) && !isCrLf(text, at - 1, lines)));
}

/** `$` under `(?m)`. */
export function lineEnd(lines: Lines): Anchor {
  return (text, at) => at === text.length || (endsLine(text.charCodeAt(at), lines) && !isCrLf(text, at - 1, lines));
}

/** `$` and `\Z`: the end of the text, or the place before its final line terminator. */
export function lastLineEnd(lines: Lines): Anchor {
  const atLineEnd = lineEnd(lines);
  return (text, at, meter) => text.length - at <= (isCrLf(text, at, lines) ? 2 : 1) && atLineEnd(text, at, meter);
}

function isCrLf(text: string, at: number, lines: Lines): boolean {
  return lines === "any" && text[at] === "\r" && text[at + 1] === "\n";
}

/** `\b`, or `\B` if not `wanted`. A combining mark on a letter or digit is part of a word. */
export function wordBoundary(word: CharSet, wanted: boolean): Anchor {
  const inWord = (text: string, at: number, meter: Meter): boolean => {
    const code = text.codePointAt(at);
    if (code === undefined) return false;
    return word.admits(code, meter) || (MARK.admits(code, meter) && hasBase(text, at, meter));
  };
  return (text, at, meter) => (inWord(text, previousIndex(text, at), meter) !== inWord(text, at, meter)) === wanted;
}

function hasBase(text: string, markAt: number, meter: Meter): boolean {
  for (let at = previousIndex(text, markAt); at >= 0; at = previousIndex(text, at)) {
    const code = text.codePointAt(at)!;
    if (!MARK.admits(code, meter)) return MARK_BASE.admits(code, meter);
  }
  return false;
}
