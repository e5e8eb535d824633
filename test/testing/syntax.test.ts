import { expect, test } from "vitest";
import { parseTests } from "../../packages/testing/src/syntax/parse-tests.ts";

const parse = (text) => parseTests({ file: "a.sapltest", text });
const scenario = (body) => `requirement "r" { scenario "s"\n${body}; }`;
const WHEN = "when 1 attempts 2 on 3";

test("reads a subscription with and without its labels", () => {
  const labelled =
    'when subject +1 attempts action -2 on resource [null] in environment {"a": 1} with secrets {"k": "v"}';
  const bare = 'when 1 attempts -2 on [null] in {"a": 1} with secrets {"k": "v"}';
  for (const when of [labelled, bare]) {
    expect(parse(scenario(`${when} expect deny`))[0].subscription).toEqual({
      subject: 1,
      action: -2,
      resource: [null],
      environment: { a: 1 },
      secrets: { k: "v" },
    });
  }
});

test.each(["clock.device", "time.passes", "source.unchanged", "goes.down", "comes.up", "reports.set"])(
  "%s is usable as a name",
  (name) => {
    const [{ given }] = parse(
      scenario(`given - function ${name} maps to 1 - attribute "m" 4.<${name}> ${WHEN} expect deny`),
    );
    expect([given.functions[0].call.name, given.attributes[0].call.name]).toEqual([name, name]);
  },
);

test("tells the dash of an item from a sign or a hyphen", () => {
  const body =
    "expect - decision with advice matching number - decision with advice matching text null - not-applicable";
  expect(parse(scenario(`${WHEN} ${body}`))[0].stages[0].expectation.decisions).toHaveLength(3);
});

test.each([
  ["priority suspend or abstain", ["PRIORITY_SUSPEND", "ABSTAIN", "PROPAGATE"]],
  ["unanimous strict or deny, errors abstain", ["UNANIMOUS_STRICT", "DENY", "ABSTAIN"]],
  ["unique or permit errors propagate", ["UNIQUE", "PERMIT", "PROPAGATE"]],
])("reads the algorithm %s", (text, parts) => {
  expect(Object.values(parse(scenario(`given - ${text} ${WHEN} expect deny`))[0].given.algorithm.value)).toEqual(parts);
});

test.each([
  [`${WHEN} expect permitt`, /a\.sapltest:2:31: expected a decision[^]*did you mean permit/],
  [`${WHEN} expect not - applicable`, /expected a decision/],
  [`${WHEN} expect - deny 0 times`, /at least once/],
  [`${WHEN} expect - deny 1.5 times`, /whole number/],
  [`${WHEN} expect deny then - time passes "P1M"`, /no duration of fixed length/],
  [`${WHEN} expect deny then - time passes "PT"`, /no duration/],
  [`${WHEN} expect deny then - time passes "P400D"`, /at most 366 days/],
  [`given - clock "2026-02-30T00:00:00Z" ${WHEN} expect deny`, /no time with a zone/],
  [`given - clock "2026-03-02T09:00:00" ${WHEN} expect deny`, /no time with a zone/],
  [`given - documnet "a" ${WHEN} expect deny`, /did you mean document/],
  [`given - attribute "m" <a.b> - attribute "m" <a.c> ${WHEN} expect deny`, /has a mock "m" already/],
  [`${WHEN} expect decision with advice matching text with regex "("`, /a\.sapltest:2:77/],
  [`${WHEN} expect deny; scenario "s" ${WHEN} expect deny`, /an earlier scenario has this name/],
  ["when 1e999 attempts 2 on 3 expect deny", /out of range/],
])("refuses %s", (body, message) => {
  expect(() => parse(scenario(body))).toThrow(message);
});

test("refuses an empty file, and what is too deep or too large", () => {
  expect(() => parse("// nothing")).toThrow(/expected 'requirement'/);
  expect(() => parse(scenario(`when ${"[".repeat(100_000)}`))).toThrow(/nested deeper/);
  for (const level of ["array where [", 'object where {"a" is ']) {
    const body = `${WHEN} expect decision with advice matching ${level.repeat(10_000)}`;
    expect(() => parse(scenario(body))).toThrow(/nested deeper/);
  }
  expect(() => parse(" ".repeat(3 * 2 ** 20))).toThrow(/larger than 2 MiB/);
});
