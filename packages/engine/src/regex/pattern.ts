import { textEnd } from "./anchors.ts";
import { runProgram } from "./matcher.ts";
import type { MatchBudget } from "./meter.ts";
import { parseJava } from "./parse-java.ts";
import { checkLength } from "./pattern-error.ts";
import { buildProgram } from "./program.ts";

export type { MatchBudget } from "./meter.ts";
export { PatternError } from "./pattern-error.ts";

export interface Pattern {
  /** `undefined`: out of time. */
  matches(text: string, budget: MatchBudget): boolean | undefined;
}

const MOST_CACHED_PATTERNS = 256;
/** Instructions and characters of source, over all cached patterns. */
const MOST_CACHED_WEIGHT = 200_000;

const cache = new Map<string, Pattern>();
let cachedWeight = 0;

/** A pattern in the syntax of java.util.regex that must match the whole text. Throws a `PatternError`. */
export function compilePattern(source: string, budget?: MatchBudget): Pattern {
  checkLength(source);
  const cached = cache.get(source);
  if (cached) return cached;
  if (!budget) return compileAndCache(source);
  if (budget.matchMsLeft <= 0) return postponed(source);
  const start = performance.now();
  try {
    return compileAndCache(source);
  } finally {
    budget.matchMsLeft -= performance.now() - start;
  }
}

function compileAndCache(source: string): Pattern {
  const { tree, referenced } = parseJava(source);
  const program = buildProgram({
    tree: { kind: "sequence", parts: [tree, { kind: "anchor", anchor: textEnd }] },
    referenced,
  });
  const pattern: Pattern = { matches: (text, budget) => runProgram(program, text, budget) };
  const weight = program.instructions.length + source.length;
  if (cache.size === MOST_CACHED_PATTERNS || cachedWeight + weight > MOST_CACHED_WEIGHT) {
    cache.clear();
    cachedWeight = 0;
  }
  cache.set(source, pattern);
  cachedWeight += weight;
  return pattern;
}

/** With no time left, even compiling has to wait for a budget that has some. */
function postponed(source: string): Pattern {
  return {
    matches: (text, budget) =>
      budget.matchMsLeft > 0 ? compilePattern(source, budget).matches(text, budget) : undefined,
  };
}
