import { evaluate, isError, VirtualClock } from "@geosapl/pdp";
import { expect, test } from "vitest";
import { ANYONE, openPdp, sensors, verdictsOf } from "./support/pdp.ts";

test.each([
  ['standard.length("🚚")', 2],
  ["standard.length([[1, 2]])", 1],
  ['standard.length({ "length": 9 })', 1],
  ['standard.toString("a")', "a"],
  ["standard.toString(undefined)", "undefined"],
  ["standard.toString(null)", "null"],
  ['standard.toString({ "id": [9007199254740993, "a"] })', '{"id":[9007199254740993,"a"]}'],
  ["standard.onErrorMap(1 / 0, false)", false],
  ["standard.onErrorMap(undefined, 1)", undefined],
  ["standard.onErrorMap(null, 1)", null],
  ["standard.onErrorMap(2, 1 / 0)", 2],
])("%s", async (expression, result) => {
  expect(await evaluate(expression)).toBe(result);
});

test.each([
  ["standard.length(7)", "expected a string, an array or an object"],
  ["standard.length(undefined)", "expected a string, an array or an object"],
  ["standard.toString(math.sqrt(-1))", "no square root"],
  ["standard.onErrorMap(1 / 0, math.sqrt(-1))", "no square root"],
  ['standard.toString([1, 2, 3] :: string.repeat(string.repeat("a", 10000), 1000))', "longer than"],
])("%s is an error", async (expression, cause) => {
  const result = await evaluate(expression);
  expect(isError(result) && result.message).toContain(cause);
});

test("onErrorMap waits for a live attribute, stands in while it fails, and follows it when it recovers", async () => {
  const sensor = sensors();
  const clock = new VirtualClock();
  const pdp = await openPdp({
    documents: ['policy "p" permit standard.onErrorMap("gate".<sensor.value>, false);'],
    libraries: [sensor.library],
    clock,
  });
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  expect(verdicts).toEqual([]);
  sensor.set("gate", true);
  sensor.fail("gate", "offline");
  expect(verdicts).toEqual(["PERMIT", "DENY"]);
  sensor.set("gate", true);
  clock.advance(1500);
  expect(verdicts).toEqual(["PERMIT", "DENY", "PERMIT"]);
});
