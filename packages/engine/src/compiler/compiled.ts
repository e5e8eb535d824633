import type { KnownInput } from "../library/call.ts";
import { admit } from "../values/admit.ts";
import { withinLimits } from "../values/extent.ts";
import { type Data, type ErrorValue, isError, type Value } from "../values/value.ts";
import type { Frame } from "./frame.ts";
import type { KeyPath } from "./key-path.ts";
import type { Requirement } from "./requirement.ts";

export type Run = (frame: Frame) => Value;

/** Conjunctions and disjunctions evaluate their cheaper operands first. */
export const Cost = { CONSTANT: 0, PURE: 1, STREAMING: 2 } as const;
export type Cost = (typeof Cost)[keyof typeof Cost];

/** What is known about an expression before it runs. */
export interface Traits {
  readonly cost: Cost;
  /** It reads the `@` or `#` of a loop around it. */
  readonly relative: boolean;
  /** Its value never shares an object with a caller's subscription, so nobody will change it. */
  readonly stable: boolean;
  /** How many closures deep it runs. */
  readonly depth: number;
}

export interface Compiled extends Traits {
  readonly run: Run;
  /** The value, if it is a constant. */
  readonly value?: Value;
  /** For a path into the subscription: like `run`, but the members of a container are not yet admitted. */
  readonly runShallow?: Run;
  /** For an object literal that may lose a member: like `run`, but one that is undefined is an error. */
  readonly runWhole?: Run | undefined;
  /** For an array or object literal: its members that are constants. */
  readonly constantPart?: Data;
  /** For an object literal: the keys of its other members. */
  readonly computedKeys?: readonly string[];
  readonly path?: KeyPath | undefined;
  /** Each of these alone can make it false. */
  readonly requires?: readonly Requirement[] | undefined;
}

export function constant(value: Value): Compiled {
  return { run: () => value, value, cost: Cost.CONSTANT, relative: false, stable: true, depth: 0 };
}

export function isConstant({ cost, relative }: Traits): boolean {
  return cost === Cost.CONSTANT && !relative;
}

/** The traits of an expression that is made of these operands. */
export function traitsOf(operands: readonly Traits[]): Traits {
  let cost: Cost = Cost.CONSTANT;
  let depth = 0;
  for (const operand of operands) {
    if (operand.cost > cost) cost = operand.cost;
    if (operand.depth > depth) depth = operand.depth;
  }
  const relative = operands.some((operand) => operand.relative);
  return { cost, relative, stable: operands.every((operand) => operand.stable), depth: depth + 1 };
}

/** The traits of a loop's body as seen from outside the loop. */
export function bound({ cost, stable, depth }: Traits): Traits {
  return { cost, stable, depth, relative: false };
}

/** Both ways to run a path into the subscription. Only what stands at its end is checked in depth. */
export function admitted(runShallow: Run): { run: Run; runShallow: Run } {
  const run: Run = (frame) => {
    const value = runShallow(frame);
    if (typeof value !== "object" || value === null || frame.ownsSubscription) return value;
    if (frame.item === undefined) return admit(value);
    const known = (frame.admitted ??= new WeakMap<object, Value>());
    if (!known.has(value)) known.set(value, admit(value));
    return known.get(value);
  };
  return { run, runShallow };
}

/** Keeps what `run` builds from these operands within the limits on values. */
export function limited(run: Run, operands: readonly Traits[]): Run {
  const { stable } = traitsOf(operands);
  return (frame) => withinLimits(run(frame), stable, frame);
}

/** Runs every operand, so that all their attributes are asked for at once, and gives the first error if any. */
export function runAll(runs: readonly Run[], frame: Frame): Data[] | ErrorValue {
  const values: Data[] = [];
  let error: ErrorValue | undefined;
  for (const run of runs) {
    const value = run(frame);
    if (isError(value)) error ??= value;
    else values.push(value);
  }
  return error ?? values;
}

export function constantPartOf(compiled: Compiled): Data {
  if (!isConstant(compiled)) return compiled.constantPart;
  return isError(compiled.value) ? undefined : compiled.value;
}

export function knownInput(compiled: Compiled): KnownInput {
  const { computedKeys, value } = compiled;
  return { isConstant: isConstant(compiled) && !isError(value), constant: constantPartOf(compiled), computedKeys };
}

/** The input for a parameter that `needsAllMembers`. */
export function withAllMembers(input: Compiled, frame: Frame): Compiled {
  const { runWhole } = input;
  if (!runWhole) return input;
  return isConstant(input) ? constant(runWhole(frame)) : { ...input, run: runWhole };
}
