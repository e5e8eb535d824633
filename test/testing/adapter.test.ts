import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { registerPolicyTests } from "@geosapl/testing";
import { describe, expect, test } from "vitest";
import { folderWith, ROOT } from "../support/cli.ts";

const FILES = {
  "policies/p.sapl": 'policy "p" permit subject == "driver"; action == "open";',
  "policies/p.sapltest": `requirement "door" {
    scenario "opens" when "driver" attempts "open" on "r" expect permit;
    scenario "is wrong" when "thief" attempts "open" on "r" expect permit;
  }`,
};

function runWith(framework, args) {
  const cwd = folderWith({
    ...FILES,
    "p.test.mjs": `${framework}
      import { registerPolicyTests } from "${pathToFileURL(join(ROOT, "dist/testing.js"))}";
      await registerPolicyTests({ describe, test }, { directory: "policies", thresholds: { conditions: 100 } });`,
  });
  const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  expect(status).toBe(1);
  expect(stdout).toContain("p.sapltest:3: ");
  expect(stdout).toContain("coverage of conditions is 75% (3/4), below 100%");
  return stdout.match(/(not )?ok \d+ - .*(opens|is wrong|coverage of)/g).map((line) => line.startsWith("ok"));
}

test("node:test gets a test for each scenario, and one for coverage", () => {
  const args = ["--test", "--test-reporter=tap", "p.test.mjs"];
  expect(runWith('import { describe, test } from "node:test";', args)).toEqual([true, false, false]);
});

test("so does vitest", () => {
  const args = [join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "--globals", "--reporter=tap-flat"];
  expect(runWith("", args)).toEqual([true, false, false]);
});

test("a folder with no test is refused", async () => {
  const directory = folderWith({ "p.sapl": 'policy "p" permit' });
  await expect(registerPolicyTests({ describe, test }, { directory })).rejects.toThrow(/sapltest/);
});

test.each([{ condition: 100 }, { conditions: 101 }, { conditions: NaN }])("%o is refused", async (thresholds) => {
  const directory = join(folderWith(FILES), "policies");
  await expect(registerPolicyTests({ describe, test }, { directory, thresholds })).rejects.toThrow(/threshold/);
});
