import { evaluate, isError } from "@geosapl/pdp";
import { expect, test } from "vitest";

test.each([
  ["math.max(9007199254740993, 9007199254740992)", 9007199254740993n],
  ["math.min(9007199254740993, 9007199254740995)", 9007199254740993n],
  ["math.abs(-9007199254740993)", 9007199254740993n],
  ["math.floor(9007199254740993)", 9007199254740993n],
  ["math.clamp(9007199254740995, 0, 9007199254740993)", 9007199254740993n],
  ["math.clamp(-3, 0, 5)", 0],
  ["math.ceil(-0.2)", 0],
  ["math.round(0.49999999999999994)", 0],
  ["math.round(2.5)", 3],
  ["math.sign(0)", 0],
  ["math.logb(1000, 10)", 3],
  ["math.logb(1, 0.5)", 0],
  ["math.pow(-2, 3)", -8],
])("%s", async (expression, result) => {
  expect(await evaluate(expression)).toBe(result);
});

test.each([
  ["math.sqrt(-1)", "no square root"],
  ["math.log(0)", "above 0"],
  ["math.log10(-1)", "above 0"],
  ["math.logb(8, 1)", "the base"],
  ["math.pow(-8, 0.5)", "whole exponent"],
  ["math.pow(10, 400)", "out of range"],
  ["math.pow(0, -1)", "out of range"],
  ["math.clamp(1, 5, 0)", "minimum is above"],
  ['math.abs("1")', "argument 1: expected a number, got a string"],
])("%s is an error", async (expression, message) => {
  const value = await evaluate(expression);
  expect(isError(value) && value.message).toContain(message);
});
