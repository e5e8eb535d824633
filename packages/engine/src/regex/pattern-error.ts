/** A pattern that is malformed, too large, or uses a construct that is not supported. */
export class PatternError extends Error {
  override readonly name = "PatternError";

  constructor(fault: string, index: number) {
    super(`${fault} at index ${index} of the pattern`);
  }
}

/** docs/language.md lists these for users. */
export const PATTERN_LIMITS = {
  /** UTF-16 units. */
  length: 20_000,
  /** Levels of groups and classes. */
  depth: 100,
  /** Parts of the pattern, with every counted repeat written out. */
  size: 100_000,
  /** `\p{…}` in a schema's pattern, for each of which the runtime builds a large table. */
  schemaProperties: 100,
} as const;

export function checkLength(source: string): void {
  const { length } = PATTERN_LIMITS;
  if (source.length > length) throw new PatternError(`more than ${length} characters`, length);
}

export function checkDepth(depth: number, index: number): void {
  if (depth > PATTERN_LIMITS.depth) throw new PatternError(`nesting deeper than ${PATTERN_LIMITS.depth} levels`, index);
}
