import { type Data, describeType, isArray, isNumber, isObject } from "../values/value.ts";
import type { JsonArray, JsonObject } from "../values/value.ts";

/** One parameter of a function or attribute. Argument checks and reference pages derive from it. */
export interface Parameter<T = unknown> {
  readonly name: string;
  readonly description: string;
  /** The type as the reference pages name it. */
  readonly type: string;
  /** Required if absent. `rest` takes all remaining arguments, as one array. */
  readonly presence?: "optional" | "rest";
  /** A function gets an error value in this place as it is, instead of failing with it. */
  readonly takesErrors?: boolean;
  /**
   * An object literal with an undefined member is an error, where SAPL would drop the member.
   * @internal
   */
  readonly needsAllMembers?: boolean;
  /**
   * Checks and converts an argument, or throws an Error that says what is wrong with it.
   * A constant is read once. `stable` promises that the value never changes, so it may be cached by identity.
   */
  readonly read: ((value: Data, stable: boolean) => T) & {
    /**
     * A short cut for an object of the subscription whose members are not yet checked to be JSON. It checks those that
     * it reads, and gives undefined to leave the object to `read`.
     * @internal
     */
    readonly unchecked?: (value: object) => T | undefined;
  };
}

/** What an implementation receives for a list of parameters. */
export type Arguments<P extends readonly Parameter[]> = {
  -readonly [K in keyof P]: P[K] extends Parameter<infer T>
    ? P[K] extends { presence: "rest" }
      ? T[]
      : P[K] extends { presence: "optional" }
        ? T | undefined
        : T
    : never;
};

type ParameterFactory<T> = (name: string, description?: string) => Parameter<T>;

function ofType<T>(type: string, expected: string, convert: (value: Data) => T | undefined): ParameterFactory<T> {
  const read = (value: Data): T => {
    const converted = convert(value);
    if (converted === undefined) throw new Error(`expected ${expected}, got ${describeType(value)}`);
    return converted;
  };
  return (name, description = "") => ({ name, description, type, read });
}

/** The parameter types that every library needs. Write a `Parameter` for any other. */
export const param = {
  text: ofType<string>("text", "a string", (value) => (typeof value === "string" ? value : undefined)),
  boolean: ofType<boolean>("boolean", "true or false", (value) => (typeof value === "boolean" ? value : undefined)),
  number: ofType<number>("number", "a number", (value) =>
    isNumber(value) && Number.isFinite(Number(value)) ? Number(value) : undefined,
  ),
  integer: ofType<number>("integer", "a whole number", (value) => {
    if (!isNumber(value)) return undefined;
    if (typeof value === "number" && Number.isSafeInteger(value)) return value;
    const isWhole = typeof value === "bigint" || Number.isInteger(value);
    throw new Error(`expected a whole number${isWhole ? " of at most 53 bits" : ", got a fraction"}`);
  }),
  array: ofType<JsonArray>("array", "an array", (value) => (isArray(value) ? value : undefined)),
  object: ofType<JsonObject>("object", "an object", (value) => (isObject(value) ? value : undefined)),
  /** Any value, `undefined` too. */
  any: (name: string, description = ""): Parameter<Data> => ({
    name,
    description,
    type: "any",
    read: (value) => value,
  }),
  optional: <T>(parameter: Parameter<T>): Parameter<T> & { presence: "optional" } => ({
    ...parameter,
    presence: "optional",
  }),
  rest: <T>(parameter: Parameter<T>): Parameter<T> & { presence: "rest" } => ({ ...parameter, presence: "rest" }),
};

export function takesCount(parameters: readonly Parameter[], count: number): boolean {
  const { least, most } = arity(parameters);
  return count >= least && count <= most;
}

/** Such as "1 argument", "1 to 3 arguments" or "at least 2 arguments". */
export function describeArity(parameters: readonly Parameter[]): string {
  const { least, most } = arity(parameters);
  const counted = (count: number): string => `${count} argument${count === 1 ? "" : "s"}`;
  if (most === Infinity) return `at least ${counted(least)}`;
  return least === most ? counted(least) : `${least} to ${most} arguments`;
}

function arity(parameters: readonly Parameter[]): { least: number; most: number } {
  return {
    least: parameters.filter(({ presence }) => presence === undefined).length,
    most: hasRest(parameters) ? Infinity : parameters.length,
  };
}

export function hasRest(parameters: readonly Parameter[]): boolean {
  return parameters.at(-1)?.presence === "rest";
}

/** The parameter that the argument at `index` belongs to, given a count that `takesCount` allows. */
export function parameterAt(parameters: readonly Parameter[], index: number): Parameter {
  return parameters[Math.min(index, parameters.length - 1)]!;
}

/** Gathers the arguments of a `rest` parameter into one array. */
export function gatherRest(parameters: readonly Parameter[], values: unknown[]): unknown[] {
  if (!hasRest(parameters)) return values;
  const single = parameters.length - 1;
  return [...Array.from({ length: single }, (_, index) => values[index]), values.slice(single)];
}
