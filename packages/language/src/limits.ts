/** Limits on one document. docs/language.md lists them for users. */
export const DOCUMENT_LIMITS = {
  bytes: 2 * 1024 * 1024,
  /** Levels of brackets, prefix operators and subtemplates. */
  nesting: 500,
  /** Characters in a number. */
  numberLength: 1000,
} as const;
