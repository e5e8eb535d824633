import type { ConditionCoverage, DocumentCoverage, ElementCoverage } from "./collector.ts";

export interface Branch {
  /** Reads after "never": true, false, applied, abstained. */
  readonly name: string;
  readonly taken: number;
}

/** What starts on one line of a document. */
export interface LineCoverage {
  readonly line: number;
  readonly lastLine: number;
  readonly hits: number;
  readonly branches: readonly Branch[];
}

export function conditionBranches(condition: ConditionCoverage): Branch[] {
  return [
    { name: "true", taken: condition.true },
    { name: "false", taken: condition.false },
  ];
}

/** A policy applies or abstains. One without conditions cannot abstain, and a set has only its target's branches. */
function outcomeBranches({ kind, conditions, applied, abstained }: ElementCoverage): Branch[] {
  if (kind === "set") return [];
  const applies = { name: "applied", taken: applied };
  return conditions.length === 0 ? [applies] : [applies, { name: "abstained", taken: abstained }];
}

/** The lines where a set, policy or condition starts, in order. */
export function linesOf({ elements }: DocumentCoverage): LineCoverage[] {
  const lines = new Map<number, LineCoverage>();
  const add = (next: LineCoverage): void => {
    const { lastLine = 0, hits = 0, branches = [] } = lines.get(next.line) ?? {};
    lines.set(next.line, {
      line: next.line,
      lastLine: Math.max(lastLine, next.lastLine),
      hits: Math.max(hits, next.hits),
      branches: [...branches, ...next.branches],
    });
  };
  for (const element of elements) {
    add({ line: element.line, lastLine: element.line, hits: element.evaluated, branches: outcomeBranches(element) });
    for (const condition of element.conditions) {
      const { line, lastLine } = condition;
      add({ line, lastLine, hits: condition.true + condition.false, branches: conditionBranches(condition) });
    }
  }
  return [...lines.values()].sort((a, b) => a.line - b.line);
}

/** What the tests leave untried on a line, such as "never false". */
export function gapOf({ hits, branches }: LineCoverage): string | undefined {
  const missed = new Set(branches.filter(({ taken }) => taken === 0).map(({ name }) => `never ${name}`));
  if (missed.size > 0) return [...missed].join(", ");
  return hits === 0 ? "never evaluated" : undefined;
}
