import { createRequire } from "node:module";
import { DOCUMENT_LIMITS } from "@geosapl/language";
import type { Decimal } from "decimal.js";
import { ErrorValue } from "./value.ts";

export type Numeric = number | bigint;
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const TOO_LARGE = 10n ** BigInt(DOCUMENT_LIMITS.numberLength);
const OUT_OF_RANGE = new ErrorValue("the number is out of range");

/** An integer is a bigint only where a number cannot hold it. */
export function canonicalInteger(value: bigint): Numeric | ErrorValue {
  const size = value < 0n ? -value : value;
  if (size <= MAX_SAFE) return Number(value);
  return size < TOO_LARGE ? value : OUT_OF_RANGE;
}

let DecimalClass: typeof Decimal | undefined;

/** A double stands for the shortest decimal that names it, so 0.1 is one tenth. */
function decimal(value: Numeric): Decimal {
  // Loaded on first need: most policies calculate with integers or not at all.
  DecimalClass ??= (createRequire(import.meta.url)("decimal.js") as typeof Decimal).clone({
    defaults: true,
    precision: 60,
  });
  return new DecimalClass(String(value));
}

/** Negative, zero or positive, as `left` is below, equal to or above `right`. */
export function compareNumbers(left: Numeric, right: Numeric): number {
  if (typeof left !== typeof right && isLarge(left) && isLarge(right)) return decimal(left).comparedTo(decimal(right));
  return left < right ? -1 : left > right ? 1 : 0;
}

function isLarge(value: Numeric): boolean {
  return Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER;
}

function isExactInteger(value: Numeric): boolean {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

/** Integers are exact. Anything else is calculated in decimal and rounded to a double. */
export function calculate(operator: ArithmeticOperator, left: Numeric, right: Numeric): Numeric | ErrorValue {
  if (right === 0 && (operator === "/" || operator === "%")) return new ErrorValue("division by zero");
  if (isExactInteger(left) && isExactInteger(right)) {
    if (typeof left === "number" && typeof right === "number") {
      const result = ON_SAFE_INTEGERS[operator](left, right);
      // Adding 0 turns -0 into 0.
      if (Math.abs(result) <= Number.MAX_SAFE_INTEGER) return result + 0;
    }
    const result = ON_BIG_INTEGERS[operator](BigInt(left), BigInt(right));
    if (result !== undefined) return canonicalInteger(result);
  }
  const exact = ON_DECIMALS[operator](decimal(left), decimal(right));
  const result = exact.toNumber();
  return Number.isFinite(result) && (result !== 0 || exact.isZero()) ? result + 0 : OUT_OF_RANGE;
}

type Operations<T, R = T> = Record<ArithmeticOperator, (left: T, right: T) => R>;

// With a positive divisor, a remainder is never negative.
const ON_SAFE_INTEGERS: Operations<number> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => (left % right) + (left % right < 0 && right > 0 ? right : 0),
};

const ON_BIG_INTEGERS: Operations<bigint, bigint | undefined> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => (left % right === 0n ? left / right : undefined),
  "%": (left, right) => (left % right) + (left % right < 0n && right > 0n ? right : 0n),
};

const ON_DECIMALS: Operations<Decimal> = {
  "+": (left, right) => left.plus(right),
  "-": (left, right) => left.minus(right),
  "*": (left, right) => left.times(right),
  "/": (left, right) => left.dividedBy(right),
  "%": (left, right) => {
    const remainder = left.modulo(right);
    return remainder.lessThan(0) && right.isPositive() ? remainder.plus(right) : remainder;
  },
};
