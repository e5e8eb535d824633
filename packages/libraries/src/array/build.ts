import { type Data, describeType, isArray, isNumber, type JsonArray, LIMITS } from "@geosapl/engine";
import { numbers, param, type Parameter } from "@geosapl/engine";
import { toBigInt } from "./integer.ts";

/** Items that one call of `range`, `rangeStepped` or `crossProduct` may make. */
export const MAX_GENERATED = 65_535;

function checkSize(count: number | bigint, limit: number): void {
  if (count > limit) throw new Error(`the result would have more than ${limit} items`);
}

export function flatten(items: JsonArray): Data[] {
  const count = items.reduce<number>((total, item) => total + (isArray(item) ? item.length : 1), 0);
  checkSize(count, LIMITS.valueCount);
  return (items as readonly unknown[]).flat() as Data[];
}

export function crossProduct(firsts: JsonArray, seconds: JsonArray): JsonArray[] {
  checkSize(firsts.length * seconds.length, MAX_GENERATED);
  return firsts.flatMap((first) => seconds.map((second) => [first, second]));
}

export function zip(firsts: JsonArray, seconds: JsonArray): JsonArray[] {
  return firsts.slice(0, seconds.length).map((first, index) => [first, seconds[index]]);
}

export function int64(name: string): Parameter<bigint> {
  return {
    ...param.integer(name),
    read(value) {
      if (!isNumber(value)) throw new Error(`expected a whole number, got ${describeType(value)}`);
      if (typeof value === "number" && !Number.isInteger(value)) throw new Error("expected a whole number");
      const whole = toBigInt(value);
      if (BigInt.asIntN(64, whole) !== whole) throw new Error("the number does not fit in 64 bits");
      return whole;
    },
  };
}

export function range(from: bigint, to: bigint, step = 1n): unknown[] {
  if (step === 0n) throw new Error("the step must not be 0");
  if (step > 0n ? from > to : from < to) return [];
  const count = (to - from) / step + 1n;
  checkSize(count, MAX_GENERATED);
  return Array.from({ length: Number(count) }, (_, index) => numbers.canonicalInteger(from + BigInt(index) * step));
}
