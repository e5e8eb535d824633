import { readNumber } from "@geosapl/language";
import { admit } from "./admit.ts";
import { checkJsonSize } from "./json-size.ts";
import { type Data, isArray, isError, type Json, messageOf, setKey } from "./value.ts";

const MAY_HOLD_LARGE_INTEGER = /(?<![\d.])\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/**
 * JSON.parse with exact integers and the limits on values. Only text that is no JSON gives a SyntaxError. Its errors
 * never quote the text, which may be secret.
 */
export function parseJson(text: string): Json {
  checkJsonSize(text);
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (cause) {
    const offset = /at position (\d+)/.exec(messageOf(cause))?.[1];
    // eslint-disable-next-line preserve-caught-error -- the cause quotes the text
    throw new SyntaxError(
      offset === undefined ? "not valid JSON" : `not valid JSON at character ${Number(offset) + 1}`,
    );
  }
  const value = admit(parsed);
  if (isError(value)) throw new Error(value.message);
  if (!MAY_HOLD_LARGE_INTEGER.test(text)) return value as Json;

  // Node 20 does not show a reviver the digits, so parse again with the long numbers in quotes.
  const quoted = text.replace(STRING_OR_NUMBER, (token) =>
    token[0] === '"' || token.length < 16 ? token : `"${token}"`,
  );
  return withExactIntegers(value as Json, JSON.parse(quoted) as Json);
}

function withExactIntegers(value: Json, quoted: Json): Json {
  if (typeof value === "number") return typeof quoted === "string" ? (readNumber(quoted) ?? value) : value;
  if (typeof value !== "object" || value === null) return value;
  const members = value as Record<string, Json>;
  for (const key of Object.keys(members)) {
    setKey(members, key, withExactIntegers(members[key]!, (quoted as Record<string, Json>)[key]!));
  }
  return value;
}

/** JSON.stringify that writes a bigint as its digits. */
export function stringifyJson(value: unknown, indent = 0): string {
  try {
    return JSON.stringify(value ?? null, null, indent);
  } catch (cause) {
    if (!(cause instanceof TypeError)) throw cause;
    return write(value as Data, " ".repeat(indent), indent > 0 ? "\n" : "");
  }
}

function write(value: Data, indent: string, lineStart: string): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value ?? null);
  const inner = lineStart + indent;
  const colon = indent === "" ? ":" : ": ";
  const members = isArray(value)
    ? value.map((item) => write(item, indent, inner))
    : Object.entries<Data>(value)
        .filter(([, member]) => member !== undefined)
        .map(([key, member]) => JSON.stringify(key) + colon + write(member, indent, inner));
  const content = members.length === 0 ? "" : inner + members.join(`,${inner}`) + lineStart;
  return isArray(value) ? `[${content}]` : `{${content}}`;
}

/** A value as text: a string is itself, and anything else is written as JSON. */
export function toText(value: Data): string {
  if (typeof value === "string") return value;
  return value === undefined ? "undefined" : stringifyJson(value);
}
