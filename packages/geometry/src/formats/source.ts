import { GeometryError } from "../error.ts";

/** Limits on one text. Those of GEOMETRY_LIMITS hold for what is read from it. */
export const FORMAT_LIMITS = {
  /** UTF-16 code units, which for ASCII are bytes. */
  characters: 256 * 1024 * 1024,
  /** Levels of XML elements inside each other. */
  xmlNesting: 200,
  /** XML elements that are held at once. */
  xmlElements: 8_000_000,
  /** Of one XML element. */
  xmlAttributes: 1000,
  /** Such as `&amp;`. The parser keeps a piece of string for each. */
  xmlEntities: 16_000_000,
} as const;

export type Warn = (message: string) => void;

/** A place in a text. Its line and column are counted only when a message needs them. */
export interface Place {
  readonly source: string;
  readonly offset: number;
}

export function checkSource(text: unknown): void {
  if (typeof text !== "string") throw new GeometryError("expected a string");
  if (text.length > FORMAT_LIMITS.characters) {
    throw new GeometryError(`the text has more than ${FORMAT_LIMITS.characters} characters`);
  }
}

export function fault({ source, offset }: Place, message: string): GeometryError {
  let line = 1;
  let lineStart = source.startsWith("\uFEFF") ? 1 : 0;
  for (let index = 0; index < offset; index++) {
    const character = source[index];
    if (character === "\n" || (character === "\r" && source[index + 1] !== "\n")) {
      line++;
      lineStart = index + 1;
    }
  }
  const isInsideLineBreak = source[offset] === "\n" && source[offset - 1] === "\r";
  const column = Math.max(offset - lineStart - Number(isInsideLineBreak), 0) + 1;
  return new GeometryError(`line ${line}, column ${column}: ${message}`, { line, column });
}

/** Runs `action`, and gives a place to a GeometryError that has none. */
export function at<T>(place: Place, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw cause instanceof GeometryError && cause.line === undefined ? fault(place, cause.message) : cause;
  }
}

/** Gathers warnings, so that a file with a thousand overlays gives one. */
export class Warnings {
  readonly #seen = new Map<string, { first: Place; count: number }>();

  add(place: Place, message: string): void {
    const seen = this.#seen.get(message);
    if (seen) seen.count++;
    else this.#seen.set(message, { first: place, count: 1 });
  }

  report(warn: Warn | undefined): void {
    for (const [message, { first, count }] of this.#seen) {
      warn?.(fault(first, count > 1 ? `${message} (${count} times)` : message).message);
    }
  }
}
