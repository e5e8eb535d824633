// What each operator does with values. Errors never get this far.
import type { BinaryOperator, UnaryOperator } from "@geosapl/language";
import { LIMITS } from "../limits.ts";
import { compilePattern, type Pattern, PatternError } from "../regex/pattern.ts";
import { admitShallow } from "../values/admit.ts";
import { equals } from "../values/equality.ts";
import { toText } from "../values/json.ts";
import { type ArithmeticOperator, calculate, compareNumbers } from "../values/number.ts";
import { type Data, describeType, ErrorValue, getKey, isArray, isNumber, isObject } from "../values/value.ts";
import type { JsonObject, Value } from "../values/value.ts";
import { type Frame, TOO_MANY_STEPS } from "./frame.ts";

export type Binary = (left: Data, right: Data, frame: Frame) => Value;

function mismatch(operator: string, needs: string, ...operands: Data[]): ErrorValue {
  return new ErrorValue(`${operator} needs ${needs}, got ${operands.map(describeType).join(" and ")}`);
}

export const UNARY: Record<UnaryOperator, (operand: Data) => Value> = {
  "!": (operand) => (typeof operand === "boolean" ? !operand : mismatch("!", "true or false", operand)),
  "+": (operand) => (isNumber(operand) ? operand : mismatch("+", "a number", operand)),
  "-": (operand) => {
    if (!isNumber(operand)) return mismatch("-", "a number", operand);
    return operand === 0 ? 0 : -operand;
  },
};

function arithmetic(operator: ArithmeticOperator): Binary {
  return (left, right) =>
    isNumber(left) && isNumber(right) ? calculate(operator, left, right) : mismatch(operator, "numbers", left, right);
}

function comparison(operator: string, holds: (order: number) => boolean): Binary {
  return (left, right) =>
    isNumber(left) && isNumber(right) ? holds(compareNumbers(left, right)) : mismatch(operator, "numbers", left, right);
}

function equality(wanted: boolean): Binary {
  return (left, right, frame) =>
    typeof left === "object" && frame.isSpent ? TOO_MANY_STEPS : equals(left, right, frame) === wanted;
}

function concatenate(left: string, right: Data, frame: Frame): Value {
  if (frame.isSpent) return TOO_MANY_STEPS;
  const text = toText(right);
  const length = left.length + text.length;
  // Writing a container out costs far more than joining strings.
  if (!(typeof right === "object" ? frame.spend(text.length) : frame.spendOnText(length))) return TOO_MANY_STEPS;
  if (length <= LIMITS.textLength) return left + text;
  return new ErrorValue(`the string would be longer than ${LIMITS.textLength} characters`);
}

const isIn: Binary = (needle, container, frame) => {
  if (typeof container === "string") {
    if (typeof needle !== "string") return mismatch("in a string", "a string", needle);
    return frame.spendOnText(container.length) ? container.includes(needle) : TOO_MANY_STEPS;
  }
  const members = isObject(container) ? Object.values(container) : container;
  if (!isArray(members)) return mismatch("in", "an array, an object or a string on its right", container);
  if (!frame.spend(members.length)) return TOO_MANY_STEPS;
  if (typeof needle === "string") return members.includes(needle);
  return members.some((member) => equals(needle, member, frame));
};

/** Stops at the first needle that gives `verdict`. */
function quantifiedIn(operator: string, verdict: boolean): Binary {
  return (needles, container, frame) => {
    if (!isArray(needles)) return mismatch(operator, "an array on its left", needles);
    // Two long lists of names cost their sum, not their product.
    const isLong = isArray(container) && Math.min(needles.length, container.length) > 16;
    if (isLong && !frame.spend(needles.length + container.length)) return TOO_MANY_STEPS;
    const members = isLong ? new Set(container) : undefined;
    for (const needle of needles) {
      const isExact = typeof needle === "string" || Number.isSafeInteger(needle);
      const found = members && isExact ? members.has(needle) : isIn(needle, container, frame);
      if (found !== !verdict) return found;
    }
    return !verdict;
  };
}

// The object's members may still be foreign, and one that JSON would drop is absent.
function hasKey(object: JsonObject, key: string): boolean {
  return admitShallow(getKey(object, key)) !== undefined;
}

const has: Binary = (object, key) => {
  if (object === undefined || key === undefined) return false;
  if (typeof key !== "string") return mismatch("has", "a string on its right", key);
  return isObject(object) && hasKey(object, key);
};

function quantifiedHas(operator: string, quantifier: "some" | "every"): Binary {
  return (object, keys, frame) => {
    if (object === undefined || keys === undefined) return false;
    if (!isArray(keys) || !keys.every((key) => typeof key === "string")) {
      return new ErrorValue(`${operator} needs an array of strings on its right`);
    }
    if (!frame.spend(keys.length)) return TOO_MANY_STEPS;
    return isObject(object) && keys[quantifier]((key) => hasKey(object, key));
  };
}

const OUT_OF_TIME = new ErrorValue(`the regular expressions took more than ${LIMITS.matchMs} ms`);

export function matchWhole(pattern: Pattern, text: Data, frame: Frame): Value {
  return typeof text === "string" && (pattern.matches(text, frame) ?? OUT_OF_TIME);
}

export function readPattern(source: Data, frame?: Frame): Pattern | ErrorValue {
  if (typeof source !== "string") return mismatch("=~", "a string on its right", source);
  try {
    return compilePattern(source, frame);
  } catch (cause) {
    if (cause instanceof PatternError) return new ErrorValue(`invalid regular expression: ${cause.message}`);
    throw cause;
  }
}

const add = arithmetic("+");

export const BINARY: Record<BinaryOperator, Binary> = {
  "+": (left, right, frame) => (typeof left === "string" ? concatenate(left, right, frame) : add(left, right, frame)),
  "-": arithmetic("-"),
  "*": arithmetic("*"),
  "/": arithmetic("/"),
  "%": arithmetic("%"),
  "<": comparison("<", (order) => order < 0),
  "<=": comparison("<=", (order) => order <= 0),
  ">": comparison(">", (order) => order > 0),
  ">=": comparison(">=", (order) => order >= 0),
  "==": equality(true),
  "!=": equality(false),
  "^": (left, right) =>
    typeof left === "boolean" && typeof right === "boolean" ? left !== right : mismatch("^", "booleans", left, right),
  "=~": (text, source, frame) => {
    const pattern = readPattern(source, frame);
    return pattern instanceof ErrorValue ? pattern : matchWhole(pattern, text, frame);
  },
  in: isIn,
  "any in": quantifiedIn("any in", true),
  "all in": quantifiedIn("all in", false),
  has,
  "has any": quantifiedHas("has any", "some"),
  "has all": quantifiedHas("has all", "every"),
};
