import { type CharSet, complement } from "./char-set.ts";
import { propertySet, shorthandSet } from "./named-sets.ts";
import { PatternError } from "./pattern-error.ts";
import { codeOf, END, isQuoted, type Scanner } from "./scanner.ts";

const CONTROLS = new Map(Object.entries({ a: 0x07, e: 0x1b, f: 0x0c, n: 0x0a, r: 0x0d, t: 0x09 }));
const HEX = /[0-9a-fA-F]/;
const OCTAL = /[0-7]/;

/** What follows the backslash at `index`, if it means the same inside a class as outside: a code point or a set. */
export function parseEscape(scanner: Scanner, index: number): number | CharSet {
  const letter = scanner.takeRaw();
  switch (letter) {
    case END:
      throw new PatternError("backslash with nothing after it", index);
    case "0":
      return octal(scanner, index);
    case "x":
      return hexadecimal(scanner, index);
    case "u":
      return utf16(scanner, index);
    case "c":
      return control(scanner, index);
    case "p":
      return property(scanner, index);
    case "P":
      return complement(property(scanner, index));
    case "N":
      throw new PatternError("unsupported character name \\N{…}", index);
  }
  if (!/^[a-zA-Z0-9]$/.test(letter)) return codeOf(letter);
  const meaning = CONTROLS.get(letter) ?? shorthandSet(letter, scanner.flags.has("U"));
  if (meaning === undefined) throw new PatternError(`invalid escape \\${letter}`, index);
  return meaning;
}

// \0n, \0nn, or \0mnn with m up to 3
function octal(scanner: Scanner, index: number): number {
  const digits = scanner.takeWhile(OCTAL, scanner.peek() <= "3" ? 3 : 2);
  if (!digits) throw new PatternError("invalid octal escape", index);
  return parseInt(digits, 8);
}

// \xhh or \x{h…}
function hexadecimal(scanner: Scanner, index: number): number {
  const braced = scanner.accept("{");
  const digits = scanner.takeWhile(HEX, braced ? Infinity : 2);
  const code = parseInt(digits, 16);
  if (code <= 0x10ffff && (braced ? scanner.accept("}") : digits.length === 2)) return code;
  throw new PatternError("invalid hexadecimal escape", index);
}

// \uhhhh, where two that form a surrogate pair are one character
function utf16(scanner: Scanner, index: number): number {
  const unit = (): number => {
    const digits = scanner.takeWhile(HEX, 4);
    if (digits.length < 4) throw new PatternError("invalid Unicode escape", index);
    return parseInt(digits, 16);
  };
  const first = unit();
  const pair = (): number | undefined => {
    if (!scanner.accept("\\") || !scanner.accept("u")) return undefined;
    const code = String.fromCharCode(first, unit()).codePointAt(0)!;
    return code > 0xffff ? code : undefined;
  };
  return scanner.attempt(pair) ?? first;
}

// \cX
function control(scanner: Scanner, index: number): number {
  const token = scanner.take();
  if (token === END || isQuoted(token)) throw new PatternError("invalid control escape", index);
  return codeOf(token) ^ 64;
}

// \pL or \p{name}
function property(scanner: Scanner, index: number): CharSet {
  const braced = scanner.accept("{");
  let name = braced ? "" : scanner.take();
  while (braced && scanner.peekRaw() !== "}" && scanner.peekRaw() !== END) name += scanner.takeRaw();
  if (braced && !scanner.accept("}")) throw new PatternError("unclosed \\p{", index);
  const set = propertySet(name, scanner.flags.has("U"), scanner.flags.has("i"));
  if (set) return set;
  const fault = /^(?:In|blk=|block=)/.test(name) ? "unsupported Unicode block" : "unknown character property";
  throw new PatternError(`${fault} \\p{${name.slice(0, 60)}}`, index);
}
