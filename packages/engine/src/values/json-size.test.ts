import { expect, test } from "vitest";
import { checkJsonSize } from "./json-size.ts";

const long = (text) => text.padEnd(20_000_001);

test.each([
  ["values", `[${"0,".repeat(9_999_999)}0]`, `[${"0,".repeat(10_000_000)}0]`],
  ["keys", `{${'"":0,'.repeat(3_999_999)}"":{"":0}}`, `{${'"":{},'.repeat(4_000_000)}"":0}`],
  ["levels", "[".repeat(500), "[".repeat(501)],
])("a long text is refused for its %s before it is parsed", (what, most, tooMany) => {
  expect(() => checkJsonSize(long(most))).not.toThrow();
  expect(() => checkJsonSize(long(tooMany))).toThrow(what);
});

test("what stands in a string is not counted", () => {
  expect(() => checkJsonSize(JSON.stringify(['\\"[:,'.repeat(5_000_000), "\\"]))).not.toThrow();
});
