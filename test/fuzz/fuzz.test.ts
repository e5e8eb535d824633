// The short form runs a fixed number of mutants and judges no time. docs/fuzzing.md describes the long one.
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { afterAll, describe, expect, test, vi } from "vitest";
import { judge } from "./judge.ts";
import { Mutator, toInput } from "./mutator.ts";
import { stopwatch } from "./stopwatch.ts";
import { TARGETS } from "./targets.ts";
import { stemOf, Trials } from "./trials.ts";

// A fence's n edges may cross n² times. Such work has a time limit of its own, and is not the parser's growth.
vi.mock("../../packages/geometry/src/topology/time-limit.ts", async (importOriginal) => {
  const [original, { aside }] = [await importOriginal(), await import("./stopwatch.ts")];
  return { ...original, withinTimeLimit: (shapes, work) => aside(() => original.withinTimeLimit(shapes, work)) };
});

const IS_LONG = import.meta.env.MODE === "long";
const { FUZZ_SECONDS = 4, FUZZ_REPLAY } = process.env;
const { seed: SEED } = fc.readConfigureGlobal();
/** Of CPU time, for a target's mutants and again for its growing inputs. */
const BUDGET_MS = IS_LONG ? (Number(FUZZ_SECONDS) * 1000) / 2 : 0;
const SLOW_MS = IS_LONG ? 10_000 : Infinity;
const HANG_MS = 120_000;
/** With fewer accepted, or fewer refused, the mutants would try only one side of a parser. */
const LEAST_SHARE = 0.02;
/** The watchdog stands in for the time-out. */
const UNTIMED = { timeout: 0 };

const watchdog = new Worker(new URL("watchdog.js", import.meta.url), { workerData: { hangMs: HANG_MS } });
afterAll(() => watchdog.terminate());

const trialsOf = (target, label) =>
  new Trials(target, { folder: join(tmpdir(), "geosapl-fuzz"), label: `${SEED}-${label}`, watchdog, mostMs: SLOW_MS });

function report({ target, slowest }, summary) {
  if (!IS_LONG) return;
  process.stdout.write(`${target.name}: ${summary}; slowest ${Math.round(slowest.ms)} ms for ${slowest.bytes} bytes\n`);
}

function fuzz(target) {
  test("accepts its seeds", async () => {
    for (const seed of target.seeds) {
      const { outcome } = await judge(target, Buffer.from(seed));
      expect(outcome, toInput(seed)).toBe("accepted");
    }
  });

  test("accepts a mutant with a sane result, or refuses it in its own words", UNTIMED, async () => {
    const [mutator, trials, elapsed] = [new Mutator(target.seeds, SEED), trialsOf(target, "mutant"), stopwatch()];
    let count = 0;
    for (; count < target.mutants || elapsed() < BUDGET_MS; count++) await trials.run(mutator.mutant());
    const { accepted, refused } = trials.counts;
    report(trials, `${count} mutants, ${accepted} accepted`);
    expect(trials.findings).toBe("");
    expect(Math.min(accepted, refused) / count).toBeGreaterThan(LEAST_SHARE);
  });

  if (!IS_LONG) return;
  test("does so too as an input grows, in a time that grows no faster", UNTIMED, async () => {
    const [mutator, trials, elapsed] = [new Mutator(target.seeds, SEED + 1), trialsOf(target, "grown"), stopwatch()];
    let count = 0;
    for (; elapsed() < BUDGET_MS; count++) await trials.grow(mutator.growth());
    report(trials, `${count} families`);
    expect(trials.findings).toBe("");
  });
}

function replay(file) {
  test(`replays ${file}`, UNTIMED, async () => {
    const target = TARGETS.find((candidate) => basename(file).startsWith(`${stemOf(candidate)}.`));
    expect(target, "the file's name must start with that of a target, and a dot").toBeDefined();
    const trials = trialsOf(target, "replayed");
    await trials.run(toInput(readFileSync(file)));
    report(trials, JSON.stringify(trials.counts));
    expect(trials.findings).toBe("");
  });
}

if (FUZZ_REPLAY) replay(FUZZ_REPLAY);
else for (const target of TARGETS) describe(target.name, () => fuzz(target));
