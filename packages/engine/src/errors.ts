const CODE = /^[A-Z][A-Z\d_]{1,63}$/;

/** An error that keeps its `code` when it becomes an error value. */
export class CodedError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** The `code` of anything that was thrown or emitted, if it has one in capital letters. */
export function codeOf(cause: unknown): string | undefined {
  const code = typeof cause === "object" && cause !== null && "code" in cause ? cause.code : undefined;
  return typeof code === "string" && CODE.test(code) ? code : undefined;
}
