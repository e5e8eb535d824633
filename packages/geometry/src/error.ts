/** Geometry that cannot be used. The message says what is wrong and where, and never holds a coordinate. */
export class GeometryError extends Error {
  override readonly name = "GeometryError";
  /** Where the fault lies in a text, counted from 1. The message says so too. */
  declare readonly line?: number;
  declare readonly column?: number;

  constructor(message: string, { line, column }: { readonly line?: number; readonly column?: number } = {}) {
    super(message);
    if (line !== undefined) Object.assign(this, { line, column });
  }
}

/** Puts a place such as "feature 2" before the message of a GeometryError. Any other cause is returned as it is. */
export function placed(cause: unknown, place: string): unknown {
  return cause instanceof GeometryError ? new GeometryError(`${place}: ${cause.message}`, cause) : cause;
}
