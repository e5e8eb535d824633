import { compilePattern, messageOf } from "@geosapl/engine";
import { atNumber, enclosed, number, value, wholeNumber } from "./parse-value.ts";
import type { TestCursor } from "./test-cursor.ts";
import type { CallPattern, Matcher, TextMatcher } from "./tree.ts";

export const ANY: Matcher = { kind: "any" };

/** functionCall: name arguments? */
export function functionCall(cursor: TestCursor): CallPattern {
  const name = cursor.separated(".", () => word(cursor)).join(".");
  return { name, args: cursor.at("(") ? enclosed(cursor, "(", ")", () => valueMatcher(cursor)) : [] };
}

/** attributeCall: (valueMatcher '.')? '<' name arguments? '>' */
export function attributeCall(cursor: TestCursor): CallPattern {
  const entity = cursor.at("<") ? undefined : valueMatcher(cursor);
  if (entity) cursor.expect(".");
  cursor.expect("<");
  const call = functionCall(cursor);
  cursor.expect(">");
  return entity ? { ...call, entity } : call;
}

function word(cursor: TestCursor): string {
  const { kind, text } = cursor.peek();
  const isWord = cursor.atName() || (kind === "symbol" && /^\w/.test(text));
  return isWord ? cursor.next().text : cursor.failExpecting("a name");
}

/** valueMatcher: 'any' | 'matching' nodeMatcher | value */
function valueMatcher(cursor: TestCursor): Matcher {
  if (cursor.accept("any")) return ANY;
  return cursor.accept("matching") ? nodeMatcher(cursor) : { kind: "equal", value: value(cursor) };
}

/** nodeMatcher: 'null' | 'text' textMatcher? | 'number' number? | 'boolean' boolean? | ('array' | 'object') where? */
export function nodeMatcher(cursor: TestCursor): Matcher {
  const type = cursor.expectOneOf("a type", ["null", "text", "number", "boolean", "array", "object"]);
  switch (type) {
    case "null":
      return { kind: "scalar", type };
    case "text":
      if (cursor.peek().kind === "string") return { kind: "scalar", type, value: cursor.next().text };
      return textMatcher(cursor) ?? { kind: "scalar", type: cursor.accept("null") ? "null" : type };
    case "number":
      return { kind: "scalar", type, value: atNumber(cursor) ? number(cursor) : undefined };
    case "boolean":
      return { kind: "scalar", type, value: cursor.at("true") || cursor.at("false") ? value(cursor) : undefined };
    case "array":
      return { kind: type, items: cursor.accept("where") ? enclosed(cursor, "[", "]", () => nodeMatcher(cursor)) : [] };
    case "object":
      return { kind: type, members: cursor.accept("where") ? members(cursor) : [] };
  }
}

/** members: '{' string 'is' nodeMatcher ('and' string 'is' nodeMatcher)* '}' */
function members(cursor: TestCursor): [string, Matcher][] {
  const member = (): [string, Matcher] => {
    const key = cursor.expectString("a key").text;
    cursor.expect("is");
    return [key, nodeMatcher(cursor)];
  };
  cursor.expect("{");
  const all = cursor.nested(() => cursor.separated("and", member));
  if (!cursor.accept("}")) cursor.failExpecting("'and' or '}'");
  return all;
}

function textMatcher(cursor: TestCursor): TextMatcher | undefined {
  const text = (): string => cursor.expectString("a text").text;
  const part = (kind: "starting" | "ending" | "containing"): TextMatcher => ({
    kind,
    part: text(),
    anyCase: cursor.acceptWords("case-insensitive"),
  });

  for (const kind of ["empty", "blank"] as const) {
    if (cursor.accept(kind)) return { kind, orNull: false };
    if (cursor.acceptWords(`null-or-${kind}`)) return { kind, orNull: true };
  }
  if (cursor.acceptWords("starting with")) return part("starting");
  if (cursor.acceptWords("ending with")) return part("ending");
  if (cursor.acceptWords("with length")) return { kind: "length", length: wholeNumber(cursor, "a length") };
  if (cursor.acceptWords("with regex")) return { kind: "regex", part: regex(cursor) };
  if (cursor.acceptWords("containing stream")) {
    const parts = cursor.separated(",", text);
    cursor.expectWords("in order");
    return { kind: "inOrder", parts };
  }
  if (cursor.accept("containing")) return part("containing");
  if (!cursor.acceptWords("equal to")) return undefined;
  const whole = text();
  const how = cursor.expectOneOf("how to compare", ["case-insensitive", "with compressed whitespace"]);
  return how === "case-insensitive"
    ? { kind: "same", part: whole, anyCase: true }
    : { kind: "compressed", part: whole };
}

function regex(cursor: TestCursor): string {
  const token = cursor.expectString("a regular expression");
  try {
    compilePattern(token.text);
  } catch (cause) {
    cursor.fail(token, messageOf(cause));
  }
  return token.text;
}
