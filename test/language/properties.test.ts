import { parseDocument, PolicyError, VOTING_MODES } from "@geosapl/language";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decide } from "./support.ts";

const SAMPLE = `import filter.blacken as hide subject enforced schema { "type" : "object" }
set "gates" priority deny or deny , errors propagate for action in [ "open" , "shut" ] var n = - 1.5e2 ;
policy "a" permit subject . id =~ "k\\\\w+" where ! ( n < 2 ) || subject .. id [ 0 : 2 ] any in resource [ ? ( @ > # ) ] ;
"t" . |< mqtt.messages ( 1 ) [ { fresh : true } ] > has all [ \`in\` ] ; /* note */
obligation resource :: @ [ ( 0 ) ] advice null transform resource |- { each @ . * : hide ( 1 ) }`.split(/\s+/);

const piece = fc.oneof(fc.constantFrom(...SAMPLE), fc.string({ unit: "binary", maxLength: 2 }), fc.string());
const mutated = fc.array(fc.tuple(fc.nat(SAMPLE.length), fc.nat(3), piece), { maxLength: 3 }).map((edits) => {
  const words = [...SAMPLE];
  for (const [at, removed, added] of edits) words.splice(at, removed, added);
  return words.join(" ");
});

test("the parser gives a tree or a diagnostic that points into the text", () => {
  const cut = fc.tuple(mutated, fc.nat(450)).map(([text, length]) => text.slice(0, length));
  const soup = fc.string({ unit: piece }).map((text) => `policy "p" deny ${text}`);
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: "binary" }), soup, mutated, cut), (text) => {
      try {
        outcomes.add(parseDocument({ file: "f", text }).element.kind);
      } catch (error) {
        if (!(error instanceof PolicyError)) throw error;
        const [{ line, column }] = error.diagnostics;
        expect(column).toBeLessThanOrEqual(text.split(/\r\n?|\n/)[line - 1].length + 1);
        outcomes.add("refused");
      }
    }),
    { numRuns: 5000 },
  );
  expect(outcomes).toEqual(new Set(["set", "policy", "refused"]));
});

test("a mutated document decides or is refused with diagnostics", async () => {
  await fc.assert(
    fc.asyncProperty(mutated, async (text) => {
      // Without the attribute, so that nothing connects.
      const offline = text.replace(/\. \|<.*? > /, "").replaceAll("mqtt", "none");
      const outcome = await decide(offline).catch((error) => error);
      expect(outcome instanceof PolicyError || "decision" in outcome).toBe(true);
    }),
    { numRuns: 200 },
  );
});

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(0, 1, -2, 0.1, 2n ** 60n, "a", "b", "", true, false, null),
    fc.array(tie("json"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("a", "b"), tie("json"), { noNullPrototype: true }),
  ),
}));

const OPERATORS = "+,-,*,/,%,<,>=,==,!=,in,any in,all in,has,has any,has all,&&,||,&,|,^,::".split(",");
const FORMS = [
  ...OPERATORS.map((operator) => `(L) ${operator} (R)`),
  ...[".a", "[0]", "[-1]", ".*", "[::-1]", "[0,1]", '["b","a"]', "..a", "..*", "[(R)]", "[?(@ != (R))]"].flatMap(
    (step) => [`(L)${step}`, `(L) |- {@${step} : filter.replace(R)}`],
  ),
  ...["!(L)", "-(L)", "[L]", "[L, R]", "{a: L, b: R}", "(L) |- each filter.replace(R)", '(L) =~ "a*"', '"" + (L)'],
];
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("$.x", "$.y", "$.z", "$", "$.none", "@", "#", "1", "true", '"a"'),
    fc
      .tuple(fc.constantFrom(...FORMS), tie("expression"), tie("expression"))
      .map(([form, left, right]) => form.replace(/[LR]/g, (side) => (side === "L" ? left : right))),
  ),
}));

test("folding never changes a result", async () => {
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(expression, fc.record({ x: json, y: json, z: json }), async (text, data) => {
      // The advice reads the action, since one that is always an error would be refused.
      const policy = (root) => `policy "p" permit advice {action: action, value: ${text.replaceAll("$", root)}}`;
      const folded = await decide(policy("data"), {}, { variables: { data } });
      expect(await decide(policy("resource"), { resource: data }, {})).toEqual(folded);
      verdicts.add(folded.decision);
    }),
    { numRuns: 1500 },
  );
  expect(verdicts).toEqual(new Set(["PERMIT", "INDETERMINATE"]));
});

test("combining does not depend on the order of documents", async () => {
  const document = fc.tuple(
    fc.constantFrom("", "first or deny errors propagate", "unique or abstain"),
    fc.constantFrom("permit", "deny", "suspend"),
    fc.constantFrom("", "false;", 'action == "open";', 'action == "shut";', "1 / 0;", "action > 1;"),
    fc.constantFrom("", "obligation 1", "obligation 2 advice 3", "transform 1", "transform 2"),
  );
  const orders = fc
    .array(document, { minLength: 2, maxLength: 5 })
    .map((all) => all.map(([set, ...parts], n) => `${set && `set "s${n}" ${set}`} policy "p${n}" ${parts.join(" ")}`))
    .chain((texts) => fc.tuple(fc.constant(texts), fc.shuffledSubarray(texts, { minLength: texts.length })));
  const algorithms = fc.record({
    votingMode: fc.constantFrom(...VOTING_MODES.filter((mode) => mode !== "FIRST")),
    defaultDecision: fc.constantFrom("PERMIT", "DENY", "SUSPEND", "ABSTAIN"),
    errorHandling: fc.constantFrom("ABSTAIN", "PROPAGATE"),
  });
  await fc.assert(
    fc.asyncProperty(orders, algorithms, async ([written, shuffled], algorithm) => {
      const sorted = async (documents) => {
        const decision = await decide(documents, {}, { algorithm });
        return { ...decision, obligations: decision.obligations?.toSorted() };
      };
      expect(await sorted(shuffled)).toEqual(await sorted(written));
    }),
    { numRuns: 500 },
  );
});
