import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { repeatOnChange } from "../../packages/cli/src/changes.ts";
import { folderWith, runCli, startCli } from "../support/cli.ts";

const POLICY = 'policy "p" permit\n  subject == "driver";';
const tests = (subject) =>
  `requirement "door" {\n  scenario "opens"\n    when "${subject}" attempts "a" on "r"\n    expect permit;\n}`;
const PASSING = { "p.sapl": POLICY, "p.sapltest": tests("driver") };

async function run(files, ...flags) {
  const output = folderWith({});
  const outcome = await runCli(["test", "--dir", folderWith(files), "--output", output, ...flags]);
  return { ...outcome, output, last: outcome.stdout.trimEnd().split("\n").at(-1) };
}

test("passing tests give 0, and the HTML report alone", async () => {
  const outcome = await run(PASSING);
  expect(outcome).toMatchObject({ code: 0, stderr: "", last: "1 passed, 0 failed" });
  expect(existsSync(join(outcome.output, "html/index.html"))).toBe(true);
  expect(existsSync(join(outcome.output, "sonar"))).toBe(false);
});

test("a failure gives 2, also with low coverage, and says where and why", async () => {
  const files = { ...PASSING, "p.sapl": `${POLICY} action == "a";`, "q.sapltest": tests("thief") };
  const outcome = await run(files, "--condition-hit-ratio", "100");
  expect(outcome.stdout).toContain("below 100%");
  expect(outcome).toMatchObject({ code: 2, last: "1 passed, 1 failed" });
  expect(outcome.stdout).toMatch(/q\.sapltest:4: .*\n +expected: .*permit.*\n +actual: +not-applicable\n +because: /i);
  expect(outcome.stdout).toMatch(/p\.sapl:2.*subject == "driver"/);
});

test.each([
  ["--policy-set-hit-ratio", "sets"],
  ["--policy-hit-ratio", "policies"],
  ["--condition-hit-ratio", "conditions"],
  ["--branch-coverage-ratio", "branches"],
])("%s gives 3, and names what to test", async (flag, metric) => {
  const unreached = 'set "s" first or abstain policy "q" permit';
  const only = tests("driver").replace("{", '{ given - document "p"');
  const outcome = await run({ "p.sapl": POLICY, "s.sapl": unreached, "p.sapltest": only }, `${flag}=100`);
  expect(outcome).toMatchObject({ code: 3, last: "1 passed, 0 failed" });
  expect(outcome.stdout).toContain(`coverage of ${metric} is`);
  expect(outcome.stdout).toContain("p.sapl:2: never false");
});

test.each([
  ["no test", { "p.sapl": POLICY }, [], /sapltest/],
  ["an empty test file", { "p.sapl": POLICY, "p.sapltest": "" }, [], /sapltest/],
  ["a broken test", { ...PASSING, "q.sapltest": "requirement {" }, [], /q\.sapltest:1:/],
  ["a broken policy", { ...PASSING, "q.sapl": "policy" }, [], /q\.sapl:1:/],
  ["a threshold over 100", PASSING, ["--policy-hit-ratio", "101"], /from 0 to 100/],
  ["a threshold that is no number", PASSING, ["--policy-hit-ratio", "8o"], /from 0 to 100/],
])("%s gives 1", async (_name, files, flags, message) => {
  expect(await run(files, ...flags)).toMatchObject({ code: 1, stdout: "", stderr: expect.stringMatching(message) });
});

test("tests may be in a folder of their own, and reports are chosen by flag", async () => {
  const flags = [
    "--testdir",
    folderWith({ "p.sapltest": tests("driver") }),
    "--no-html",
    "--sonar",
    "--lcov",
    "--junit",
  ];
  const { code, output } = await run({ "p.sapl": POLICY }, ...flags);
  const read = (file) => readFileSync(join(output, file), "utf8");
  expect(code).toBe(0);
  expect(existsSync(join(output, "html"))).toBe(false);
  expect(read("lcov.info")).toContain("DA:2,1");
  expect(read("sonar/sonar-generic-coverage.xml")).toContain('lineNumber="2"');
  expect(read("junit.xml")).toContain('name="opens"');
});

test("a report that cannot be written gives 1", async () => {
  const folder = folderWith(PASSING);
  const outcome = await runCli(["test", "--dir", folder, "--output", join(folder, "p.sapl")]);
  expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining("cannot write") });
});

test("--watch runs again after a change, and outlives a broken file", async () => {
  const folder = folderWith(PASSING);
  const running = startCli(["test", "--dir", folder, "--output", join(folder, "out"), "--watch"]);
  const runs = () => running.stderr().split("waiting for a change").length - 1;
  for (const [index, text] of ["policy", 'policy "p" deny'].entries()) {
    await expect.poll(runs).toBe(index + 1);
    writeFileSync(join(folder, "p.sapl"), text);
  }
  await expect.poll(runs).toBe(3);
  running.child.kill("SIGINT");
  const { code, stdout, stderr } = await running.ended;
  expect(code).toBe(0);
  expect(stderr).toContain("p.sapl:1:");
  expect(stdout.match(/\d+ passed.*/g)).toEqual(["1 passed, 0 failed", "0 passed, 1 failed"]);
});

test("--watch follows a linked folder, as the run does, and no link that leads back up", async () => {
  const [folder, shared] = [folderWith({}), folderWith(PASSING)];
  symlinkSync(shared, join(folder, "shared"), "junction");
  symlinkSync(folder, join(shared, "back"), "junction");
  const stop = new AbortController();
  let runs = 0;
  const watching = repeatOnChange([folder], stop.signal, async () => void runs++);
  onTestFinished(() => {
    stop.abort();
    return watching;
  });
  await expect.poll(() => runs).toBe(1);
  writeFileSync(join(shared, "p.sapl"), 'policy "p" deny');
  await expect.poll(() => runs).toBe(2);
});
