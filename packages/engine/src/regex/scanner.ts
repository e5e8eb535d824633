import { endsLine, type Lines } from "./anchors.ts";
import type { Folding } from "./letter-case.ts";
import { PatternError } from "./pattern-error.ts";

/** Put before a character from `\Q…\E`, so that it equals no piece of syntax. */
const QUOTED = "\\Q";
const BLANK = /^[ \t-\r]$/;

export const END = "";

/** The character of a token, quoted or not. */
export function codeOf(token: string): number {
  return token.codePointAt(isQuoted(token) ? QUOTED.length : 0)!;
}

export function isQuoted(token: string): boolean {
  return token.startsWith(QUOTED);
}

/** Reads a Java pattern a character at a time. It resolves `\Q…\E`, and under `(?x)` skips blanks and comments. */
export class Scanner {
  /** The letters of the flags in force. */
  flags: ReadonlySet<string> = new Set();
  readonly #tokens: string[] = [];
  readonly #indexes: number[] = [];
  #at = 0;

  constructor(source: string) {
    for (const { 0: piece, index } of source.matchAll(/\\Q[^]*?(?:\\E|$)|\\?[^]/gu)) {
      const quoting = piece.startsWith(QUOTED);
      let at = index + (quoting ? QUOTED.length : 0);
      for (const char of quoting ? piece.slice(QUOTED.length).replace(/\\E$/, "") : piece) {
        this.#tokens.push(quoting ? QUOTED + char : char);
        this.#indexes.push(at);
        at += char.length;
      }
    }
    this.#indexes.push(source.length);
  }

  /** Where the next token stands in the pattern. */
  get index(): number {
    return this.#indexes[this.#at]!;
  }

  get lines(): Lines {
    return this.flags.has("d") ? "unix" : "any";
  }

  get folding(): Folding {
    if (!this.flags.has("i")) return "none";
    return this.flags.has("u") ? "unicode" : "ascii";
  }

  /** A token as written, blanks and comments included. */
  peekRaw(ahead = 0): string {
    return this.#tokens[this.#at + ahead] ?? END;
  }

  takeRaw(): string {
    const token = this.peekRaw();
    if (token !== END) this.#at++;
    return token;
  }

  peek(): string {
    while (this.isIgnored(this.peekRaw())) {
      if (this.takeRaw() === "#") this.#skipComment();
    }
    return this.peekRaw();
  }

  take(): string {
    this.peek();
    return this.takeRaw();
  }

  /** Takes the next token if it is the given one. */
  accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.takeRaw();
    return true;
  }

  /** Takes up to `most` tokens, for as long as they fit `allowed`. */
  takeWhile(allowed: RegExp, most = Infinity): string {
    let taken = "";
    while (taken.length < most && this.peek().length === 1 && allowed.test(this.peek())) taken += this.take();
    return taken;
  }

  /** Runs `read`, and goes back to where it started if that finds nothing. */
  attempt<T>(read: () => T | undefined): T | undefined {
    const start = this.#at;
    const found = read();
    if (found === undefined) this.#at = start;
    return found;
  }

  isIgnored(token: string): boolean {
    return this.flags.has("x") && (token === "#" || BLANK.test(token));
  }

  #skipComment(): void {
    for (let token = this.peekRaw(); token !== END && token !== "\0"; token = this.peekRaw()) {
      if (isQuoted(token)) throw new PatternError("unsupported \\Q in a comment", this.index);
      if (endsLine(codeOf(token), this.lines)) return;
      this.#at++;
    }
  }
}
