import { createPdp, defineFunction, defineLibrary, param } from "@geosapl/pdp";
import fc from "fast-check";
import { expect, test } from "vitest";

const logger = { info() {}, warn() {}, error() {} };
const MODES = ["PRIORITY_DENY", "PRIORITY_PERMIT", "PRIORITY_SUSPEND", "UNANIMOUS", "UNANIMOUS_STRICT", "UNIQUE"];
const SET_MODES = ["first", "priority deny", "priority permit", "priority suspend", "unanimous", "unique"];

// Each piece is a function of how a path is spelled. A computed step means the same as a key, but gets neither the
// index nor a fast path.
const byKey = (element, keys) => [element, ...keys].join(".");
const byComputedStep = (element, keys) => element + keys.map((key) => `[("${key}")]`).join("");

const path = fc.constantFrom(["subject", ["a"]], ["subject", ["b"]], ["resource", ["a"]], ["resource", ["b", "a"]]);
const literal = fc.constantFrom(
  '"x"',
  '"y"',
  '"xy"',
  "1",
  "1.0",
  "0",
  "true",
  "null",
  "undefined",
  '["x"]',
  "9007199254740993",
  "1e20",
);
const comparison = fc.tuple(path, literal, literal, fc.nat(7)).map(([[element, keys], one, other, form]) => (spell) => {
  const read = spell(element, keys);
  const forms = [`${read} == ${one}`, `${one} == ${read}`, `${read} in [${one}, ${other}]`, `${one} in ${read}`];
  return [...forms, forms[0], `${read} != ${one}`, `${read} > 0`, `${read} in "xy"`][form];
});
const joined = fc
  .tuple(comparison, fc.constantFrom("&&", "||", "&", "|"), comparison, fc.constantFrom("", "", "!"))
  .map(
    ([left, operator, right, not]) =>
      (spell) =>
        `${not}((${left(spell)}) ${operator} (${right(spell)}))`,
  );
const condition = fc.oneof(comparison, comparison, joined);
const policy = fc
  .tuple(
    fc.constantFrom("permit", "deny", "suspend"),
    fc.array(condition, { maxLength: 3, minLength: 1 }),
    fc.boolean(),
  )
  .map(([effect, conditions, viaVariable]) => (spell, name) => {
    const body = conditions.map((each, at) =>
      viaVariable ? `var v${at} = ${each(spell)}; v${at};` : `${each(spell)};`,
    );
    return `policy "${name}" ${effect} ${body.join(" ")} obligation "${name}"`;
  });
const set = fc
  .tuple(
    fc.constantFrom(...SET_MODES),
    fc.constantFrom("abstain", "deny", "permit"),
    fc.constantFrom("abstain", "propagate"),
    fc.option(condition),
    fc.array(policy, { minLength: 1, maxLength: 12, size: "max" }),
  )
  .map(([mode, fallback, errors, target, policies]) => (spell, name) => {
    const head = `set "${name}" ${mode} or ${fallback} errors ${errors} ${target ? `for ${target(spell)}` : ""}`;
    return [head, ...policies.map((each, at) => each(spell, `${name}.${at}`))].join("\n");
  });
const algorithm = fc.record({
  votingMode: fc.constantFrom(...MODES),
  defaultDecision: fc.constantFrom("ABSTAIN", "DENY", "PERMIT"),
  errorHandling: fc.constantFrom("ABSTAIN", "PROPAGATE"),
});

const scalar = fc.constantFrom(
  "x",
  "y",
  "xy",
  "z",
  1,
  0,
  -0,
  true,
  null,
  undefined,
  NaN,
  1n,
  9007199254740993n,
  10n ** 20n,
  new Date(0),
  new Map(),
);
const leaf = fc.oneof(scalar, scalar, fc.array(scalar, { maxLength: 3 }));
const holder = (inner) => {
  const members = fc.record({ a: inner, b: fc.oneof(inner, fc.record({ a: inner })) });
  const odd = members.chain((plain) =>
    fc.constantFrom([plain], Object.create({ ...plain }), { toJSON: () => plain }, "x"),
  );
  return fc.oneof(
    members.map((plain) => ({ ...plain })),
    members,
    odd,
  );
};
const subscription = fc.record({ subject: holder(leaf), action: fc.constant("open"), resource: holder(leaf) });

test("the index and the fast paths never change a decision", async () => {
  const seen = new Set();
  const documents = fc.array(fc.oneof(policy, policy, policy, set), { minLength: 1, maxLength: 20, size: "max" });
  await fc.assert(
    fc.asyncProperty(
      documents,
      algorithm,
      fc.array(subscription, { minLength: 30, maxLength: 30 }),
      async (pieces, chosen, subscriptions) => {
        const open = (spell) =>
          createPdp({
            documents: pieces.map((piece, at) => piece(spell, `d${at}`)),
            config: { algorithm: chosen },
            logger,
          });
        const [indexed, plain] = [await open(byKey), await open(byComputedStep)];
        for (const each of subscriptions) {
          const expected = plain.decideOnceSync(each);
          expect(indexed.decideOnceSync(each)).toEqual(expected);
          seen.add(expected.decision);
        }
        await Promise.all([indexed.close(), plain.close()]);
      },
    ),
    { numRuns: 300 },
  );
  expect(seen.size).toBe(5);
});

test.each([
  (n) => `subject.id == ${n}`,
  (n) => `action == "open" && subject.id in [${n}, ${n + 1000}]`,
  (n) => `subject.id == ${n} || subject.id == ${n + 1000}`,
  (n) => `"role${n}" in subject.roles`,
])("only the matching document is evaluated: %#", async (conditionFor) => {
  const asked = [];
  const note = defineFunction({
    name: "note",
    parameters: [param.number("n")],
    volatile: true,
    run: (n) => asked.push(n) > 0,
  });
  const pdp = await createPdp({
    documents: Array.from({ length: 100 }, (_, n) => `policy "p${n}" permit spy.note(${n}); ${conditionFor(n)};`),
    libraries: [defineLibrary({ name: "spy", functions: [note] })],
  });
  const decision = pdp.decideOnceSync({ subject: { id: 42, roles: ["a", "role42"] }, action: "open", resource: null });
  await pdp.close();
  expect([decision, asked]).toEqual([{ decision: "PERMIT" }, [42]]);
});

test("a position in the subscription is read alike with and without the short cut", async () => {
  const fences = {
    zone: {
      type: "Polygon",
      coordinates: [
        [
          [0, 0],
          [2, 0],
          [2, 2],
          [0, 2],
          [0, 0],
        ],
      ],
    },
  };
  const open = (spell) =>
    createPdp({ documents: [`policy "p" permit geo.within(${spell("resource", ["at"])}, fences.zone);`], fences });
  const [quick, plain] = [await open(byKey), await open(byComputedStep)];
  const coordinates = fc.array(fc.oneof(fc.constantFrom(1, 1, 2, 3), scalar), { maxLength: 3 });
  const position = fc.record({ type: fc.constantFrom("Point", "Point", "point", "MultiPoint"), coordinates });
  fc.assert(
    fc.property(position, ({ ...at }) => {
      const asked = { subject: null, action: null, resource: { at } };
      expect(quick.decideOnceSync(asked)).toEqual(plain.decideOnceSync(asked));
    }),
    { numRuns: 2000 },
  );
  await Promise.all([quick.close(), plain.close()]);
});
