import { execFile } from "node:child_process";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { hasMosquitto } from "../support/mosquitto.ts";
import { env } from "../support/programs.ts";

/** The short form: two phases, on a clock that waits for the machine. */
function soak(flags, variables = {}) {
  const args = ["--expose-gc", join(ROOT, "test/soak/run.js"), "--stepped", "--duration", "20", ...flags];
  return new Promise((resolve) => {
    const child = execFile(process.execPath, args, { env: { ...env, ...variables } }, (_, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    );
    // Not SIGKILL, which would leave its broker running.
    onTestFinished(() => void child.kill("SIGTERM"));
  });
}

describe.skipIf(!hasMosquitto)("the soak", { timeout: 600_000 }, () => {
  test("passes with 2,000 devices, and meets every kind of event", async () => {
    const { code, stdout, stderr } = await soak(["--devices", "2000", "--seed", process.env.SEED ?? "1"]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    const counts = JSON.parse(/^Counts: (.*)$/m.exec(stdout)![1]);
    expect(Object.keys(counts).filter((name) => counts[name] === 0)).toEqual([]);
    expect(counts.fixes).toBeGreaterThan(20_000);
  });

  test.each([
    ["late timers", /holds a PERMIT past its bound|, not INDETERMINATE/],
    ["lost PERMIT", /is \w+, not PERMIT/],
    ["swallowed exit", /missed an exit/],
    ["wrong one-shot", /wrongly answered PERMIT/],
    ["unheard abort", /still follows \d+ subscriptions/],
    ["idle reload", /an edit was not read in time|took a faulty folder/],
    ["silent close", /a PERMIT outlives its PDP/],
    ["leaked memory", /the heap grew/],
    ["leaked handles", /left after close: sockets: .*; timers: 1, not 0; threads: 1, not 0/],
  ])("finds a planted fault: %s", async (SOAK_FAULT, finding) => {
    const product = join(ROOT, "test/soak/faulty-product.js");
    const { code, stderr } = await soak(["--devices", "100", "--product", product], { SOAK_FAULT });
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(finding) });
  });
});

test("the soak refuses a bad option", async () => {
  expect(await soak(["--devices", "0"])).toMatchObject({ code: 2, stderr: expect.stringContaining("--devices") });
});
