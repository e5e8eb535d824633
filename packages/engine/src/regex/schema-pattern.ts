import { compilePattern, type Pattern } from "./pattern.ts";

/** JSON Schema's `pattern` keyword: a search anywhere in the text. */
export function compileSchemaPattern(source: string): Pattern {
  return compilePattern(`[^]*(?:${source})[^]*`);
}
