// What a condition needs of the subscription in order not to be false. The policy index is built from this.
import type { BinaryOperator, LogicalOperator } from "@geosapl/language";
import type { Value } from "../values/value.ts";
import { type Compiled, isConstant, type Run } from "./compiled.ts";

/** A value that is equal only to what is identical with it. */
export type Scalar = string | number | boolean | null | undefined;

export function isScalar(value: Value): value is Scalar {
  // A larger number may equal a bigint.
  if (typeof value === "number") return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return value === null || (typeof value !== "object" && typeof value !== "bigint");
}

/**
 * With `is`, the condition is false if `read` gives a scalar that is not among the values. With `holds`, it is false if
 * `read` gives an array with none of them. Of anything else, an error above all, nothing is promised.
 */
export interface Requirement {
  readonly kind: "is" | "holds";
  /** The same for all requirements of one kind on one path. */
  readonly topic: string;
  readonly read: Run;
  readonly values: readonly Scalar[];
}

/** More would not make the index sharper, and variables can double their number with each line. */
const MOST_REQUIREMENTS = 16;
const MOST_UNITED_VALUES = 1000;

export function requirementOf(operator: BinaryOperator, left: Compiled, right: Compiled): Requirement | undefined {
  const [side, other] = left.path ? [left, right] : [right, left];
  if (!side.path || !isConstant(other) || (operator !== "==" && operator !== "in")) return undefined;
  const values = operator === "in" && side === left ? other.value : [other.value];
  if (!Array.isArray(values) || !values.every(isScalar)) return undefined;
  const kind = operator === "in" && side === right ? "holds" : "is";
  const topic = JSON.stringify([kind, side.path.element, side.path.keys]);
  return { kind, topic, read: side.run, values: values };
}

export function joinRequirements(operator: LogicalOperator, operands: readonly Compiled[]): Requirement[] {
  if (operator.startsWith("&")) return operands.flatMap(({ requires = [] }) => requires).slice(0, MOST_REQUIREMENTS);
  // A disjunction is false only where every operand is.
  return (operands[0]?.requires ?? []).flatMap((first) => {
    const all = operands.map(({ requires }) => requires?.find(({ topic }) => topic === first.topic)?.values);
    const count = all.reduce((sum, values) => sum + (values?.length ?? Infinity), 0);
    return count > MOST_UNITED_VALUES ? [] : [{ ...first, values: [...new Set(all.flat())] }];
  });
}
