import { maskCredentials, positionAt, type Source, type Span } from "./source.ts";

export type DiagnosticCode =
  | "SYNTAX"
  | "LIMIT"
  | "UNKNOWN_NAME"
  | "ARGUMENT_COUNT"
  | "DUPLICATE_NAME"
  | "INVALID_EXPRESSION"
  | "INVALID_CONFIG"
  | "INVALID_FENCE"
  | "INVALID_BUNDLE"
  | "UNREADABLE";

export interface Problem {
  readonly code: DiagnosticCode;
  readonly message: string;
  /** What to try. */
  readonly hint?: string | undefined;
}

/** A problem and its place. One that concerns a whole file stands at line 1, column 1. */
export interface Diagnostic extends Problem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The line, and under it carets that mark the place. */
  readonly excerpt?: string;
}

export function diagnose(source: Source, span: Span, problem: Problem): Diagnostic {
  const { line, column, lineText } = positionAt(source, span.start);
  const excerpt = markedLine(maskCredentials(lineText), column - 1, span.end - span.start);
  return { ...problem, file: source.file, line, column, excerpt };
}

export function diagnoseFile(file: string, problem: Problem): Diagnostic {
  return { ...problem, file, line: 1, column: 1 };
}

const EXCERPT_REACH = 100;

function markedLine(lineText: string, offset: number, length: number): string {
  const from = Math.max(0, offset - EXCERPT_REACH);
  const to = offset + EXCERPT_REACH;
  const before = (from > 0 ? "…" : "") + printable(lineText.slice(from, offset));
  const rest = printable(lineText.slice(offset, to));
  const carets = "^".repeat(Math.max(1, Math.min(length, rest.length)));
  return `${before}${rest}${to < lineText.length ? "…" : ""}\n${before.replace(/[^\t]/gu, " ")}${carets}`;
}

/** Replaces the characters that could steer a terminal or reorder its text. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Bidi_Control}]/gu, "\uFFFD");
}

export function formatDiagnostic({ file, line, column, message, excerpt, hint }: Diagnostic): string {
  const lines = [printable(`${file}:${line}:${column}: ${message}`)];
  if (excerpt !== undefined) {
    const [text = "", carets = ""] = excerpt.split("\n");
    lines.push(`  ${line} | ${text}`, `  ${" ".repeat(String(line).length)} | ${carets}`);
  }
  if (hint !== undefined) lines.push(`  hint: ${printable(hint)}`);
  return lines.join("\n");
}

/** Documents, configuration or fences cannot be loaded. The message shows every diagnostic. */
export class PolicyError extends Error {
  override readonly name = "PolicyError";
  /** The code of the first diagnostic. */
  readonly code: DiagnosticCode;

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
    this.code = diagnostics[0]?.code ?? "SYNTAX";
  }
}

export function refuse(source: Source, span: Span, problem: Problem): never {
  throw new PolicyError([diagnose(source, span, problem)]);
}
