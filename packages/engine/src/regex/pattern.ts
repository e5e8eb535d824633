export class PatternError extends Error {}

/** Shared by all matches of one evaluation. */
export interface MatchBudget {
  matchMsLeft: number;
}

export interface Pattern {
  /** `undefined`: out of time. */
  matches(text: string, budget: MatchBudget): boolean | undefined;
}

/** Provisional: native syntax, with no bound on time. */
export function compilePattern(source: string, budget?: MatchBudget): Pattern {
  if (budget && budget.matchMsLeft <= 0) return { matches: () => undefined };
  try {
    const native = new RegExp(`^(?:${new RegExp(source, "u").source})$`, "u");
    return { matches: (text) => native.test(text) };
  } catch (cause) {
    throw new PatternError(String(cause));
  }
}
