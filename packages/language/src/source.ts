/** A text and the name that diagnostics give it. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

/** Offsets into a source's text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly lineText: string;
}

const lineStarts = new WeakMap<Source, number[]>();

export function positionAt(source: Source, offset: number): Position {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
    lineStarts.set(source, starts);
  }
  let low = 0;
  let high = starts.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (starts[middle]! <= offset) low = middle;
    else high = middle;
  }
  const start = starts[low]!;
  const lineText = source.text.slice(start, starts[low + 1]).replace(/\r?\n?$/, "");
  return { line: low + 1, column: offset - start + 1, lineText };
}

const CREDENTIAL =
  /((?:password|passwd|secret|token|authorization|api[-_]?key)\w{0,20}"?\s{0,20}[:=]\s{0,20}")([^"\\]*(?:\\.[^"\\]*)*)/gi;
const URL_PASSWORD = /(:\/\/[^\s"/:@]{0,200}:)([^\s"/@]{1,200})(?=@)/g;

/** Stars out credentials that were written into a policy, keeping every column where it is. */
export function maskCredentials(text: string): string {
  const mask = (_: string, before: string, credential: string): string => before + "*".repeat(credential.length);
  return text.replace(CREDENTIAL, mask).replace(URL_PASSWORD, mask);
}
