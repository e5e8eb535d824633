import { evaluate } from "@geosapl/pdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith, openPdp } from "./support/pdp.ts";
import "./support/seed.ts";

const UNBOUNDED = Number.MAX_SAFE_INTEGER;
const SCHEMA = `type Query { truck: Truck, trucks(first: Int, by: By): [Truck] } type Mutation { lock: Int }
  type Truck { id: ID, pin: Int, next: Truck } input By { window: Window } input Window { limit: Int }`;

const call = (name, ...args) =>
  evaluate(`graphql.${name}(${args.map((_, index) => `a[${index}]`).join()})`, { variables: { a: args } });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(" ");
const chain = (count, body) =>
  `{ truck { ...F0 } } ${times(count, (i) => `fragment F${i} on Truck { ${body(`...F${i + 1}`)} }`)}
  fragment F${count} on Truck { pin }`;

const validated = 'var q = graphql.validateQuery(resource.query, resource."schema");';
const plain = "{ truck { id } }";
const deep = "{ truck { next { next { next { next { id } } } } } }";
const batch = `{ ${times(11, (i) => `t${i}: truck { id }`)} }`;

test.each([
  [`${validated} q.valid && q.depth <= 5 && !("pin" in q.fields);`, "{ truck { id: pin } }"],
  ["var q = graphql.analyzeQuery(resource.query); q.depth <= 5 && q.security.aliasCount <= 10;", batch],
  [`${validated} graphql.complexity(q, {"next": 50, "truck": 3}) <= 200;`, deep],
  [`${validated} q.valid && q.depth <= 5 && q.complexity <= 100;`, deep],
  [
    `${validated} q.operation != "mutation" || subject.role == "admin";`,
    "query A { truck { id } } mutation B { lock }",
  ],
  [`${validated} !(q.security.aliasCount > 10 || q.security.batchingScore > 50);`, batch],
  [`${validated} q.fieldCount <= 50 && q.security.maxPaginationLimit <= 100;`, "{ trucks(first: 101) { id } }"],
  [`${validated} !q.security.hasCircularFragments && !q.security.isIntrospection;`, "{ __schema { types { name } } }"],
  [`${validated} !("pin" in q.fields || "iban" in q.fields);`, chain(1, (spread) => spread)],
  [`${validated} !("pin" in q.fields);`, chain(1, (spread) => spread)],
])("%s permits a plain query, but no forbidden or unreadable one", async (body, forbidden) => {
  const pdp = await openPdp({ directory: folderWith({ "p.sapl": `policy "p" permit action == "run" where ${body}` }) });
  const ask = async (query) =>
    (await pdp.decideOnce({ subject: { role: "driver" }, action: "run", resource: { query, schema: SCHEMA } }))
      .decision;
  expect(await ask(plain)).toBe("PERMIT");
  for (const query of [forbidden, "{ truck {", "", "fragment F on T { a }"])
    expect(await ask(query)).not.toBe("PERMIT");
});

test("a deny policy finds forbidden fields with array.containsAny", async () => {
  const body = `${validated} var hidden = ["pin", "iban"]; array.containsAny(q.fields, hidden);`;
  const files = { "p.sapl": `policy "p" deny action == "run" where ${body}`, "rest.sapl": 'policy "rest" permit' };
  const pdp = await openPdp({ directory: folderWith(files) });
  const ask = async (query) =>
    (await pdp.decideOnce({ subject: "driver", action: "run", resource: { query, schema: SCHEMA } })).decision;
  expect(await ask(plain)).toBe("PERMIT");
  expect(await ask("{ truck { id: pin } }")).toBe("DENY");
  expect(await ask(chain(1, (spread) => spread))).toBe("DENY");
  expect(await ask("{ truck {")).not.toBe("PERMIT");
});

test("describes what is written", async () => {
  const query = "query Q($n: Int = 3) { t(a: [$n, 1.5, X]) @live(x: null) { ...F } } fragment F on T { id }";
  expect((await call("analyzeQuery", query)).ast).toEqual({
    operationName: "Q",
    types: ["T"],
    variables: { n: 3 },
    arguments: { t: { a: [{ $variable: "n" }, 1.5, "X"] } },
    fragments: { F: { typeName: "T", fields: ["id"] } },
    fragmentCount: 1,
    directives: [{ name: "live", arguments: { x: null } }],
  });
});

test.each([
  ["query($n: Int = 5) { trucks(first: $n) { id } }", [], UNBOUNDED],
  ["query($n: Int = 5) { trucks(first: $n) { id } }", [null], 5],
  ["query($n: Int = 5) { trucks(first: $n) { id } }", [{ n: 900 }], 900],
  [
    "query A($n: Int = 900) { ...F } query B($n: Int = 1) { ...F } fragment F on Query { trucks(first: $n) }",
    [{}],
    900,
  ],
  ["{ trucks(by: { window: { limit: 900 } }) { id } }", [], 900],
  ["query($b: By) { trucks(by: $b) { id } }", [], UNBOUNDED],
  ["query($b: By) { trucks(by: $b) { id } }", [{ b: { window: { limit: 900 } } }], 900],
  ["{ trucks(first: 99999999999999999999999) { id } }", [], UNBOUNDED],
])("finds the page size of %s with %j", async (query, variables, size) => {
  expect((await call("validateQuery", query, SCHEMA, ...variables)).security.maxPaginationLimit).toBe(size);
});

test("counts repeated, chained and circular fragments without expanding them", async () => {
  const doubled = await call(
    "validateQuery",
    chain(40, (s) => `${s} ${s}`),
    SCHEMA,
  );
  expect(doubled).toMatchObject({ fields: ["truck", "pin"], fieldCount: 2 ** 40 + 1, depth: 2 });
  expect(await call("complexity", doubled, { pin: 2 })).toBe(2 ** 41 + 5);
  expect(
    (
      await call(
        "validateQuery",
        chain(9000, (s) => `next { ${s} }`),
        SCHEMA,
      )
    ).depth,
  ).toBe(9002);
  expect(await call("analyzeQuery", "{ ...A } fragment A on Q { a { ...A } }")).toMatchObject({
    depth: UNBOUNDED,
    fields: ["a"],
    security: { hasCircularFragments: true },
  });
});

test.each([
  ["Nested more than 200", "{a".repeat(50_000)],
  ["Nested more than 200", `{ a(b: ${"[".repeat(50_000)}) }`],
  ["Larger than", `{ ${"a ".repeat(300_000)} }`],
  ["line 1, column 5", "{ a ? }"],
])("refuses with: %s", async (message, query) => {
  const { valid, errors } = await call("validateQuery", query, SCHEMA);
  expect([valid, errors[0]]).toEqual([false, expect.stringContaining(message)]);
});

test.each([
  ["repeated fields", `{ ${"truck { id } ".repeat(20_000)} }`],
  [
    "operations that share a chain of fragments",
    `${times(9000, (i) => `query Q${i} { truck { ...F0 } }`)} query Last ${chain(5000, (s) => `next { ${s} }`)}`,
  ],
])("gives up validating thousands of %s", async (_, query) => {
  const { valid, errors } = await call("validateQuery", query, SCHEMA);
  expect([valid, errors[0]]).toEqual([false, expect.stringMatching(/^Too (complex|deeply)|Validation aborted/)]);
});

test("checks schemas", async () => {
  expect((await call("parseSchema", SCHEMA)).valid).toBe(true);
  for (const schema of ["type {", "type Query { a: Missing }"]) {
    expect((await call("parseSchema", schema)).valid).toBe(false);
    expect((await call("validateQuery", plain, schema)).valid).toBe(false);
  }
});

test("measures a document like the plain expansion of its fragments", async () => {
  const { set } = fc.letrec((tie) => ({
    set: fc.array(tie("item"), { minLength: 1, maxLength: 3 }).map((items) => items.join(" ")),
    item: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("a", "x: b", "c(first: 7)", "__proto__ @d", "#1", "#2", "#3"),
      fc.tuple(fc.constantFrom("n", "y: m(last: 9)", "..."), tie("set")).map(([head, body]) => `${head} { ${body} }`),
    ),
  }));
  const property = fc.asyncProperty(fc.tuple(set, set, set, set), async (sets) => {
    // A part spreads only later ones, so there is no cycle.
    const write = (index, spread) => sets[index].replace(/#(\d)/g, (_, n) => (n > index ? spread(Number(n)) : "z"));
    const named = (index) => write(index, (n) => `...F${n}`);
    const inlined = (index) => write(index, (n) => inlined(n));
    const text = inlined(0);
    const fragments = times(3, (i) => `fragment F${i + 1} on T { ${named(i + 1)} }`);
    const actual = await call("analyzeQuery", `{ ${named(0)} } ${fragments}`);
    const expected = await call("analyzeQuery", `{ ${text} }`);
    expect(actual.fieldCount).toBe(text.match(/\b(?:[abcmnz]|__proto__)\b/g).length);
    expect([actual.depth, actual.fieldCounts]).toEqual([expected.depth, expected.fieldCounts]);
    expect(actual.security).toEqual({ ...expected.security, fragmentCount: 3 });
  });
  await fc.assert(property);
});
