import { createRequire } from "node:module";
import { copyValue, isError, type Json, messageOf, parseJson } from "@geosapl/engine";
import { type Diagnostic, diagnoseFile, PolicyError, positionAt, type Problem, type Source } from "@geosapl/language";
import type * as Jsonc from "jsonc-parser";
import { CODE_FENCE, nameJsonMistake } from "./json-mistakes.ts";

export type JsonPath = readonly (string | number)[];

/** Settings, and the means to point at a place in them. No diagnostic quotes the text, which may hold secrets. */
export interface JsonFile {
  readonly value: Json;
  /** Points at the deepest part of `path` that exists. */
  diagnose(path: JsonPath, problem: Problem): Diagnostic;
}

// Loaded only to say where a fault is.
const jsonc = (): typeof Jsonc => createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const STRING_OR_COMMENT = new RegExp(String.raw`${STRING}|(?:\/\/|#)[^\r\n]*|\/\*[^]*?(?:\*\/|$)`, "g");
const STRING_OR_LAST_COMMA = new RegExp(String.raw`${STRING}|,(?=\s*[\]}])`, "g");
const STRING_OR_BRACE = new RegExp(String.raw`(${STRING})(\s*:)?|[{}]`, "g");
const STRAY = { what: "text outside quotes", hint: "a value is a number, true, false, null, or text in double quotes" };

/** Reads JSON that may have comments and trailing commas. Throws a PolicyError. */
export function parseJsonFile({ file, text: written }: Source): JsonFile {
  const source = { file, text: written.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank) };
  const value = parseJsonSource(source, "INVALID_CONFIG");
  refuseRepeatedKeys(source);
  return { value, diagnose: (path, problem) => at(source, offsetOf(source.text, path), problem) };
}

/** Settings that a program gave as an object. Throws a PolicyError. */
export function givenJson(file: string, given: unknown): JsonFile {
  const value = copyValue(given);
  if (isError(value)) throw new PolicyError([diagnoseFile(file, { code: "INVALID_CONFIG", message: value.message })]);
  return { value: value ?? null, diagnose: (_path, problem) => diagnoseFile(file, problem) };
}

/** Reads strict JSON, or throws a PolicyError that gives the place. */
export function parseJsonSource(source: Source, code: Problem["code"]): Json {
  try {
    return parseJson(source.text);
  } catch (cause) {
    const fault = cause instanceof SyntaxError ? firstJsonFault(source.text) : undefined;
    const message = fault ? `not valid JSON: ${fault.what}` : messageOf(cause);
    throw new PolicyError([
      at(source, fault?.offset ?? 0, { code, message, ...(fault?.hint && { hint: fault.hint }) }),
    ]);
  }
}

/** Keeps a string, and every offset. A comment that is never closed stays, to be refused. */
function blank(token: string): string {
  const stays = token.startsWith('"') || (token.startsWith("/*") && !token.endsWith("*/", Math.max(4, token.length)));
  return stays ? token : token.replace(/[^\r\n]/g, " ");
}

interface JsonFault {
  readonly what: string;
  readonly hint?: string;
  readonly offset: number;
}

export function firstJsonFault(text: string): JsonFault | undefined {
  if (text.trim() === "") return { what: "the file is empty", offset: 0 };
  // Words may stand before it, which would be the first fault.
  const fenced = /^[^{["]*?(?=```)/.exec(text.slice(0, 4096));
  if (fenced) return { what: `found ${CODE_FENCE.what}`, hint: CODE_FENCE.hint, offset: fenced[0].length };
  const { visit, printParseErrorCode } = jsonc();
  let fault: JsonFault | undefined;
  const onError = (code: Jsonc.ParseErrorCode, offset: number): never => {
    const words = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
    const mistake = nameJsonMistake(text.slice(offset)) ?? (words === "Invalid Symbol" ? STRAY : undefined);
    fault = mistake ? { ...mistake, what: `found ${mistake.what}`, offset } : { what: words.toLowerCase(), offset };
    throw new Error(words);
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // Thrown above to stop at the first fault, or by nesting too deep to search.
  }
  return fault;
}

/** JSON.parse would keep the last and drop the others in silence. */
function refuseRepeatedKeys(source: Source): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: quoted, 2: colon, index } of source.text.matchAll(STRING_OR_BRACE)) {
    if (token === "{") open.push(new Set());
    else if (token === "}") open.pop();
    else if (quoted !== undefined && colon !== undefined) {
      const keys = open.at(-1)!;
      const key = JSON.parse(quoted) as string;
      if (keys.has(key)) {
        throw new PolicyError([
          at(source, index, { code: "INVALID_CONFIG", message: `the key ${quoted} stands twice` }),
        ]);
      }
      keys.add(key);
    }
  }
}

function offsetOf(text: string, path: JsonPath): number {
  const { parseTree, findNodeAtLocation } = jsonc();
  const root = parseTree(text);
  for (let length = path.length; root && length > 0; length--) {
    const node = findNodeAtLocation(root, path.slice(0, length));
    if (node) return node.parent?.type === "property" ? node.parent.offset : node.offset;
  }
  return 0;
}

function at(source: Source, offset: number, problem: Problem): Diagnostic {
  const { line, column } = positionAt(source, offset);
  return { ...problem, file: source.file, line, column };
}
