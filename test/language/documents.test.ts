import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decide, transparent, verdictOf } from "./support.ts";

const P = 'policy "p" permit ';

describe("a document votes", () => {
  test.each([
    [P, "PERMIT"],
    ['policy "p" suspend action == "open";', "SUSPEND"],
    [`${P}true; subject.level > 5;`, "NOT_APPLICABLE"],
    [`${P}subject.level;`, "INDETERMINATE"],
    [`${P}subject.id > 1; action == "shut";`, "NOT_APPLICABLE"],
    [`${P}1 / 0 > 1;`, "INDETERMINATE"],
    [`${P}var unused = subject.id / 0;`, "PERMIT"],
    [`${P}early == undefined; var early = subject.level; early == 2;`, "PERMIT"],
    [`${P}var \`subject\` = 1; subject.id == "kim";`, "PERMIT"],
    [`${P}var gate = resource.gate schema {"type": "string"}, nobody; gate == 4;`, "PERMIT"],
    [`${P}[subject.role] all in ["guard"];`, "NOT_APPLICABLE"],
    [`${P}advice subject.id / 2`, "INDETERMINATE"],
    [`${P}false; advice subject.id / 2`, "NOT_APPLICABLE"],
    [`set "s" first or deny for level == 2 var level = subject.level; ${P}level < 3;`, "PERMIT"],
    [`set "s" first or deny for action == "shut" ${P}`, "NOT_APPLICABLE"],
    [`set "s" first or deny for subject.id ${P}`, "INDETERMINATE"],
    [`set "s" unique or deny, errors propagate. ${P}var a = 1; false; policy "q" suspend a == undefined;`, "SUSPEND"],
    [`import filter.blacken ${P}blacken(subject.id) == "XXX";`, "PERMIT"],
    [`import filter.blacken as hide ${P}subject.id |- hide(1) == "kXX";`, "PERMIT"],
    [`import never.used ${P}`, "PERMIT"],
  ])("%s", async (document, expected) => {
    expect(await verdictOf(document)).toBe(expected);
  });
});

test("constraints come with the decision, less those that are undefined", async () => {
  const constraints = "obligation subject.id obligation subject.none advice {gate: resource.gate} transform null";
  expect(await decide(P + constraints)).toStrictEqual({
    decision: "PERMIT",
    obligations: ["kim"],
    advice: [{ gate: 4 }],
    resource: null,
  });
  expect(await decide(`${P}transform resource.none`)).toStrictEqual({ decision: "PERMIT" });
});

test("a variable hides a PDP variable from its definition on", async () => {
  expect(await verdictOf(`${P}n == 1; var n = n + 1; n == 2;`, {}, transparent({ n: 1 }))).toBe("PERMIT");
});

test("the examples of the language reference decide", async () => {
  const page = readFileSync(new URL("../../docs/language.md", import.meta.url), "utf8");
  const asked = { subject: { role: "guard", level: 2 }, resource: { type: "gate", code: "17" } };
  for (const [, example] of page.matchAll(/```sapl([^`]*)```/g)) expect(await verdictOf(example, asked)).toBe("PERMIT");
});

describe("schemas", () => {
  const schemas = [{ $id: "https://example.com/badge", required: ["badge"] }];
  test.each([
    ['subject enforced schema {required: ["id"]}', "PERMIT"],
    ['subject enforced schema {required: ["toString"]}', "NOT_APPLICABLE"],
    ['subject schema {type: "string"}', "PERMIT"],
    ['action enforced schema {type: "number"} action enforced schema {pattern: "pe"}', "PERMIT"],
    ['action enforced schema {const: "open"} resource enforced schema {type: "array"}', "NOT_APPLICABLE"],
    ['subject enforced schema {$ref: "https://example.com/badge"}', "NOT_APPLICABLE"],
    ['subject enforced schema {$defs: {s: {type: "object"}}, $ref: "#/$defs/s"}', "PERMIT"],
    ['subject enforced schema {type: "object", properties: {id: {$ref: "#"}}}', "NOT_APPLICABLE"],
    [
      'subject enforced schema {$id: "urn:x:me", type: "object", properties: {id: {$ref: "urn:x:me"}}}',
      "NOT_APPLICABLE",
    ],
    ['action enforced schema {$schema: "http://json-schema.org/draft-07/schema#", format: "email"}', "PERMIT"],
    ['action enforced schema {$schema: "https://json-schema.org/draft/2020-12/schema", maxLength: 4}', "PERMIT"],
    ['resource enforced schema {$id: "urn:x:a"} subject enforced schema {$id: "urn:x:a", type: "object"}', "PERMIT"],
    ['action enforced schema schemas[0] subject enforced schema {$ref: "https://example.com/badge"}', "NOT_APPLICABLE"],
    ["environment enforced schema {}", "INDETERMINATE"],
  ])("%s", async (statement, expected) => {
    expect(await verdictOf(`${statement} ${P}`, {}, transparent({ schemas }))).toBe(expected);
    expect(await verdictOf(`${statement} set "s" first or deny ${P}`, {}, transparent({ schemas }))).toBe(expected);
  });
});

// A capital letter is a vote, a small one a failing policy of that effect, and - a policy that does not apply.
const VOTERS = {
  P: "permit",
  D: "deny",
  S: "suspend",
  p: "permit subject.id > 0;",
  d: "deny subject.id > 0;",
  s: "suspend subject.id > 0;",
  "-": 'deny action == "shut";',
  1: "permit transform 1",
  2: "permit transform 2",
};
const setOf = (algorithm, votes) =>
  `set "s" ${algorithm} ${[...votes].map((vote, index) => `policy "${index}" ${VOTERS[vote]}`).join(" ")}`;
const LETTER = { PERMIT: "P", DENY: "D", SUSPEND: "S", NOT_APPLICABLE: "-", INDETERMINATE: "?" };

describe("combining", () => {
  test.each([
    ["priority deny or abstain errors propagate", "PSD:D PS:S -:- Pd:? Dd:? Pp:P Ps:P p-:? 11:P 12:? 12P:? 12D:D"],
    ["priority permit or deny errors propagate", "DSP:P DS:S -:D Dp:? Pd:P"],
    ["priority suspend or permit errors propagate", "PDS:S PD:D -:P Ds:? Pd:P"],
    ["priority deny or permit", "-:P d:- Pd:- 12:-"],
    ["first or suspend errors propagate", "-DP:D Pd:P dP:? -:S"],
    ["first or permit", "dP:-"],
    ["unanimous or deny errors propagate", "P-P:P PD:? Pp:? P1:P 12:? -:D"],
    ["unanimous strict or deny errors propagate", "11:P P1:?"],
    ["unique or deny errors propagate", "-P:P PP:? Pd:? -:D"],
    ["deny-overrides", "PD:D -:- d:?"],
    ["PERMIT_OVERRIDES", "PD:P -:- p:?"],
    ["deny-unless-permit", "PD:P -:D"],
    ["permit-unless-deny", "PD:D -:P"],
    ["first-applicable", "-PD:P"],
    ["ONLY_ONE_APPLICABLE", "-D:D PP:?"],
  ])("%s", async (algorithm, table) => {
    const rows = [];
    for (const [votes] of table.split(" ").map((row) => row.split(":"))) {
      rows.push(`${votes}:${LETTER[await verdictOf(setOf(algorithm, votes))]}`);
    }
    expect(rows.join(" ")).toBe(table);
  });

  test.each([
    ["first or abstain errors propagate", "pD", "INDETERMINATE"],
    ["first or deny errors propagate", "p", "INDETERMINATE"],
    ["first or abstain errors propagate", "-p", "PERMIT"],
    ["unique or deny errors propagate", "p", "PERMIT"],
    ["unique or deny", "d", "PERMIT"],
  ])("a failed set blocks a PERMIT only if it might have denied: %s, %s", async (algorithm, votes, expected) => {
    expect(await verdictOf([setOf(algorithm, votes), P], {}, {})).toBe(expected);
  });

  test("only the winners' constraints are kept, repeats included", async () => {
    const documents = ['policy "a" deny obligation 1', 'policy "b" deny obligation 1 advice 2', `${P}obligation 3`];
    expect(await decide(documents, {}, {})).toEqual({ decision: "DENY", obligations: [1, 1], advice: [2] });
  });
});

describe("the older target and where", () => {
  test.each([
    ['action == "open" where subject.level == 2;', "PERMIT"],
    ['action == "shut" where true;', "NOT_APPLICABLE"],
    ["where var n = 1; n == 2;", "NOT_APPLICABLE"],
    ["where (true);", "PERMIT"],
    ["{where: 1}.where == 1 where true;", "PERMIT"],
    ["where == undefined;", "PERMIT"],
  ])("%s", async (body, expected) => {
    expect(await verdictOf(P + body)).toBe(expected);
  });
});
