import { describeType, isError, isNumber, type JsonArray, numbers } from "@geosapl/engine";

type Numeric = numbers.Numeric;
type Ordered = Numeric | string;

export function nonEmpty(items: JsonArray): JsonArray {
  if (items.length === 0) throw new Error("the array is empty");
  return items;
}

function allOf<T>(items: JsonArray, expected: string, fits: (item: unknown) => item is T): readonly T[] {
  const index = items.findIndex((item) => !fits(item));
  if (index >= 0) throw new Error(`expected ${expected} at index ${index}, got ${describeType(items[index])}`);
  return items as readonly T[];
}

const allNumbers = (items: JsonArray): readonly Numeric[] => allOf(items, "a number", isNumber);

function allOrdered(items: JsonArray): readonly Ordered[] {
  if (isNumber(items[0])) return allNumbers(items);
  const expected = typeof items[0] === "string" ? "a string" : "a number or a string";
  return allOf(items, expected, (item) => typeof item === "string");
}

function compare(left: Ordered, right: Ordered): number {
  if (isNumber(left) && isNumber(right)) return numbers.compareNumbers(left, right);
  return left < right ? -1 : left > right ? 1 : 0;
}

function calculate(operator: numbers.ArithmeticOperator, left: Numeric, right: Numeric): Numeric {
  const result = numbers.calculate(operator, left, right);
  if (isError(result)) throw new Error(result.message);
  return result;
}

export function sort(items: JsonArray): Ordered[] {
  return [...allOrdered(items)].sort(compare);
}

export function smallest(items: JsonArray): Ordered {
  return allOrdered(nonEmpty(items)).reduce((best, item) => (compare(item, best) < 0 ? item : best));
}

export function largest(items: JsonArray): Ordered {
  return allOrdered(nonEmpty(items)).reduce((best, item) => (compare(item, best) > 0 ? item : best));
}

export function sum(items: JsonArray): Numeric {
  return allNumbers(items).reduce((total, item) => calculate("+", total, item), 0);
}

export function product(items: JsonArray): Numeric {
  return allNumbers(items).reduce((total, item) => calculate("*", total, item), 1);
}

export function mean(items: JsonArray): Numeric {
  return calculate("/", sum(nonEmpty(items)), items.length);
}

export function median(items: JsonArray): Numeric {
  const sorted = [...allNumbers(nonEmpty(items))].sort(numbers.compareNumbers);
  const half = Math.floor(sorted.length / 2);
  return sorted.length % 2 === 1 ? sorted[half]! : mean(sorted.slice(half - 1, half + 1));
}
