import { formatDiagnostic } from "@geosapl/language";
import { describe, expect, test } from "vitest";
import { refusalOf } from "./support.ts";

const P = 'policy "p" permit ';

/** In each row, » stands where the diagnostic points. */
async function expectFault(marked, message, hint?) {
  const [diagnostic] = (await refusalOf(marked.replace("»", ""))).diagnostics;
  const lines = marked.split("»")[0].split(/\r\n?|\n/);
  expect(diagnostic).toMatchObject({ line: lines.length, column: lines.at(-1).length + 1 });
  expect(diagnostic.message).toContain(message);
  if (hint) expect(diagnostic.hint).toContain(hint);
}

describe("a fault of syntax has a place, a cause and often a hint", () => {
  test.each([
    ["»", "expected policy or set, found the end of the text"],
    ['»polcy "p" permit', "expected policy or set", "did you mean policy?"],
    ["policy »p permit", "the name of the policy in double quotes"],
    ['policy "p"\r\n  »premit', "expected permit, deny or suspend", "did you mean permit?"],
    [`${P}\n  true»\n  false;`, "expected ';'", "ends with a semicolon"],
    [`${P}action »= "a";`, "found '='", "to compare, write =="],
    [`${P}true »and true;`, "found 'and'", "write &&"],
    [`${P}action == »'a';`, "unexpected character '", "double quotes"],
    [`${P}action ==»\u00a0"a";`, "U+00A0", "ordinary space"],
    [`${P}action == »"a;`, "this string is never closed"],
    [`${P}action =~ "»\\d";`, "unknown escape", "for a backslash"],
    [`${P}»/* true;`, "this comment is never closed"],
    [`${P}// »\u202e`, "changes the direction of text"],
    [`${P}»007 == 7;`, "cannot start with 0"],
    [`${P}»1e999 > 1;`, "out of range"],
    [`${P}1 < 2 »< 3;`, "comparisons cannot be chained", "&&"],
    [`${P}subject.»policy;`, "expected a key", "write `policy`"],
    [`${P}subject[»i];`, "expected a key, an index or a slice", "[(expression)]"],
    [`${P}subject[»1.0];`, "an index is a whole number"],
    [`${P}subject[1:3:»];`, "expected an index"],
    [`${P}[1»,] == [];`, "a comma cannot stand before ']'"],
    [`${P}advice { body »= 1 }`, "expected ':'", "{ key: value }"],
    [`${P}advice »var x = 1;`, "expected an expression", "define variables among the conditions"],
    [`${P}advice 1»;`, "expected the end of the document", "takes no semicolon"],
    [`${P}advice 1 »obligation 2`, "expected the end of the document", "obligations come first"],
    [`${P}»policy "q" deny`, "expected the end of the document", "one policy or one set"],
    [`${P}var »subject = 1;`, "subject cannot be the name of a variable"],
    ['set "s" first or deny var »`action` = 1; policy "p" deny', "action cannot be the name of a variable"],
    [`${P}transform resource |- {@.»<a.b> : filter.remove}`, "an attribute cannot stand in the target"],
    [`subject schema <»a.b> ${P}`, "an attribute cannot stand in a schema"],
    [`${P}var x = 1 schema {}, subject.<»a.b>;`, "an attribute cannot stand in a schema"],
    [`import »filter ${P}`, "a whole library cannot be imported", "import filter.blacken"],
    [`import filter.»* ${P}`, "expected a name", "import filter.blacken"],
    [`set "s" first »${P}`, "expected 'or'", "an algorithm reads like"],
    [`set "s" »deny-overides ${P}`, "expected priority, first, unanimous or unique"],
  ])("%j", expectFault);
});

describe("a fault of meaning is found at load", () => {
  test.each([
    [`${P}»geo.contians(subject, resource);`, "no function geo.contians", "did you mean geo.contains?"],
    [`${P}»goe.within(subject, resource);`, "no function goe.within", "did you mean geo.within?"],
    [`${P}"t".<»mqtt.mesages>;`, "no attribute mqtt.mesages", "did you mean mqtt.messages?"],
    [`${P}»mqtt.messages("t");`, "no function mqtt.messages", "it is an attribute"],
    [`${P}<»mqtt.messages>;`, "needs a value before it"],
    [`${P}transform resource |- »remove`, "no function remove", "import it"],
    [`${P}false && »geo.within(subject);`, "geo.within takes 2 arguments, not 1"],
    [`${P}action =~ »"(a";`, "unclosed group"],
    [`${P}"t".<mqtt.messages[»subject]>;`, "must be a constant object"],
    [`${P}"t".<mqtt.messages[»{retries: -1}]>;`, "retries must be a whole number"],
    [`${P}var a = 1; var »a = 2;`, "the variable a is already defined"],
    [`set "s" first or deny var a = 1; ${P}var »a = 2;`, "the variable a is already defined"],
    [`set "s" first or deny ${P} policy »"p" deny`, 'two policies are named "p"'],
    [`set "s" first or deny for »"t".<mqtt.messages> ${P}`, "cannot read an attribute"],
    [`set "s" first or deny for »7 ${P}`, "this is always an error"],
    [`${P}obligation »1 / 0`, "this is always an error: division by zero"],
    [`${P}advice [»@]`, "@ and # mean nothing here"],
    [`import filter.remove import filter.replace as »remove ${P}`, "remove is imported twice", "'as'"],
    [`subject enforced schema »resource ${P}`, "must be a constant object"],
    [`subject enforced schema »{"$ref": "urn:nowhere"} ${P}`, "invalid schema"],
  ])("%j", expectFault);
});

test("the printed form shows the line with carets under the fault", async () => {
  const [diagnostic] = (await refusalOf(`${P}\n\ttrue && geo.witin(subject, resource);`)).diagnostics;
  expect(formatDiagnostic({ ...diagnostic, file: "gate.sapl" }).split("\n")).toEqual([
    "gate.sapl:2:10: no function geo.witin",
    "  2 | \ttrue && geo.witin(subject, resource);",
    "    | \t        ^^^^^^^^^",
    "  hint: did you mean geo.within?",
  ]);
});

test("all faulty documents are reported at once", async () => {
  const { diagnostics } = await refusalOf([`${P}a.b(); c.d();`, 'policy "fine" deny', "policy"]);
  expect(diagnostics.map(({ code }) => code).sort()).toEqual(["SYNTAX", "UNKNOWN_NAME", "UNKNOWN_NAME"]);
});

test("an excerpt is short, and shows neither a password nor a control character", async () => {
  const { message } = await refusalOf(`${P}[${"1,".repeat(9999)}{"password": "opensesame"}, "\u001b[2J" ?];`);
  expect(message.length).toBeLessThan(600);
  expect(message).toContain('"password": "**********"');
  expect(message).not.toContain("\u001b");
});
