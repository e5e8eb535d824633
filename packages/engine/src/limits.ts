/** Limits on values and on the work of one evaluation. docs/language.md and docs/limits.md list them for users. */
export const LIMITS = {
  /** Levels of arrays and objects in a value. */
  valueDepth: 500,
  /** Values in one piece of data, nested ones included: room for a fence of two million vertices. */
  valueCount: 10_000_000,
  /** Keys of one object in a JSON text. Past 2^23, V8 sorts all of them again for each further one. */
  objectKeys: 4_000_000,
  /** UTF-16 units in a string that a policy builds. */
  textLength: 16 * 1024 * 1024,
  /** Levels of operators, steps and variables that stand on each other. */
  expressionDepth: 1000,
  /** Items that the loops of one evaluation may visit. */
  loopSteps: 10_000_000,
  /** Time for all regular expressions of one evaluation. */
  matchMs: 250,
  /** Time for the functions that one evaluation calls in loops, and for those that keep time themselves. */
  functionMs: 5000,
  /** Values in the results of pure calls that the streams of one PDP keep, and as many for its documents. */
  rememberedValues: 4_000_000,
} as const;
