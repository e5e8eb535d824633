import { expect, test } from "vitest";
import { compileSchemaPattern } from "./schema-pattern.ts";

const { raw } = String;
const finds = (source: string, text: string) => compileSchemaPattern(source).matches(text, { matchMsLeft: 30_000 });

test.each<[source: string, accepted: string[], rejected: string[]]>([
  ["", ["", "a"], []],
  ["b+", ["abbc", "\nb"], ["ac"]],
  [raw`^[A-Z]{2}-\d{1,3}$`, ["AB-12"], ["AB-12\n", "xAB-12", "AB-1234"]],
  [raw`^\u{1F6AA}\uD83D\uDEAA\p{Script=Greek}\s[^][[]$`, ["🚪🚪λ\u00a0\n["], ["🚪🚪l \n["]],
  [raw`(?<=^a+)(?<last_one>b|c)\b(?!-)`, ["aab", "ac d"], ["b", "abb", "ab-"]],
  ["^(?:^|a){2}$", ["a"], ["aaa"]],
  [raw`(?i)^\p{Alpha}+\-[\w-.]$`, ["Ab-."], ["Ab-.\n", "é-a"]],
  [raw`(.)\1`, ["abba"], ["abab"]],
])("searches for %s", (source, accepted, rejected) => {
  const texts = [...accepted, ...rejected];
  expect(texts.map((text) => finds(source, text))).toEqual(texts.map((text) => accepted.includes(text)));
});

test("gives an answer on a long near miss", () => {
  expect(finds("(a+)+$", "a".repeat(10_000) + "!")).toBe(false);
});

test.each([
  ["(a", "unclosed group at index 0"],
  ["a".repeat(20_001), "more than 20000 characters"],
  ["(".repeat(5000) + ")".repeat(5000), "nesting deeper than 100 levels"],
  ["a{99999999999999999999}", "repeats that expand"],
  [raw`\p{L}`.repeat(101), "more than 100 Unicode properties"],
])("refuses a malformed or oversized pattern (%#)", (source, message) => {
  expect(() => compileSchemaPattern(source)).toThrow(message);
});
