import { join } from "node:path";
import { defineAttribute } from "@geosapl/engine";
import { describe, expect, test } from "vitest";
import { loadSuite } from "../../packages/testing/src/run/suite.ts";
import { folderOf, outcomeOf, statusOf, WHEN } from "./run-support.ts";

const PASSED = { status: "passed" };
const policy = (body) => ({ "p.sapl": `policy "p" ${body}` });

describe("a suite", () => {
  const text = `requirement "r" {\n given - document "p"\n scenario "ü" ${WHEN}\n expect permit; }`;

  test.each([
    ["UTF-8", text],
    ["BOM and CRLF", `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ])("reads %s, and reports evaluations under the documents' files", async (_, content) => {
    const directory = folderOf({ "in/p.sapl": 'policy "x" permit', "node_modules/q.sapl": "?" });
    const testDirectory = folderOf({ "deep/a.sapltest": content, ".#a.sapltest": "?" });
    const { documents, scenarios } = await loadSuite({ directory, testDirectory });
    expect(scenarios).toMatchObject([{ file: join(testDirectory, "deep/a.sapltest"), line: 3, name: "ü" }]);
    const traced = [];
    expect(await scenarios[0].run((traces) => traced.push(traces[0].file))).toEqual(PASSED);
    expect(traced).toEqual(documents.map(({ file }) => file));
  });

  test("names every file that does not parse, and a missing folder", async () => {
    const directory = folderOf({ "a.sapltest": "x", "b.sapltest": "y" });
    await expect(loadSuite({ directory })).rejects.toThrow(/a\.sapltest:1:1[^]*b\.sapltest:1:1/);
    await expect(loadSuite({ directory: join(directory, "no") })).rejects.toMatchObject({ code: "UNREADABLE" });
  });

  test("gives each policy folder beneath it its own documents and variables", async () => {
    const one = (name, effect) => ({
      [`${name}/p.sapl`]: `policy "p" ${effect} site == "${name}";`,
      [`${name}/pdp.json`]: { variables: { site: name } },
      [`${name}/tests/a.sapltest`]: `requirement "r" { scenario "s" ${WHEN} expect ${effect}; }`,
    });
    const { scenarios } = await loadSuite({ directory: folderOf({ ...one("a", "permit"), ...one("b", "deny") }) });
    expect(await Promise.all(scenarios.map((scenario) => scenario.run()))).toEqual([PASSED, PASSED]);
  });
});

test("a failure gives its line, both decisions and the deciding condition", async () => {
  const files = { "p.sapl": 'policy "p" permit\n action == "open";\n subject == "bob";' };
  expect((await outcomeOf(files, `${WHEN}\nexpect permit`)).failure).toMatchObject({
    file: expect.stringMatching(/a\.sapltest$/),
    line: 3,
    expected: "permit",
    actual: "not-applicable",
    because: expect.stringMatching(/p\.sapl:3: in policy "p", subject == "bob" is false$/),
  });
});

describe("documents and settings", () => {
  const files = {
    "yes.sapl": 'policy "open up" permit level == 1;',
    "more/no.sapl": 'policy "shut" deny',
    "pdp.json": { variables: { level: 1 }, secrets: { key: "folder" } },
    "other.json": { algorithm: "PERMIT_OVERRIDES", variables: { level: 1 } },
  };

  test.each([
    ['- document "yes"', "permit"],
    ['- document "open up"', "permit"],
    ['- document "more/no.sapl"', "deny"],
    ['- document "no"', "deny"],
    ['- document "yes" - variables {"level": 2}', "not-applicable"],
    ["- low-latency-mode false", "deny"],
    ['- documents "yes", "no" - priority permit or deny', "permit"],
    ['- documents "yes" - variables {"level": 2}', "not-applicable"],
    ['- configuration "."', "permit"],
    ['- configuration "." - variables {"level": 2}', "deny"],
    ['- pdp-configuration "other.json"', "permit"],
  ])("given %s", async (given, decision) => {
    expect(await outcomeOf(files, `given ${given} ${WHEN} expect ${decision}`)).toEqual(PASSED);
  });

  test.each([
    ['- document "yess"', /no document "yess".*did you mean yes/],
    ['- document "yes" - unique or deny', /no algorithm/],
    ['- configuration "." - documents "yes"', /brings its own/],
    ['- configuration ".."', /outside/],
    ['- pdp-configuration "gone.json"', /there is no "gone.json"/],
    ['- variables {"subject": 1}', /variables\.subject/],
    ["- first or deny", /no document comes first/],
    ['- device {"mqt": "a"} reports {}', /exactly one source/],
  ])("given %s is an error", async (given, message) => {
    expect(await outcomeOf(files, `given ${given} ${WHEN} expect deny`)).toMatchObject({
      status: "error",
      failure: { line: 2, message: expect.stringMatching(message) },
    });
  });

  test("a broken policy is an error of the scenarios that use it, not an INDETERMINATE", async () => {
    const mixed = { ...policy("permit"), "bad.sapl": "policy" };
    expect(await statusOf(mixed, `given - document "p" ${WHEN} expect permit`)).toBe("passed");
    expect(await statusOf(mixed, `${WHEN} expect indeterminate`)).toBe("error");
  });

  test("a program's information point gets the test's secrets", async () => {
    const key = defineAttribute({ name: "key", fetch: async ({ secrets }) => secrets.key === "test" });
    const body = `given - secrets {"key": "test"} ${WHEN} expect permit`;
    const libraries = [{ name: "vault", attributes: [key] }];
    expect(await outcomeOf(policy("permit <vault.key>;"), body, { libraries })).toEqual(PASSED);
  });
});

describe("mocks", () => {
  test.each([
    [
      "f.g(1) == 3",
      "- function f.g(any) maps to 1 - function f.g(1) maps to 3 - function f.g(matching number) maps to 2",
    ],
    ['string.toUpperCase("a") + string.toUpperCase("b") == "xB"', '- function string.toUpperCase("a") maps to "x"'],
    ["subject.<user.role> == undefined", '- attribute "m" "bob".<user.role> emits "admin"'],
    ["<time.now> == 1", '- attribute "m" <time.now> emits 1'],
    [
      '<time.now> =~ "2026-03-02T09:00:00.*"',
      '- clock "2026-03-02T10:00:00+01:00" - attribute "m" <time.now(5)> emits 1',
    ],
    ['action == "open" || no.such(subject) || <no.such>', "- variables {}"],
  ])("%s", async (condition, given) => {
    expect(await outcomeOf(policy(`permit ${condition};`), `given ${given} ${WHEN} expect permit`)).toEqual(PASSED);
  });

  test.each([
    ["f.g()", '- function f.g maps to error("jammed")', /jammed/],
    ["<a.b>", '- attribute "m" <a.b> emits error', /the mock gives an error/],
    ["no.such()", "- variables {}", /no library has this function/],
    ["<no.such>", "- variables {}", /no library has this attribute/],
  ])("%s is an error", async (condition, given, message) => {
    const { failure } = await outcomeOf(policy(`permit ${condition};`), `given ${given} ${WHEN} expect permit`);
    expect(failure).toMatchObject({ actual: "indeterminate", because: expect.stringMatching(message) });
  });

  test("a scenario's mocks replace its requirement's, and each run starts afresh", async () => {
    const text = `requirement "r" { given - function f.g maps to false - attribute "m" <a.b> emits false
      scenario "s" given - function f.g maps to true - attribute "m" <a.b> emits true ${WHEN} expect permit
      then - attribute "m" emits false expect not-applicable verify - attribute <a.b> is called once; }`;
    const directory = folderOf({ ...policy("permit f.g(); <a.b>;"), "a.sapltest": text });
    const [scenario] = (await loadSuite({ directory })).scenarios;
    expect([await scenario.run(), await scenario.run()]).toEqual([PASSED, PASSED]);
  });

  test.each([
    ['- attribute "m" emits 2 expect permit', "passed"],
    ['- attribute "m" emits 2 expect unchanged', "passed"],
    ['- attribute "m" emits 0 expect unchanged', "failed"],
    ['- attribute "m" emits 2 - attribute "m" emits 3 expect - permit 2 times', "passed"],
    ['- attribute "m" emits 2 expect - permit 2 times', "failed"],
    ['- attribute "m" emits 0 - attribute "m" emits error expect - not-applicable - indeterminate', "passed"],
    ['- attribute "m" emits 0 - attribute "m" emits error expect - indeterminate - not-applicable', "failed"],
    ['- attribute "n" emits 2 expect permit', "error"],
  ])("then %s: %s", async (rest, status) => {
    const body = `given - attribute "m" <a.b> emits 1 ${WHEN} expect permit then ${rest}`;
    expect(await statusOf(policy("permit <a.b> > 0;"), body)).toBe(status);
  });
});

describe("devices and time", () => {
  const ring = JSON.parse("[[13, 52], [14, 52], [14, 53], [13, 53], [13, 52]]");
  const truck = '{"mqtt": "trucks/7"}';
  const files = {
    "fences/depot.geojson": { type: "Polygon", coordinates: [ring] },
    ...policy(`permit ${truck}.<location.inside(fences.depot, {"dwellMs": 120000})>;`),
  };
  const inside = `- device ${truck} reports {"lon": 13.4, "lat": 52.5}`;
  const outside = `- device ${truck} reports {"lon": 12, "lat": 52.5}`;

  test("dwell, exit, silence and an outage go through the real location logic", async () => {
    const body = `given ${inside} ${WHEN} expect not-applicable
      then - time passes "PT1M59.999S" expect unchanged
      then - time passes "PT0.001S" expect permit
      then ${outside} expect not-applicable
      then ${inside} - time passes "PT6M" expect - permit once - indeterminate once
      then ${inside} - time passes "PT2M" expect permit
      then - source of ${truck} goes down expect indeterminate
      then - source of ${truck} comes up ${inside} expect not-applicable`;
    expect(await outcomeOf(files, body)).toEqual(PASSED);
  });

  test.each([
    '- time passes "PT1M" expect permit',
    '- time passes "PT2M" expect unchanged',
    '- time passes "PT6M" expect permit',
    '- time passes "PT6M" expect - permit once',
    `- time passes "PT2M" ${outside} expect unchanged`,
    `- source of ${truck} goes down expect not-applicable`,
  ])("then %s fails", async (rest) => {
    const { status, failure } = await outcomeOf(files, `given ${inside} ${WHEN} expect not-applicable\nthen ${rest}`);
    expect([status, failure.line]).toEqual(["failed", 3]);
  });

  test.each([
    ['{"type": "Feature", "geometry": {"type": "Point", "coordinates": [13.4, 52.5]}}', "not-applicable"],
    ['{"coords": {"longitude": 13.4, "latitude": 52.5}}', "not-applicable"],
    ['{"_type": "location", "lon": 13.4, "lat": 52.5, "tst": 1000000000}', "indeterminate"],
  ])("stamps %s only if it has no time", async (payload, decision) => {
    expect(await outcomeOf(files, `given - device ${truck} reports ${payload} ${WHEN} expect ${decision}`)).toEqual(
      PASSED,
    );
  });

  test("a test may replace a fence", async () => {
    const depot = JSON.stringify({ type: "Polygon", coordinates: [ring.map(([lon, lat]) => [lon - 1.5, lat])] });
    const body = `given - variables {"fences": {"depot": ${depot}}} ${outside} ${WHEN} expect not-applicable
      then - time passes "PT2M" expect permit`;
    expect(await outcomeOf(files, body)).toEqual(PASSED);
  });
});

describe("a failure points to a likely slip", () => {
  test("the decisions that further emits have queued", async () => {
    const { failure } = await outcomeOf(
      { "p.sapl": 'policy "p" permit <door.shut>; <alarm.off>;' },
      `given - attribute "door" <door.shut> emits true - attribute "alarm" <alarm.off> emits true ${WHEN} expect permit
       then - attribute "door" emits true - attribute "alarm" emits false expect not-applicable`,
    );
    expect(failure).toMatchObject({
      actual: "permit",
      message: "the decision is another (each 'emits' queues a decision; after this one: not-applicable)",
    });
  });

  test("a device that reports and is never read", async () => {
    const run = (topic, expected) =>
      outcomeOf(
        { "p.sapl": 'policy "p" permit {"mqtt": "vans/1"}.<location.position>.type == "Point";' },
        `given - device {"mqtt": "${topic}"} reports {"lon": 1, "lat": 2} ${WHEN} expect ${expected}`,
      );
    expect((await run("van/1", "permit")).failure.because).toContain(
      'the policies read {"mqtt":"vans/1"}, but never {"mqtt":"van/1"}',
    );
    expect((await run("vans/1", "deny")).failure.because).not.toContain("never");
    expect((await run("van/1", "indeterminate")).status).toBe("passed");
  });
});

describe("what a scenario leaves unchecked", () => {
  const files = policy("permit <door.shut>;");
  const start = `given - attribute "door" <door.shut> emits true ${WHEN} expect permit
    then - attribute "door" emits true - attribute "door" emits false expect permit`;

  test.each([
    ["", "passed"],
    ['then - time passes "PT1S" expect not-applicable', "passed"],
    ['then - attribute "door" emits false expect unchanged then - attribute "door" emits true expect permit', "passed"],
    ['then - attribute "door" emits true expect permit', "failed"],
  ])("a decision that is left in the queue, before: %s", async (rest, status) => {
    expect(await statusOf(files, `${start} ${rest}`)).toBe(status);
  });

  test("an item that a later one of its kind replaces", async () => {
    const both = { "a.sapl": 'policy "a" deny', "b.sapl": 'policy "b" permit' };
    expect(await statusOf(both, `given - document "a" - document "b" ${WHEN} expect permit`)).toBe("passed");
  });
});
