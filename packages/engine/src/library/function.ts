import type { Data, JsonObject } from "../values/value.ts";
import type { CallWarnings } from "./call.ts";
import type { Arguments, Parameter } from "./parameter.ts";

/** Shown in the reference pages and run as a test. */
export interface Example {
  readonly expression: string;
  /** Variables for values that are too long to show. */
  readonly variables?: JsonObject;
  readonly result: Data;
  /** How far each number of the result may be off. */
  readonly tolerance?: number;
}

/** The time of an evaluation, which a `volatile` function gets as `this`. */
export interface Moment {
  /** By the PDP's clock, in milliseconds since the epoch. */
  now(): number;
  /** Says that the answer may differ from this time on, so that an open stream is decided again then. */
  changesAt(epochMs: number): void;
}

export interface FunctionDefinition<P extends readonly Parameter[] = readonly Parameter[]> {
  /** Without the library's name. */
  readonly name: string;
  readonly description?: string;
  readonly parameters: P;
  readonly examples?: readonly Example[];
  /** The same arguments may give another answer later, so a call is never folded into a constant. */
  readonly volatile?: boolean;
  /** The answer depends on the arguments alone, so a stream may keep it for as long as they stay the same. */
  readonly pure?: boolean;
  /** @internal For a function that reads PDP variables: the definition that is called in its place. */
  readonly withVariables?: (variables: JsonObject) => FunctionDefinition;
  /** @internal */
  readonly warningsFor?: CallWarnings;
  /** Returns JSON or undefined at once, and leaves its arguments unchanged. What it throws becomes an error value. */
  run(this: Moment, ...args: Arguments<P>): unknown;
}

/** Declares a function; the types of `run`'s arguments follow from `parameters`. */
export function defineFunction<const P extends readonly Parameter[]>(
  definition: FunctionDefinition<P>,
): FunctionDefinition {
  return definition;
}
