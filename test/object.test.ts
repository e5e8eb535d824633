import { evaluate, isError } from "@geosapl/pdp";
import { expect, test } from "vitest";

test.each([
  ["object.keys({})", []],
  ['object.keys({"__proto__": 1, "constructor": 2})', ["__proto__", "constructor"]],
  ['object.keys({"b": 1, "10": 2, "2": 3})', ["2", "10", "b"]],
  ['object.values({"__proto__": [null], "id": 9007199254740993})', [[null], 9007199254740993n]],
])("%s", async (expression, result) => {
  expect(await evaluate(expression)).toEqual(result);
});

test.each(["object.keys([1])", "object.keys(null)", 'object.values("ab")'])("%s is an error", async (expression) => {
  const value = await evaluate(expression);
  expect(isError(value) && value.message).toContain("expected an object");
});
