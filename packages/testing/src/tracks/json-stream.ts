import { nameJsonMistake } from "@geosapl/pdp/internal";
import { quote, type Report } from "./report.ts";
import { type FormatReader, TRACK_LIMITS } from "./track.ts";

/** An object or an array that is being read. */
export interface Container {
  readonly parent: Container | undefined;
  /** Its key in the parent, if that is an object. */
  readonly key: string | undefined;
  /** Undefined for an array. */
  readonly names: string[] | undefined;
  readonly values: unknown[];
  readonly line: number;
}

/** Sees each value as it ends. One for which it returns true is not kept, so that the tree stays small. */
export type TakeValue = (value: unknown, parent: Container | undefined, line: number) => boolean;

export function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
}

export function member(object: unknown, name: string): unknown {
  return isContainer(object) && object.names ? object.values[object.names.indexOf(name)] : undefined;
}

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const BARE = /[^\s,:[\]{}"]*/y;
const WORDS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);

type Expected = "a value" | "a key" | "a colon" | "a comma";

/** Parses one JSON text, or several in a row, piece by piece. */
export class JsonStream implements FormatReader {
  #rest = "";
  #line = 1;
  #open: Container | undefined;
  #expected: Expected = "a value";
  /** Characters of the tokens that are kept, now and when each open container began. */
  #held = 0;
  readonly #heldBefore: number[] = [];

  constructor(
    private readonly report: Report,
    private readonly take: TakeValue,
  ) {}

  write(piece: string): void {
    const text = this.#rest + piece;
    let at = 0;
    while (at < text.length) {
      const char = text[at]!;
      if (char === " " || char === "\t") at++;
      else if (char === "\n") {
        this.#line++;
        at++;
      } else if (this.#punctuation(char)) at++;
      else {
        const end = char === '"' ? endOfString(text, at) : endOfBare(text, at);
        if (end < 0) break;
        this.#token(text.slice(at, Math.max(end, at + 1)));
        at = end;
      }
    }
    this.#rest = text.slice(at);
    if (this.#rest.length > TRACK_LIMITS.characters) throw this.report.tooLong(this.#line, "this value");
  }

  end(): void {
    if (!this.#open) this.write(" ");
    if (this.#open || this.#rest !== "") {
      throw this.report.error(this.#open?.line ?? this.#line, "the file ends inside the JSON value that begins here");
    }
  }

  #punctuation(char: string): boolean {
    const open = this.#open;
    switch (char) {
      case "{":
      case "[":
        if (this.#expected !== "a value") this.#refuse(char);
        if (this.#heldBefore.push(this.#held++) > TRACK_LIMITS.nesting) throw this.report.tooDeep(this.#line);
        this.#open = {
          parent: open,
          key: open?.names?.at(-1),
          names: char === "{" ? [] : undefined,
          values: [],
          line: this.#line,
        };
        this.#expected = char === "{" ? "a key" : "a value";
        return true;
      case "}":
      case "]": {
        // A comma before the bracket does no harm.
        const mayClose = this.#expected === "a comma" || this.#expected === (char === "}" ? "a key" : "a value");
        if (!open || !mayClose || (char === "}") !== (open.names !== undefined)) this.#refuse(char);
        this.#open = open.parent;
        this.#value(open, open.line, this.#heldBefore.pop()!);
        return true;
      }
      case ",":
        if (this.#expected !== "a comma") this.#refuse(char);
        this.#expected = open?.names ? "a key" : "a value";
        return true;
      case ":":
        if (this.#expected !== "a colon") this.#refuse(char);
        this.#expected = "a value";
        return true;
      default:
        // Between texts: the separator of RFC 8142, and the byte-order marks of joined files.
        return !open && (char === "\x1e" || char === "\uFEFF" || char === "\x1a");
    }
  }

  #token(token: string): void {
    const before = this.#held;
    this.#held += token.length;
    if (this.#expected === "a value") {
      this.#value(this.#scalar(token), this.#line, before);
      return;
    }
    if (this.#expected !== "a key" || !token.startsWith('"')) this.#refuse(token);
    this.#open!.names!.push(this.#scalar(token) as string);
    this.#expected = "a colon";
  }

  #scalar(token: string): unknown {
    if (token.startsWith('"')) {
      if (!/[\\\n]/.test(token)) return token.slice(1, -1);
      try {
        return JSON.parse(token);
      } catch {
        throw this.report.error(this.#line, "not valid JSON: a string has a line break or a wrong escape");
      }
    }
    // A long id stays exact as text.
    if (NUMBER.test(token)) return token.length > 15 && /^\d+$/.test(token) ? token : Number(token);
    return WORDS.has(token) ? WORDS.get(token) : this.#refuse(token);
  }

  #value(value: unknown, line: number, heldBefore: number): void {
    const open = this.#open;
    if (this.take(value, open, line) || !open) {
      this.#held = heldBefore;
      if (open?.names) open.values.push(undefined);
    } else open.values.push(value);
    if (this.#held > TRACK_LIMITS.characters) throw this.report.tooLong(open?.line ?? line, "this record");
    this.#expected = open ? "a comma" : "a value";
  }

  #refuse(token: string): never {
    const mistake = nameJsonMistake(this.#expected === "a key" ? `${token}:` : token);
    if (mistake) throw this.report.error(this.#line, `not valid JSON: found ${mistake.what}`, mistake.hint);
    throw this.report.error(this.#line, `not valid JSON: expected ${this.#expected}, found ${quote(token)}`);
  }
}

function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) return at + 1;
    if (code === 0x5c) at++;
  }
  return -1;
}

function endOfBare(text: string, start: number): number {
  BARE.lastIndex = start;
  BARE.test(text);
  return BARE.lastIndex < text.length ? BARE.lastIndex : -1;
}
