import type { Diagnostic as Mark } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { Diagnostic } from "@geosapl/language";
import { button, element, note } from "../dom.ts";

export type Severity = "error" | "warning";
export type Reveal = (file: string, line: number, column?: number) => void;

export function offsetAt(text: Text, line: number, column: number): number {
  const { from, to } = text.line(Math.min(Math.max(line, 1), text.lines));
  return Math.min(from + column - 1, to);
}

/** The underline in the editor. Its length is that of the excerpt's carets. */
export function toMark(text: Text, severity: Severity, { line, column, excerpt, message, hint }: Diagnostic): Mark {
  const from = offsetAt(text, line, column);
  const length = /\^+$/.exec(excerpt ?? "")?.[0].length ?? 0;
  const to = Math.min(from + length, text.lineAt(from).to);
  return { from, to, severity, message: hint === undefined ? message : `${message}: ${hint}` };
}

/** With `reveal`, its place is a link. */
export function problemNote(severity: Severity, problem: Diagnostic, reveal?: Reveal): HTMLElement {
  const { file, line, column, message, hint } = problem;
  const place = `${file}:${line}:${column}`;
  return note(
    severity,
    element("strong", "", severity === "error" ? "Error" : "Warning"),
    " in ",
    reveal ? button("link", () => reveal(file, line, column), place) : place,
    element("p", "", message),
    hint !== undefined && element("p", "", `Hint: ${hint}`),
  );
}
