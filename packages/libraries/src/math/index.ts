import { defineLibrary, describeType, isNumber } from "@geosapl/engine";
import { type Library, numbers, param, type Parameter } from "@geosapl/engine";
import { definerFor } from "../define.ts";

type Numeric = numbers.Numeric;

/** A number as it is, so that an integer past 2^53 stays exact. */
function exact(name: string): Parameter<Numeric> {
  return {
    ...param.number(name),
    read(value) {
      if (!isNumber(value)) throw new Error(`expected a number, got ${describeType(value)}`);
      return value;
    },
  };
}

const define = definerFor("math");

const smaller = (first: Numeric, second: Numeric): Numeric =>
  numbers.compareNumbers(first, second) <= 0 ? first : second;
const larger = (first: Numeric, second: Numeric): Numeric =>
  numbers.compareNumbers(first, second) >= 0 ? first : second;

/** Adding 0 turns -0 into 0. */
const rounding = (round: (value: number) => number) => (value: Numeric) =>
  typeof value === "bigint" ? value : round(value) + 0;

function positive(value: number): number {
  if (value <= 0) throw new Error("a logarithm needs a number above 0");
  return value;
}

function power(base: number, exponent: number): number {
  const result = base ** exponent;
  if (Number.isNaN(result)) throw new Error("a negative base needs a whole exponent");
  if (!Number.isFinite(result)) throw new Error("the result is out of range");
  return result + 0;
}

function squareRoot(value: number): number {
  if (value < 0) throw new Error("a negative number has no square root");
  return Math.sqrt(value);
}

function logarithm(value: number, base: number): number {
  if (base <= 0 || base === 1) throw new Error("the base must be above 0, and not 1");
  const quotient = Math.log(positive(value)) / Math.log(base);
  // The quotient alone makes the logarithm of 1000 to base 10 a little less than 3.
  const whole = Math.round(quotient);
  return (base ** whole === value ? whole : quotient) + 0;
}

function clamp(value: Numeric, least: Numeric, most: Numeric): Numeric {
  if (numbers.compareNumbers(least, most) > 0) throw new Error("the minimum is above the maximum");
  return smaller(larger(value, least), most);
}

const pair = [exact("first"), exact("second")] as const;
const one = [exact("value")] as const;
const double = param.number("value");

export const math: Library = defineLibrary({
  name: "math",
  description: "Functions of numbers. Powers, roots and logarithms are calculated in doubles; the rest is exact.",
  returnsOwnedJson: true,
  hasPureFunctions: true,
  functions: [
    define("min", "The smaller of two numbers.", pair, [["80, 60.5", 60.5]], smaller),
    define("max", "The larger of two numbers.", pair, [["80, 60.5", 80]], larger),
    define("abs", "The number without its sign.", one, [["-33.9", 33.9]], (value) => (value < 0 ? -value : value)),
    define("sign", "-1, 0 or 1.", one, [["-33.9", -1]], (value) => numbers.compareNumbers(value, 0)),
    define("ceil", "Rounds up to a whole number.", one, [["-7.8", -7]], rounding(Math.ceil)),
    define("floor", "Rounds down to a whole number.", one, [["-7.2", -8]], rounding(Math.floor)),
    define("round", "The nearest whole number. A half goes up.", one, [["-6.5", -6]], rounding(Math.round)),
    define(
      "clamp",
      "The nearest number in a range, its ends included.",
      [exact("value"), exact("minimum"), exact("maximum")],
      [["140, 0, 130", 130]],
      clamp,
    ),
    define("pow", "A power.", [param.number("base"), param.number("exponent")], [["4, 1.5", 8]], power),
    define("sqrt", "The square root.", [double], [["6.25", 2.5]], squareRoot),
    define("log", "The natural logarithm.", [double], [["math.e()", 1]], (value) => Math.log(positive(value))),
    define("log10", "The logarithm to base 10.", [double], [["0.001", -3]], (value) => Math.log10(positive(value))),
    define("logb", "The logarithm to any base.", [double, param.number("base")], [["125, 5", 3]], logarithm),
    define("pi", "The ratio of a circle's circumference to its diameter.", [], [["", Math.PI]], () => Math.PI),
    define("e", "The base of the natural logarithm.", [], [["", Math.E]], () => Math.E),
  ],
});
