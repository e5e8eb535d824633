import type { Data } from "../values/value.ts";
import type { Arguments, Parameter } from "./parameter.ts";

/** Shown in the reference pages and run as a test. */
export interface Example {
  readonly expression: string;
  readonly result: Data;
  /** How far each number of the result may be off. */
  readonly tolerance?: number;
}

export interface FunctionDefinition<P extends readonly Parameter[] = readonly Parameter[]> {
  /** Without the library's name. */
  readonly name: string;
  readonly description?: string;
  readonly parameters: P;
  readonly examples?: readonly Example[];
  /** The same arguments may give another answer later, so a call is never folded into a constant. */
  readonly volatile?: boolean;
  /** Returns JSON or undefined at once, and leaves its arguments unchanged. What it throws becomes an error value. */
  run(...args: Arguments<P>): unknown;
}

/** Declares a function; the types of `run`'s arguments follow from `parameters`. */
export function defineFunction<const P extends readonly Parameter[]>(
  definition: FunctionDefinition<P>,
): FunctionDefinition {
  return definition;
}
