import { expect, test } from "vitest";
import { loadTests, measure } from "../../packages/testing/src/coverage/measure.ts";
import { describeRatio, gapsOf, ratiosOf, shortfalls } from "../../packages/testing/src/coverage/ratios.ts";
import { folderWith } from "../support/cli.ts";

async function cover(files, ...subjects) {
  const scenarios = subjects.map((subject, i) => `scenario "${i}" when ${subject} attempts "a" on "r" expect permit;`);
  const directory = folderWith({ ...files, "t.sapltest": `requirement "r" { ${scenarios.join("\n")} }` });
  const { coverage } = await measure(await loadTests({ directory }));
  const ratios = Object.values(ratiosOf(coverage)).map(({ covered, total }) => `${covered}/${total}`);
  return { coverage, ratios: ratios.join(" "), gaps: gapsOf(coverage).map((gap) => gap.replace(/^.*\.sapl:/, "")) };
}

const SET = { "s.sapl": 'set "s" first or deny\nfor subject > 0\npolicy "s" permit\nsubject == 1;\npolicy "b" deny' };

test("what no test reaches is in the totals", async () => {
  expect(await cover(SET, 1)).toMatchObject({
    ratios: "1/1 1/2 2/4 3/7",
    gaps: ["2: never false", "3: never abstained", "4: never false", "5: never applied"],
  });
});

test("scenarios add up", async () => {
  expect(await cover(SET, 0, 1, 2)).toMatchObject({ ratios: "1/1 2/2 4/4 7/7", gaps: [] });
});

test("an error or a skipped condition is neither true nor false", async () => {
  const files = { "p.sapl": 'policy "p" permit\nsubject > 0;\nvar x = 1;\nsubject > x;' };
  expect((await cover(files, '"text"')).ratios).toBe("0/0 1/1 0/4 0/6");
  expect((await cover(files, 0)).gaps).toEqual(["1: never applied", "2: never true", "4: never true, never false"]);
});

test("two conditions on a line are counted apart", async () => {
  expect((await cover({ "p.sapl": 'policy "p" permit subject > 0; subject > 1;' }, 1, 2)).ratios).toBe(
    "0/0 1/1 3/4 5/6",
  );
});

test("the enforced schemas of one element are one condition, in the engine's order", async () => {
  const text = [
    'action enforced schema {"type": "string"}',
    'subject enforced schema {"type": "number"}',
    'subject enforced schema {"type": "boolean"}',
    'resource schema {"type": "string"}',
    'policy "p" permit',
  ].join("\n");
  expect(await cover({ "p.sapl": text }, 1, '"text"')).toMatchObject({
    ratios: "0/0 1/1 3/4 5/6",
    gaps: ["1: never false"],
  });
});

test("a threshold is met exactly, or by having nothing to cover", async () => {
  const { coverage } = await cover({ "p.sapl": 'policy "p" permit subject == 1;' }, 1);
  expect(shortfalls(coverage, { sets: 100, conditions: 50 })).toEqual([]);
  expect(shortfalls(coverage, { conditions: 50.1 })).toEqual(["coverage of conditions is 50% (1/2), below 50.1%"]);
});

test("nearly all is not shown as 100%", () => {
  expect(describeRatio({ covered: 99_999, total: 100_000 })).toBe("99.9% (99999/100000)");
});
