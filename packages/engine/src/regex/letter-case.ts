import { CharSet, unitsOf } from "./char-set.ts";

/** Which letters match their other case. */
export type Folding = "none" | "ascii" | "unicode";

const UNICODE_STEPS = 20;
const CAPITAL_I_WITH_DOT = 0x130;

/** The one code point that stands for all cases of a letter. */
export function fold(code: number, folding: Folding): number {
  if (folding === "none" || (folding === "ascii" && code > 127)) return code;
  return lower(upper(code));
}

/** A letter that stands next to other literal text. */
export function sameLetter(letter: number, folding: Folding): CharSet {
  const folded = fold(letter, folding);
  return new CharSet((code) => fold(code, folding) === folded, UNICODE_STEPS);
}

/** A letter alone or in a class. There, Java does not fold one that has no capital of its own, such as ß. */
export function loneLetter(letter: number, folding: Folding): CharSet {
  const exact = folding === "none" || upper(letter) === fold(letter, "unicode");
  return exact ? new CharSet((code) => code === letter, 1) : sameLetter(letter, folding);
}

export function letterRange(first: number, last: number, folding: Folding): CharSet {
  const inside = (code: number): boolean => code >= first && code <= last;
  if (folding === "none") return new CharSet(inside, 1);
  const folds = (code: number): boolean => folding === "unicode" || code < 128;
  return new CharSet(
    (code) => inside(code) || (folds(code) && (inside(upper(code)) || inside(fold(code, folding)))),
    UNICODE_STEPS,
  );
}

// Java maps one character to one. JavaScript maps some to several, which `upper` and `lower` undo.

function upper(code: number): number {
  if (code < 128) return code >= 0x61 && code <= 0x7a ? code - 32 : code;
  // Greek small letters with an iota below.
  if (code >= 0x1f80 && code <= 0x1faf) return code | 8;
  if (code === 0x1fb3 || code === 0x1fc3 || code === 0x1ff3) return code + 9;
  return onlyCode(String.fromCodePoint(code).toUpperCase()) ?? code;
}

function lower(code: number): number {
  if (code < 128) return code >= 0x41 && code <= 0x5a ? code + 32 : code;
  if (code === CAPITAL_I_WITH_DOT) return 0x69;
  return onlyCode(String.fromCodePoint(code).toLowerCase()) ?? code;
}

function onlyCode(text: string): number | undefined {
  const code = text.codePointAt(0)!;
  return text.length === unitsOf(code) ? code : undefined;
}
