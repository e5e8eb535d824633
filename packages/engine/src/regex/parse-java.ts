import { type Anchor, endsLine, lastLineEnd, lineEnd, lineStart, textEnd, textStart, wordBoundary } from "./anchors.ts";
import { ANY, CharSet } from "./char-set.ts";
import { loneLetter, sameLetter } from "./letter-case.ts";
import { shorthandSet } from "./named-sets.ts";
import { parseClass } from "./parse-class.ts";
import { parseEscape } from "./parse-escape.ts";
import { LINE_BREAK, parseRepeat, startsQuantifier } from "./parse-repeat.ts";
import { checkDepth, PatternError } from "./pattern-error.ts";
import { codeOf, END, Scanner } from "./scanner.ts";
import { combine, type ParsedPattern, type Tree, widthOf } from "./tree.ts";

const DOTS = {
  any: new CharSet((code) => !endsLine(code, "any")),
  unix: new CharSet((code) => !endsLine(code, "unix")),
};

/** Reads the syntax of java.util.regex. With `strictEnd`, `$` does not match before a final line break. */
export function parseJava(source: string, strictEnd = false): ParsedPattern {
  return new JavaParser(source, strictEnd).parse();
}

class JavaParser {
  readonly #scanner: Scanner;
  readonly #strictEnd: boolean;
  readonly #names = new Map<string, number>();
  readonly #referenced = new Set<number>();
  readonly #closedGroups = new Set<number>();
  /** Groups in a repeat whose rounds can be empty. What they hold afterwards depends on Java's optimiser. */
  readonly #unsettledGroups = new Set<number>();
  #groups = 0;
  #depth = 0;

  constructor(source: string, strictEnd: boolean) {
    this.#scanner = new Scanner(source);
    this.#strictEnd = strictEnd;
  }

  parse(): ParsedPattern {
    const tree = this.#choice();
    if (this.#scanner.peek() !== END) throw new PatternError("unmatched )", this.#scanner.index);
    return { tree, referenced: this.#referenced };
  }

  // choice: sequence ("|" sequence)*
  #choice(): Tree {
    const parts = [this.#sequence()];
    while (this.#scanner.accept("|")) parts.push(this.#sequence());
    return combine("choice", parts);
  }

  // sequence: (atom quantifier?)*
  #sequence(): Tree {
    const scanner = this.#scanner;
    const parts: Tree[] = [];
    let letters: number[] = [];
    const endText = (): void => {
      for (const code of letters) parts.push(this.#letter(code, letters.length === 1));
      letters = [];
    };
    for (let token = scanner.peek(); token !== END && token !== "|" && token !== ")"; token = scanner.peek()) {
      // Before the group can change the flags.
      if (token === "(") endText();
      const groupsBefore = this.#groups;
      const atom = this.#atom();
      if (atom === undefined) continue;
      const repeated = startsQuantifier(scanner.peek());
      if (typeof atom === "number" && !repeated) {
        letters.push(atom);
        continue;
      }
      endText();
      const tree = typeof atom === "number" ? this.#letter(atom, true) : atom;
      if (repeated && scanner.peek() !== "?" && widthOf(tree).min === 0) {
        for (let group = groupsBefore + 1; group <= this.#groups; group++) this.#unsettledGroups.add(group);
      }
      parts.push(repeated ? parseRepeat(scanner, tree) : tree);
    }
    endText();
    return { kind: "sequence", parts };
  }

  #letter(code: number, alone: boolean): Tree {
    const { folding } = this.#scanner;
    if (folding === "none") return { kind: "literal", code };
    return { kind: "set", set: (alone ? loneLetter : sameLetter)(code, folding) };
  }

  /** A number is a literal character. A group that only sets flags gives nothing. */
  #atom(): Tree | number | undefined {
    const scanner = this.#scanner;
    const { index, flags, lines } = scanner;
    const token = scanner.takeRaw();
    switch (token) {
      case "(":
        return this.#group(index);
      case "[":
        return { kind: "set", set: parseClass(scanner, index, this.#depth + 1) };
      case "\\":
        return this.#escape(index);
      case ".":
        return { kind: "set", set: flags.has("s") ? ANY : DOTS[lines] };
      case "^":
        return anchored(flags.has("m") ? lineStart(lines) : textStart);
      case "$":
        if (flags.has("m")) return anchored(lineEnd(lines));
        return anchored(this.#strictEnd ? textEnd : lastLineEnd(lines));
    }
    if (startsQuantifier(token)) throw new PatternError(`${token} with nothing to repeat`, index);
    return codeOf(token);
  }

  #escape(index: number): Tree | number {
    const scanner = this.#scanner;
    const tree = scanner.attempt(() => this.#escapeOutsideClass(scanner.takeRaw(), index));
    if (tree) return tree;
    const meaning = parseEscape(scanner, index);
    return typeof meaning === "number" ? meaning : { kind: "set", set: meaning };
  }

  #escapeOutsideClass(letter: string, index: number): Tree | undefined {
    const scanner = this.#scanner;
    switch (letter) {
      case "A":
      case "G":
        return anchored(textStart);
      case "z":
        return anchored(textEnd);
      case "Z":
        return anchored(lastLineEnd(scanner.lines));
      case "b":
      case "B":
        if (scanner.peek() === "{" && scanner.peekRaw(1) === "g") {
          throw new PatternError("unsupported grapheme boundary \\b{g}", index);
        }
        return anchored(wordBoundary(shorthandSet("w", scanner.flags.has("U"))!, letter === "b"));
      case "R":
        return LINE_BREAK;
      case "X":
        throw new PatternError("unsupported grapheme cluster \\X", index);
      case "k": {
        const group = scanner.accept("<") ? this.#names.get(this.#name(index)) : undefined;
        if (group === undefined) throw new PatternError("\\k without the <name> of an earlier group", index);
        return this.#reference(group, index);
      }
    }
    return /^[1-9]$/.test(letter) ? this.#reference(this.#groupNumber(letter), index) : undefined;
  }

  /** Further digits belong to the number only while a group of that number has been opened. */
  #groupNumber(firstDigit: string): number {
    const scanner = this.#scanner;
    let digits = firstDigit;
    while (/^\d$/.test(scanner.peek()) && Number(digits + scanner.peek()) <= this.#groups) digits += scanner.take();
    return Number(digits);
  }

  #reference(group: number, index: number): Tree {
    if (!this.#closedGroups.has(group)) {
      throw new PatternError(`unsupported backreference before the end of group ${group}`, index);
    }
    if (this.#unsettledGroups.has(group)) {
      throw new PatternError("unsupported backreference into a repeat of something that can be empty", index);
    }
    this.#referenced.add(group);
    return { kind: "reference", group, folding: this.#scanner.folding };
  }

  // name: letter (letter | digit)* ">"
  #name(index: number): string {
    const name = this.#scanner.takeWhile(/[a-zA-Z0-9]/);
    if (!/^[a-zA-Z]/.test(name) || !this.#scanner.accept(">")) throw new PatternError("invalid group name", index);
    return name;
  }

  // group: "(" ("?" ("=" | "!" | ">" | "<=" | "<!" | "<" name | flags ":"))? choice ")" | "(?" flags ")"
  #group(index: number): Tree | undefined {
    const scanner = this.#scanner;
    const outerFlags = scanner.flags;
    const body = (): Tree => {
      checkDepth(++this.#depth, index);
      const tree = this.#choice();
      if (!scanner.accept(")")) throw new PatternError("unclosed group", index);
      this.#depth--;
      scanner.flags = outerFlags;
      return tree;
    };
    if (!scanner.accept("?")) return this.#capture(body);
    if (scanner.accept("=")) return { kind: "ahead", wanted: true, body: body() };
    if (scanner.accept("!")) return { kind: "ahead", wanted: false, body: body() };
    if (scanner.accept(">")) return { kind: "atomic", body: body() };
    if (scanner.accept("<")) {
      if (scanner.accept("=")) return lookbehind(true, body(), index);
      if (scanner.accept("!")) return lookbehind(false, body(), index);
      const name = this.#name(index);
      if (this.#names.has(name)) throw new PatternError("second group of the same name", index);
      this.#names.set(name, this.#groups + 1);
      return this.#capture(body);
    }
    this.#flags(true);
    if (scanner.accept("-")) this.#flags(false);
    if (scanner.accept(":")) return body();
    if (scanner.accept(")")) return undefined;
    if (scanner.peek() === "c") throw new PatternError("unsupported canonical equivalence (?c)", index);
    throw new PatternError(`unknown flag or kind of group "${scanner.peek()}"`, scanner.index);
  }

  #capture(parseBody: () => Tree): Tree {
    const group = ++this.#groups;
    const body = parseBody();
    this.#closedGroups.add(group);
    return { kind: "capture", group, body };
  }

  #flags(on: boolean): void {
    const scanner = this.#scanner;
    const flags = new Set(scanner.flags);
    scanner.flags = flags;
    while (/^[idmsuxU]$/.test(scanner.peek())) {
      for (const flag of scanner.take().replace("U", "Uu")) {
        if (on) flags.add(flag);
        else flags.delete(flag);
      }
    }
  }
}

function anchored(anchor: Anchor): Tree {
  return { kind: "anchor", anchor };
}

function lookbehind(wanted: boolean, body: Tree, index: number): Tree {
  if (widthOf(body).max === Infinity) throw new PatternError("unsupported lookbehind of unlimited length", index);
  return { kind: "behind", wanted, body };
}
