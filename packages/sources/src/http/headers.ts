import { type Data, isArray, isNumber, isObject } from "@geosapl/engine";
import type { Headers } from "../net/requests.ts";

/** RFC 9110 §5.6.2. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
// These would send the request to another site, or break its framing.
const RESERVED = /^(?:host|content-length|transfer-encoding|connection|keep-alive|upgrade|expect)$/i;
const NOT_PRINTABLE = /[^ -~]+/g;

/** Checks and encodes headers, and puts their names in lower case. No error quotes a name or value. */
export function readHeaders(headers: Data): Headers {
  if (headers === undefined) return {};
  if (!isObject(headers)) throw new Error("headers must be an object");
  const entries = Object.entries(headers).map(([name, value]): [string, string | string[]] => {
    if (!TOKEN.test(name)) throw new Error("a name in headers has a character that HTTP does not allow");
    if (RESERVED.test(name)) throw new Error(`headers must not set ${name}`);
    return [name.toLowerCase(), isArray(value) ? value.map(encodeValue) : encodeValue(value)];
  });
  return Object.fromEntries(entries);
}

function encodeValue(value: Data): string {
  return scalarText(value, "a value in headers").replace(NOT_PRINTABLE, encodeURIComponent);
}

export function scalarText(value: Data, place: string): string {
  if (typeof value === "string" || typeof value === "boolean" || isNumber(value)) return String(value);
  throw new Error(`${place} must be a string, a number, true or false`);
}
