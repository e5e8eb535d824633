import type { PolicyTrace, Verdict } from "@geosapl/engine";

const MOST_LINES = 5;

/** Why the documents voted as they did: first those that should have given `wanted`, then those that decided. */
export function because(documents: readonly PolicyTrace[], actual: Verdict, wanted?: Verdict): string {
  const all = documents.flatMap((document) => (document.policies.length > 0 ? document.policies : [document]));
  const missed = all.filter(({ rule, decision }) => rule.toUpperCase() === wanted && decision !== wanted);
  const deciding = all.filter(({ decision }) => decision === actual || decision === "INDETERMINATE");
  const relevant = [...new Set([...missed.sort((first, second) => held(second) - held(first)), ...deciding])];
  const lines = (relevant.length > 0 ? relevant : all).map(describe);
  const surplus = lines.length - MOST_LINES;
  return [...lines.slice(0, MOST_LINES), ...(surplus > 0 ? [`and ${surplus} more`] : [])].join("\n");
}

function held({ conditions }: PolicyTrace): number {
  return conditions.filter(({ result }) => result === "true").length;
}

function describe({ kind, name, file, line, decision, error, conditions }: PolicyTrace): string {
  const label = `${kind} "${name}"`;
  const stopper =
    conditions.find(({ result }) => result === "false") ?? conditions.find(({ result }) => result === "unknown");
  if (stopper) {
    const result = stopper.error === undefined ? "is false" : `is an error: ${stopper.error}`;
    return `${file}:${stopper.line}: in ${label}, ${stopper.text} ${result}`;
  }
  if (error !== undefined) return `${file}:${line}: ${label} failed: ${error}`;
  const reason =
    conditions.length === 0 ? "it has no condition" : `${conditions.map(({ text }) => text).join("; ")} is true`;
  return `${file}:${conditions[0]?.line ?? line}: ${label} votes ${decision}: ${reason}`;
}
