import { evaluate, isError } from "@geosapl/pdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import "./support/seed.ts";

test.each([
  ["array.concatenate()", []],
  ["array.intersect()", []],
  ["array.sort([])", []],
  ["array.sum([])", 0],
  ["array.multiply([])", 1],
  ["array.containsAny([1], [])", false],
  ["array.containsAll([], [])", true],
  ["array.containsAllInOrder([1, 2], [1, 1])", false],
  ['array.toSet([{"a": 1, "b": 2}, {"b": 2, "a": 1}, null, false])', [{ a: 1, b: 2 }, null, false]],
  ["array.isSet([1e23, 100000000000000000000000])", false],
  ['array.isSet([9007199254740993, 9007199254740992, "9007199254740993"])', true],
  ["array.sort([9007199254740993, 9007199254740992])", [9007199254740992n, 9007199254740993n]],
  ["array.sum([9007199254740991, 2])", 9007199254740993n],
  ["array.avg([9007199254740992, 9007199254740994])", 9007199254740993n],
  ["array.median([1, 9007199254740993, 9007199254740995])", 9007199254740993n],
  ["array.range(9007199254740991, 9007199254740992)", [9007199254740991, 9007199254740992n]],
  ["array.rangeStepped(1, 2, -5)", []],
  ["array.last(array.range(1, 65535))", 65535],
  ["array.isSet(array.crossProduct(array.range(1, 255), array.range(1, 257)))", true],
  ["array.isSet(array.range(9000000000000000001, 9000000000000065535))", true],
])("%s", async (expression, result) => {
  expect(await evaluate(expression)).toEqual(result);
});

test.each([
  ...["head", "last", "min", "max", "avg", "median"].map((name) => [`array.${name}([])`, "the array is empty"]),
  ['array.sort([1, "2"])', "expected a number at index 1, got a string"],
  ["array.max([null])", "expected a number or a string at index 0, got null"],
  ['array.sum(["1"])', "expected a number at index 0"],
  ["array.union([1], 2)", "argument 2: expected an array"],
  ["array.multiply(array.range(1, 65535))", "out of range"],
  ["array.range(0, 65535)", "more than 65535 items"],
  ["array.range(0, 1.5)", "whole number"],
  ["array.range(0, 1e30)", "64 bits"],
  ["array.rangeStepped(0, 1, 0)", "must not be 0"],
  ["array.crossProduct(array.range(1, 256), array.range(1, 256))", "more than 65535 items"],
])("%s is an error", async (expression, message) => {
  const value = await evaluate(expression);
  expect(isError(value) && value.message).toContain(message);
});

test("gives up on many values that share one hash", async () => {
  const a = Array.from({ length: 4000 }, (_, index) => [10n ** 30n + BigInt(index)]);
  const value = await evaluate("array.toSet(a)", { variables: { a } });
  expect(isError(value) && value.message).toContain("steps");
}, 30_000);

test("leaves its arguments as they were", async () => {
  const variables = { a: [2, 3, 1] };
  const value = await evaluate("[array.sort(a), array.reverse(a), array.median(a), a]", { variables });
  expect(value).toEqual([[1, 2, 3], [1, 3, 2], 2, [2, 3, 1]]);
});

test("set operations agree with a search item by item", async () => {
  const items = fc.array(fc.constantFrom(0, 1, "1", null, false, [], [1], [[1]], {}, { a: 1 }));
  const indexIn = (list, item) => list.findIndex((other) => JSON.stringify(other) === JSON.stringify(item));
  const once = (list) => list.filter((item, index) => indexIn(list, item) === index);
  const expression = "[array.union(a, b), array.intersect(a, b), array.difference(a, b)]";
  await fc.assert(
    fc.asyncProperty(items, items, async (a, b) => {
      expect(await evaluate(expression, { variables: { a, b } })).toEqual([
        once([...a, ...b]),
        once(a).filter((item) => indexIn(b, item) >= 0),
        once(a).filter((item) => indexIn(b, item) < 0),
      ]);
    }),
  );
});
