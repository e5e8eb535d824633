import { refuse } from "./diagnostic.ts";
import { DOCUMENT_LIMITS } from "./limits.ts";
import type { Source, Span } from "./source.ts";

export interface Token extends Span {
  /** Keywords and punctuation are symbols. A `quotedName` stood in backticks. */
  readonly kind: "symbol" | "name" | "quotedName" | "number" | "string" | "end";
  /** For a string its content, with escapes resolved. */
  readonly text: string;
}

/** The words that are never names. Those of combining algorithms, and `where`, are names that the parser knows. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  `import as set policy permit deny suspend var schema enforced obligation advice transform
   true false null undefined in has any all each for`.split(/\s+/),
);

const SPACE_OR_COMMENT = /[ \t\r\n]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const NAME = /[a-zA-Z_$][\w$]*/y;
const QUOTED_NAME = /`[a-zA-Z_$][\w$]*`/y;
const NUMBER = /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const PUNCTUATION = /\|[-|<]|::|&&|[=!<>]=|=~|\.\.|\/(?!\*)|[-|^&<>+*%!@#.,:;=()[\]{}?]/y;
const STRING_PART = /[^"\\]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
// These make code read differently from how it runs.
const REORDERING = /[\u202A-\u202E\u2066-\u2069]/;

export function tokenize(source: Source): Token[] {
  checkText(source);
  const { text } = source;
  const tokens: Token[] = [];
  let offset = text.startsWith("\uFEFF") ? 1 : 0;
  while (offset < text.length) {
    const skipped = matchEnd(SPACE_OR_COMMENT, text, offset);
    if (skipped > offset) {
      offset = skipped;
    } else {
      const token = readToken(source, offset);
      tokens.push(token);
      offset = token.end;
    }
  }
  const end = tokens.at(-1)?.end ?? 0;
  tokens.push({ kind: "end", text: "", start: end, end });
  return tokens;
}

function checkText(source: Source): void {
  if (Buffer.byteLength(source.text) > DOCUMENT_LIMITS.bytes) {
    const message = `the document is larger than ${DOCUMENT_LIMITS.bytes / 2 ** 20} MiB`;
    refuse(source, { start: 0, end: 1 }, { code: "LIMIT", message, hint: "keep large shapes in the fences folder" });
  }
  const start = source.text.search(REORDERING);
  if (start >= 0) {
    const message = `the invisible character ${codePointAt(source.text, start)} changes the direction of text`;
    fail(source, start, 1, message, "remove it; in a string, write it as a \\u escape");
  }
}

/** Where a match at `offset` ends; `offset` itself if there is none. */
function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

function readToken(source: Source, start: number): Token {
  const { text } = source;
  if (text[start] === '"') return readString(source, start);

  let end = matchEnd(NAME, text, start);
  if (end > start) {
    const word = text.slice(start, end);
    return { kind: KEYWORDS.has(word) ? "symbol" : "name", text: word, start, end };
  }
  end = matchEnd(PUNCTUATION, text, start);
  if (end > start) return { kind: "symbol", text: text.slice(start, end), start, end };
  end = matchEnd(NUMBER, text, start);
  if (end > start) {
    const digits = text.slice(start, end);
    if (/^0\d/.test(digits)) fail(source, start, digits.length, "a number cannot start with 0");
    return { kind: "number", text: digits, start, end };
  }
  end = matchEnd(QUOTED_NAME, text, start);
  if (end > start) return { kind: "quotedName", text: text.slice(start + 1, end - 1), start, end };
  return failOnCharacter(source, start);
}

function readString(source: Source, start: number): Token {
  const { text } = source;
  let offset = start + 1;
  for (let next = matchEnd(STRING_PART, text, offset); next > offset; next = matchEnd(STRING_PART, text, offset)) {
    offset = next;
  }
  if (offset >= text.length) fail(source, start, 1, "this string is never closed");
  if (text[offset] === "\\") fail(source, offset, 2, "unknown escape in a string", "for a backslash, write \\\\");
  const content = text.slice(start + 1, offset).replace(/\\u[\da-fA-F]{4}|\\.|\r\n/g, resolveEscape);
  return { kind: "string", text: content, start, end: offset + 1 };
}

// A raw line break means the same however the file was saved.
function resolveEscape(escape: string): string {
  return escape === "\r\n" ? "\n" : (JSON.parse(`"${escape}"`) as string);
}

function failOnCharacter(source: Source, start: number): never {
  const character = source.text[start]!;
  if (source.text.startsWith("```", start)) {
    fail(source, start, 3, "found a Markdown code fence", "remove the lines of backticks, and any text outside them");
  }
  if (character === "/") fail(source, start, 2, "this comment is never closed");
  const shown = /[!-~]/.test(character) ? character : codePointAt(source.text, start);
  let hint: string | undefined;
  if (/['‘’“”„]/.test(character)) hint = 'strings stand in straight double quotes: "text"';
  else if (character === "`") hint = 'backticks hold one name; for any other key write ["the key"]';
  else if (/\s/.test(character)) hint = "replace it with an ordinary space";
  return fail(source, start, 1, `unexpected character ${shown}`, hint);
}

function codePointAt(text: string, offset: number): string {
  return `U+${text.codePointAt(offset)!.toString(16).toUpperCase().padStart(4, "0")}`;
}

function fail(source: Source, start: number, length: number, message: string, hint?: string): never {
  refuse(source, { start, end: start + length }, { code: "SYNTAX", message, hint });
}
