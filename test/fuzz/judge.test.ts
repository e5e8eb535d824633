// Parsers with a fault planted in them, to show that each kind is noticed.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GeometryError } from "@geosapl/geometry";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { checkGeometry, checkOnEarth, roundTrip } from "./geometry-checks.ts";
import { judge } from "./judge.ts";
import { Mutator } from "./mutator.ts";
import { Trials } from "./trials.ts";

const folder = mkdtempSync(join(tmpdir(), "geosapl-judge-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

const point = (...coordinates) => ({ type: "Point", coordinates });
const planted = (read, check = checkOnEarth) => ({ name: "a", read, check, refusal: GeometryError, isPlaced: true });
const refusing = (message, place) => () => {
  throw new GeometryError(message, place);
};
const START = { line: 1, column: 1 };
const INPUT = Buffer.from("ab\ncd");
const recurse = () => 1 + recurse();

test.each([
  ["accepted", () => point(1, 2)],
  ["refused", refusing("expected a number", { line: 2, column: 3 })],
])("a sound parser's input counts as %s", async (outcome, read) => {
  expect(await judge(planted(read), INPUT)).toMatchObject({ outcome });
});

test.each([
  ["a TypeError", planted((bytes) => bytes.missing.length), "Cannot read"],
  ["a RangeError", planted((bytes) => bytes.readDoubleLE(0)), "outside buffer bounds"],
  ["a stack overflow", planted(recurse), "call stack"],
  ["a crash passed off as a refusal", planted(refusing("Maximum call stack size exceeded", START)), "a leak"],
  ["a missing value in a warning", planted((_, warn) => warn({ message: "ring undefined", ...START })), "a leak"],
  ["a refusal with no place", planted(refusing("bad")), "no place"],
  ["a column past the line", planted(refusing("bad", { line: 1, column: 4 })), "outside the input"],
  ["a line past the end", planted(refusing("bad", { line: 3, column: 1 })), "outside the input"],
  ["NaN in a geometry", planted(() => point(NaN, 2), checkGeometry), "not finite"],
  ["a latitude of 91", planted(() => point(1, 91)), "not on the Earth"],
  ["a lossy writer", planted(() => point(1, 2), roundTrip(String, () => point(1, 3))), "not read back"], // prettier-ignore
])("the judge fails %s", async (_, target, message) => {
  await expect(judge(target, INPUT)).rejects.toThrow(message);
});

test("mutants find a missing check, and the input is kept", async () => {
  const read = (bytes) => {
    const [, x, y] = /^(\S+) (\S+)$/.exec(bytes.toString()) ?? refusing("expected two numbers", START)();
    return point(Number(x), Number(y));
  };
  const target = planted(read, checkGeometry);
  const [mutator, trials] = [new Mutator(["13.4 52.5"], 1), new Trials(target, { folder, label: "unchecked" })];
  for (let count = 0; count < 100; count++) await trials.run(mutator.mutant());
  const [file, message] = trials.findings.split("\n");
  expect(message).toContain("not finite");
  await expect(judge(target, readFileSync(file))).rejects.toThrow("not finite");
});

test("the same seed gives the same mutants, and another seed others", () => {
  const mutants = (seed) => {
    const mutator = new Mutator(["POINT (1 2)"], seed);
    return Array.from({ length: 50 }, () => mutator.mutant());
  };
  expect(mutants(1)).toEqual(mutants(1));
  expect(mutants(1)).not.toEqual(mutants(2));
});

test.each([
  ["linear", (length) => length / 1000, /^$/],
  ["quadratic", (length) => length ** 2 / 1e7, /steep: 6872 ms for 262144 bytes, 429 ms/],
  ["slow", () => 11_000, /slow: 11000 ms/],
])("a %s parser, on a clock that it moves itself", async (label, cost, findings) => {
  let ms = 0;
  vi.spyOn(performance, "now").mockImplementation(() => ms);
  vi.spyOn(process, "cpuUsage").mockImplementation((before) => ({ user: ms * 1000 - (before?.user ?? 0), system: 0 }));
  const read = ({ length }) => void (ms += cost(length));
  const trials = new Trials(planted(read), { folder, label, mostMs: 10_000 });
  await trials.grow((size) => "a".repeat(size));
  expect(trials.findings).toMatch(findings);
});

test("the watchdog ends a process that hangs, and keeps the input", () => {
  const file = join(folder, "hang");
  const program = `const [watchdog, file] = process.argv.slice(1);
    new (require("node:worker_threads").Worker)(watchdog, { workerData: { hangMs: 10 }, execArgv: [] })
      .on("online", function () { this.postMessage({ file, input: "abc" }); for (;;); });`;
  const watchdog = join(import.meta.dirname, "watchdog.js");
  const { signal, stderr } = spawnSync(process.execPath, ["-e", program, watchdog, file], { timeout: 50_000 });
  expect(String(stderr)).toContain(`The input is in ${file}`);
  expect(signal).toBe("SIGKILL");
  expect(readFileSync(file, "utf8")).toBe("abc");
});
