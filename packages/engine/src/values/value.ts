/** Plain JSON. An integer past 2^53 that was written in digits is a bigint. */
export type Json = null | boolean | number | bigint | string | JsonArray | JsonObject;

/** Only a subtemplate puts `undefined` into an array. */
export type JsonArray = readonly (Json | undefined)[];

export interface JsonObject {
  readonly [key: string]: Json;
}

/** The result of an evaluation that failed. It is a value, never thrown, and never inside a container. */
export class ErrorValue {
  // Keeps TypeScript from taking `{ message }` for an error, or an error for JSON.
  declare private readonly brand: never;

  constructor(
    readonly message: string,
    /** The kind of error, such as `STALE`. Programs go by this, since a message may be reworded. */
    readonly code = "EVALUATION_FAILED",
  ) {}
}

/** Any value but an error. */
export type Data = Json | undefined;

export type Value = Data | ErrorValue;

export function isError(value: unknown): value is ErrorValue {
  return value instanceof ErrorValue;
}

export function isArray(value: Value): value is JsonArray {
  return Array.isArray(value);
}

export function isObject(value: Value): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isError(value);
}

export function isNumber(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

/** Reads an own key, so that `constructor` and `__proto__` are keys like any other. */
export function getKey(object: JsonObject, key: string): Data {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Writes an own key, `__proto__` included. */
export function setKey<T>(object: Record<string, T>, key: string, value: T): void {
  if (key === "__proto__") {
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    object[key] = value;
  }
}

/** The type of a value for a message, such as "a string". Never its content, which may be personal. */
export function describeType(value: Value): string {
  if (value === undefined || value === null) return String(value);
  if (isError(value)) return "an error";
  if (isArray(value)) return "an array";
  if (isNumber(value)) return "a number";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** The message of anything that was thrown. */
export function messageOf(cause: unknown): string {
  if (cause instanceof AggregateError && cause.message === "") return messageOf(cause.errors[0]);
  if (cause instanceof Error || isError(cause)) return cause.message;
  return typeof cause === "string" ? cause : "an unknown failure";
}
