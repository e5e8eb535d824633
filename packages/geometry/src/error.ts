/** Geometry that cannot be used. The message says what is wrong and where, and never holds a coordinate. */
export class GeometryError extends Error {
  override readonly name = "GeometryError";
}

/** Puts a place such as "feature 2" before the message of a GeometryError. Any other cause is returned as it is. */
export function placed(cause: unknown, place: string): unknown {
  return cause instanceof GeometryError ? new GeometryError(`${place}: ${cause.message}`) : cause;
}
