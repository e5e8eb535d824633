import { positionAt, type Source } from "@geosapl/language";
import type { Finding } from "./finding.ts";

const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/g;
const DIRECTIVE = /^\/[/*]\s*lint-ignore\b([^]*?)(?:--[^]*|\*\/)?$/;

/** One name after `lint-ignore`: a rule, or a fence as `fences.NAME`. */
export interface Ignore {
  readonly name: string;
  /** Of the comment. */
  readonly place: Pick<Finding, "file" | "line" | "column">;
  /** The comment's own line, or the next if it has its line to itself. */
  readonly coveredLine: number;
}

export function ignoresIn(source: Source): Ignore[] {
  return [...source.text.matchAll(STRING_OR_COMMENT)].flatMap(({ 0: comment, index }) => {
    const names = DIRECTIVE.exec(comment)?.[1];
    if (names === undefined) return [];
    const { line, column, lineText } = positionAt(source, index);
    const coveredLine = lineText.trim() === comment.trim() ? line + 1 : line;
    const place = { file: source.file, line, column };
    return names.split(",").map((name) => ({ name: name.trim(), place, coveredLine }));
  });
}
