import { type Data, ErrorValue, type Json, type JsonObject, setKey, type Value } from "@geosapl/engine";
import { NUMBER_RANGE_HINT, readNumber } from "@geosapl/language";
import type { TestCursor } from "./test-cursor.ts";

const CONSTANTS = { true: true, false: false, null: null, undefined: undefined };

/** value: object | array | number | string | 'true' | 'false' | 'null' | 'undefined' */
export function value(cursor: TestCursor): Data {
  if (cursor.at("{")) return object(cursor);
  if (cursor.at("[")) return array(cursor);
  if (atNumber(cursor)) return number(cursor);
  if (cursor.peek().kind === "string") return cursor.next().text;
  return CONSTANTS[cursor.acceptOneOf(["true", "false", "null", "undefined"]) ?? cursor.failExpecting("a JSON value")];
}

/** valueOrError: value | 'error' ('(' string ')')? */
export function valueOrError(cursor: TestCursor): Value {
  if (!cursor.accept("error")) return value(cursor);
  if (!cursor.accept("(")) return new ErrorValue("the mock gives an error");
  const { text } = cursor.expectString("a message");
  cursor.expect(")");
  return new ErrorValue(text);
}

/** object: '{' (string ':' value (',' string ':' value)*)? '}' */
export function object(cursor: TestCursor): JsonObject {
  const members: Record<string, Json> = {};
  enclosed(cursor, "{", "}", () => {
    const key = cursor.expectString("a key").text;
    cursor.expect(":");
    const member = value(cursor);
    if (member !== undefined) setKey(members, key, member);
  });
  return members;
}

function array(cursor: TestCursor): Json {
  return enclosed(cursor, "[", "]", () => value(cursor)).filter((item) => item !== undefined);
}

/** open (item (',' item)*)? close */
export function enclosed<T>(cursor: TestCursor, open: string, close: string, item: () => T): T[] {
  cursor.expect(open);
  const items = cursor.at(close) ? [] : cursor.nested(() => cursor.separated(",", item));
  if (!cursor.accept(close)) cursor.failExpecting(`',' or '${close}'`);
  return items;
}

export function atNumber(cursor: TestCursor): boolean {
  return cursor.peek(cursor.at("-") || cursor.at("+") ? 1 : 0).kind === "number";
}

export function number(cursor: TestCursor): number | bigint {
  const sign = !cursor.accept("+") && cursor.accept("-") ? "-" : "";
  const token = cursor.next();
  return readNumber(sign + token.text) ?? cursor.fail(token, "this number is out of range", NUMBER_RANGE_HINT, "LIMIT");
}

export function wholeNumber(cursor: TestCursor, what: string): number {
  const { kind, text } = cursor.peek();
  if (kind !== "number" || !/^\d{1,9}$/.test(text)) cursor.failExpecting(what, "write a whole number in digits");
  return Number(cursor.next().text);
}
