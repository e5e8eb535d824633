import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createPdp, defineAttribute, defineFunction, defineLibrary, evaluate, param, VirtualClock } from "@geosapl/pdp";
import { expect, test } from "vitest";
import { ANYONE, folderWith, openPdp, verdictsOf } from "../support/pdp.ts";

const only = (definition) => [
  defineLibrary({ name: "own", ["run" in definition ? "functions" : "attributes"]: [definition] }),
];

test("a function gets checked arguments, and what it throws is an error value", async () => {
  const run = (n) => {
    if (n < 0) throw new Error("too small");
    return n / 2;
  };
  const libraries = only(defineFunction({ name: "half", parameters: [param.number("n")], run }));
  expect(await evaluate("own.half(5)", { libraries })).toBe(2.5);
  expect((await evaluate("own.half(-1)", { libraries })).message).toBe("own.half: too small");
  expect((await evaluate('own.half("5")', { libraries })).message).toBe(
    "own.half: argument 1: expected a number, got a string",
  );
  await expect(evaluate("own.half()", { libraries })).rejects.toMatchObject({ code: "ARGUMENT_COUNT" });
});

test("a volatile function is not folded", async () => {
  let calls = 0;
  const libraries = only(defineFunction({ name: "count", parameters: [], volatile: true, run: () => ++calls }));
  const pdp = await openPdp({ documents: ['policy "p" permit own.count() == 2;'], libraries });
  expect([1, 2].map(() => pdp.decideOnceSync(ANYONE).decision)).toEqual(["DENY", "PERMIT"]);
});

test("a fetched attribute is polled, and a poll that hangs ends the PERMIT", async () => {
  const answers = [true, false, true];
  const fetch = () => answers.shift() ?? new Promise(() => undefined);
  const clock = new VirtualClock();
  const documents = ['policy "p" permit <own.open[{"pollIntervalMs": 1000, "initialTimeOutMs": 200}]>;'];
  const pdp = await openPdp({ documents, clock, libraries: only(defineAttribute({ name: "open", fetch })) });
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  clock.advance(3199);
  expect(verdicts).toEqual(["PERMIT", "DENY", "PERMIT"]);
  clock.advance(1);
  expect(verdicts.at(-1)).toBe("INDETERMINATE");
});

test("an async generator is a stream, and sees the secrets that no policy can", async () => {
  async function* watch({ secrets }) {
    yield secrets.key === "open sesame";
    yield false;
  }
  const pdp = await openPdp({
    documents: ['policy "p" permit secrets == undefined; <own.gate>;'],
    config: { secrets: { key: "open sesame" } },
    libraries: only(defineAttribute({ name: "gate", watch })),
  });
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  await expect.poll(() => verdicts).toEqual(["PERMIT", "DENY"]);
});

test("a library of one's own hides the built-in one of its name", async () => {
  const functions = [defineFunction({ name: "contains", parameters: [], run: () => "mine" })];
  expect(await evaluate("geo.contains()", { libraries: [{ name: "geo", functions }] })).toBe("mine");
});

test("a lazy library is loaded only if a policy names it", async () => {
  const loaded = [];
  const lazy = (name) => ({
    name,
    load: async () => (loaded.push(name), { name, functions: [{ name: "yes", parameters: [], run: () => true }] }),
  });
  await openPdp({ documents: ['policy "p" permit b.yes();'], libraries: [lazy("a"), lazy("b")] });
  expect(loaded).toEqual(["b"]);
});

test.each([
  [{}, "needs directory, bundle or documents"],
  [{ documents: [], directry: "x" }, "no option directry; did you mean directory?"],
  [{ directory: "x", config: {} }, "either directory or config"],
  [{ documents: "policy" }, "documents is an array"],
  [{ documents: [], maxBacklog: 0 }, "maxBacklog is a whole number"],
  [{ documents: [], libraries: [{ name: "a" }, { name: "a" }] }, "two libraries are named a"],
])("createPdp refuses the options %j", async (options, message) => {
  await expect(createPdp(options)).rejects.toThrow(message);
});

test("a Date is its ISO text, and a subscription that is not JSON is INDETERMINATE", async () => {
  const pdp = await openPdp({ documents: ['policy "p" permit subject == "1970-01-01T00:00:00.000Z";'] });
  const circular = {};
  circular.self = circular;
  const verdicts = [new Date(0), NaN, new Map(), circular].map(
    (subject) => pdp.decideOnceSync({ ...ANYONE, subject }).decision,
  );
  expect(verdicts).toEqual(["PERMIT", "INDETERMINATE", "INDETERMINATE", "INDETERMINATE"]);
});

test("explain shows each condition, and the one that decided", async () => {
  const pdp = await openPdp({
    documents: ['policy "p" permit\naction == "open";\nsubject == "ada";\nresource.x > 1;'],
  });
  const { reason, documents } = await pdp.explain(ANYONE);
  expect(reason).toBe('no policy applies: in policy "p", subject == "ada" is false');
  expect(documents[0].conditions.map(({ line, result }) => [line, result])).toEqual([
    [2, "true"],
    [3, "false"],
    [4, "skipped"],
  ]);
});

test("a library's start runs while a policy names it, and overlaps itself when its settings change", async () => {
  const events = [];
  const start = ({ variables }) => (events.push(`start ${variables.own}`), () => events.push(`stop ${variables.own}`));
  const library = {
    name: "own",
    variables: ["own"],
    start,
    functions: [{ name: "yes", parameters: [], run: () => true }],
  };
  const directory = folderWith({ "p.sapl": 'policy "p" permit own.yes();', "pdp.json": '{"variables": {"own": 1}}' });
  const pdp = await openPdp({ directory, watch: false, libraries: [library] });
  for (const variables of [{ own: 1, other: 1 }, { own: 2 }]) {
    writeFileSync(join(directory, "pdp.json"), JSON.stringify({ variables }));
    await pdp.reload();
  }
  await pdp.close();
  expect(events).toEqual(["start 1", "start 2", "stop 1", "stop 2"]);
});

test("a constant argument that an attribute cannot take is pointed out at load", async () => {
  const policy = 'policy "p" permit subject.<location.position({"maxAgeMS": 1})> != 1;';
  expect((await openPdp({ documents: [policy] })).logged).toEqual([
    expect.stringMatching(/1:46: this is always an error.*maxAgeMs/),
  ]);
});

test("an open stream is decided again when a function said that its answer changes", async () => {
  function run(end) {
    this.changesAt(end);
    return this.now() < end;
  }
  const clock = new VirtualClock();
  const libraries = only(defineFunction({ name: "before", parameters: [param.number("end")], volatile: true, run }));
  const pdp = await openPdp({ documents: ['policy "p" permit own.before(90000);'], libraries, clock });
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  clock.advance(89_999);
  expect(verdicts).toEqual(["PERMIT"]);
  clock.advance(1);
  expect([verdicts, clock.pending]).toEqual([["PERMIT", "DENY"], 0]);
});
