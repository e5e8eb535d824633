import { describe, expect, test } from "vitest";
import { statusOf, WHEN } from "./run-support.ts";

describe("each matcher takes one value and refuses another", () => {
  test.each([
    ["any", "1", "1, 2"],
    ['{"a": [1, -2.50]}', '{"a": [1, -2.5]}', '{"a": [1, 2.5]}'],
    ["9007199254740993", "9007199254740993", "9007199254740992"],
    ["undefined", "undefined", "null"],
    ["matching null", "null", '"null"'],
    ["matching text", '""', "1"],
    ['matching text "a"', '"a"', '"A"'],
    ["matching text null", "null", '""'],
    ["matching text empty", '""', '" "'],
    ["matching text empty", '""', "null"],
    ["matching text blank", '" \\t"', '" a"'],
    ["matching text null-or-empty", "null", '" "'],
    ["matching text null-or-empty", '""', "0"],
    ["matching text null-or-blank", "null", '"a"'],
    ["matching text null-or-blank", '" "', "false"],
    ['matching text equal to "a b" with compressed whitespace', '" a \\n b"', '"ab"'],
    ['matching text equal to "Gate" case-insensitive', '"gATE"', '"gates"'],
    ['matching text with regex "\\\\p{Alpha}++"', '"abc"', '"abc1"'],
    ['matching text starting with "ga"', '"gate"', '"Gate"'],
    ['matching text starting with "GA" case-insensitive', '"gate"', '"agate"'],
    ['matching text ending with "te"', '"gate"', '"gaTE"'],
    ['matching text ending with "TE" case-insensitive', '"gate"', '"gates"'],
    ['matching text containing "at"', '"gate"', '"gATe"'],
    ['matching text containing "AT" case-insensitive', '"gate"', '"door"'],
    ['matching text containing stream "ab", "bc" in order', '"ab-bc"', '"abc"'],
    ["matching text with length 4", '"gate"', '"gates"'],
    ["matching number", "0", '"0"'],
    ["matching number -1e1", "-10", "10"],
    ["matching number 0", "0", "1"],
    ["matching boolean", "false", "0"],
    ["matching boolean false", "false", "true"],
    ["matching array", "[]", "{}"],
    ["matching array where [number, number, text]", '["a", 1, 2, null]', '["a", 1]'],
    ['matching array where [text, text "a"]', '["a", "b"]', '["a", 1]'],
    ['matching array where [text, text starting with "a", text "ab"]', '["ab", "ac", "d"]', '["ab", "c", "d"]'],
    ["matching object", "{}", "[]"],
    ['matching object where {"a" is text and "b" is null}', '{"a": "", "b": null, "c": 1}', '{"a": ""}'],
  ])("%s: %s, not %s", async (matcher, taken, refused) => {
    const run = (args) =>
      statusOf(
        { "p.sapl": `policy "p" permit probe.it(${args});` },
        `given - function probe.it(${matcher}) maps to true ${WHEN} expect permit`,
      );
    expect([await run(taken), await run(refused)]).toEqual(["passed", "failed"]);
  });
});

describe("each expectation passes on one policy and fails on another", () => {
  test.each([
    ["permit", "permit", "deny"],
    ["deny", "deny", "permit"],
    ["suspend", "suspend", "deny"],
    ["indeterminate", "permit subject / 2 == 1;", "permit"],
    ["not-applicable", "permit false;", "deny"],
    ["permit with obligations 1, 2", "permit obligation 2 obligation 3 obligation 1", "permit obligation 1"],
    ["permit with advice 1", "permit advice 1", "permit obligation 1"],
    ["permit with resource null", "permit transform null", "permit"],
    ["decision any", "deny", "deny <slow.one>;"],
    ["decision is deny", "deny", "permit"],
    ["decision with obligation", "permit obligation 1", "permit advice 1"],
    ["decision with advice", "permit advice 1", "permit obligation 1"],
    ["decision with resource", "permit transform false", "permit"],
    ["decision with obligation equals [1]", "permit obligation [1]", "permit obligation [1, 1]"],
    ["decision with advice matching text", 'permit advice 1 advice "a"', "permit advice 1"],
    ['decision with advice containing key "k"', 'permit advice {"k": null}', 'permit advice {"j": 1}'],
    [
      'decision with obligation containing key "k" with value matching number 1',
      'permit obligation {"k": 1}',
      'permit obligation {"k": 2}',
    ],
    ["decision with resource equals 1", "permit transform 1", "permit transform 2"],
    ["decision with resource matching text, is permit", 'permit transform "a"', 'deny transform "a"'],
    ["- permit once", "permit", "deny"],
    ["- decision is permit, with advice", "permit advice 1", "permit"],
    ["unchanged", "deny <slow.one>;", "deny"],
  ])("expect %s", async (expectation, passing, failing) => {
    const run = (body) =>
      statusOf({ "p.sapl": `policy "p" ${body}` }, `given - attribute "m" <slow.one> ${WHEN} expect ${expectation}`);
    expect([await run(passing), await run(failing)]).toEqual(["passed", "failed"]);
  });
});

describe("each count passes and fails", () => {
  const files = { "p.sapl": 'policy "p" permit f.g(1); f.g(2); string.toUpperCase("a") == "A"; subject.<a.b(1)>;' };
  const given = 'given - function f.g(any) maps to true - attribute "m" any.<a.b(any)> emits true';
  test.each([
    ["function f.g(any) is called 2 times", "function f.g(any) is called once"],
    ["function f.g(1) is called once", "function f.g(1) is never called"],
    ["function f.g(3) is never called", "function f.g(3) is called once"],
    ["function f.g is called 0 times", "function f.g() is called 2 times"],
    ['function string.toUpperCase("a") is called once', "function string.toUpperCase(any) is never called"],
    ['attribute "ada".<a.b(1)> is called once', 'attribute "bob".<a.b(1)> is called once'],
    ["attribute <a.b(1)> is never called", "attribute any.<a.b(any)> is called 2 times"],
  ])("%s", async (passing, failing) => {
    const run = (count) => statusOf(files, `${given} ${WHEN} expect permit verify - ${count}`);
    expect([await run(passing), await run(failing)]).toEqual(["passed", "failed"]);
  });
});
