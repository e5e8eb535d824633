import { type Data, isArray, isObject, type JsonObject } from "@geosapl/engine";
import { readUrl } from "../net/origin.ts";
import { scalarText } from "./headers.ts";

// In every spelling that some server reads as a step up: escaped, after a backslash, or before a path parameter.
const STEPS_UP = /(?:^|[/\\]|%2f|%5c)(?:\.|%2e){2}(?:$|[/\\;]|%2f|%5c)/i;
// A URL parser drops tabs and line breaks, and reads a backslash as a slash.
const NOT_IN_PATH = /[?#\\\p{Cc}]/u;

/** The URL of a request. Only `baseUrl` has a say in its origin. */
export function readAddress({ baseUrl, path, urlParameters }: JsonObject, constant: Data): URL {
  // SAPL drops undefined from an array, and ["staff", subject.id] must not ask for all staff.
  const written = isObject(constant) ? constant.path : undefined;
  if (isArray(written) && isArray(path) && path.length < written.length)
    throw new Error("a segment of path is undefined");
  if (typeof baseUrl !== "string") throw new Error("baseUrl must be given, as a string");
  const url = readUrl(baseUrl, "baseUrl");
  const below = readPath(path);
  if (below !== "") url.pathname = `${url.pathname.replace(/\/$/, "")}/${below.replace(/^\//, "")}`;
  url.search = [url.search.slice(1), ...readQuery(urlParameters)].filter((part) => part !== "").join("&");
  return url;
}

function readPath(path: Data): string {
  if (path === undefined) return "";
  const text = isArray(path) ? path.map(encodeSegment).join("/") : path;
  if (typeof text !== "string") throw new Error("path must be a string or an array of segments");
  if (STEPS_UP.test(text)) throw new Error('path must not hold ".."');
  if (NOT_IN_PATH.test(text)) {
    throw new Error("path must not hold ?, #, \\ or control characters: use urlParameters, or an array of segments");
  }
  return text;
}

function encodeSegment(segment: Data): string {
  const text = scalarText(segment, "a segment of path");
  if (text === "" || text === ".") throw new Error('a segment of path must not be empty or "."');
  return encodeURIComponent(text);
}

function readQuery(parameters: Data): string[] {
  if (parameters === undefined) return [];
  if (!isObject(parameters)) throw new Error("urlParameters must be an object");
  return Object.entries(parameters).flatMap(([name, values]) =>
    (isArray(values) ? values : [values]).map(
      (value) => `${encodeURIComponent(name)}=${encodeURIComponent(scalarText(value, "a value in urlParameters"))}`,
    ),
  );
}
