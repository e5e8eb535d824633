import { execFile } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { hasMosquitto } from "../support/mosquitto.ts";
import { env } from "../support/programs.ts";

/** The short form: two phases, on a clock that waits for the machine. */
function soak({ onTestFinished }, flags, variables = {}) {
  const args = ["--expose-gc", join(ROOT, "test/soak/run.js"), "--stepped", "--duration", "20", ...flags];
  return new Promise((resolve) => {
    const child = execFile(process.execPath, args, { env: { ...env, ...variables } }, (_, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    );
    // Not SIGKILL, which would leave its broker running.
    onTestFinished(() => void child.kill("SIGTERM"));
  });
}

async function expectFinding([SOAK_FAULT, trouble, finding], context) {
  const product = join(ROOT, "test/soak/faulty-product.js");
  const flags = ["--devices", "100", "--troubles", trouble, "--duration", "1", "--product", product];
  const { code, stderr } = await soak(context, flags, { SOAK_FAULT });
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(finding) });
}

describe.skipIf(!hasMosquitto)("the soak", { timeout: 600_000 }, () => {
  test("passes with 2,000 devices, and meets every kind of event", async (context) => {
    const { code, stdout, stderr } = await soak(context, ["--devices", "2000", "--seed", process.env.SEED ?? "1"]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    const counts = JSON.parse(/^Counts: (.*)$/m.exec(stdout)![1]);
    expect(Object.keys(counts).filter((name) => counts[name] === 0)).toEqual([]);
    expect(counts.fixes).toBeGreaterThan(20_000);
  });

  test.for([
    ["late timers", "freeze", /holds a PERMIT|, not INDETERMINATE/],
    ["lost PERMIT", "kill", /is \w+, not PERMIT/],
    ["swallowed exit", "kill", /missed an exit/],
    ["wrong one-shot", "kill", /wrongly answered PERMIT/],
    ["unheard abort", "kill", /still follows \d+ subscriptions/],
    ["idle reload", "kill", /an edit was not read in time|took a faulty folder/],
    ["unmeasured lag", "lag", /a PERMIT (past its bound|without)/],
    ["unmeasured lag", "pause", /got a PERMIT after a pause/],
    ["uncounted queue", "overflow", /missed an exit|holds a PERMIT past its bound/],
    ["no monotonic clock", "clockBack", /its dwell|past its bound|, not INDETERMINATE/],
    ["no wall clock", "clockForward", /holds a PERMIT|is DENY, not INDETERMINATE/],
    ["unawaited log", "stalledLog", /got a PERMIT that the log has not taken/],
    ["lost retraction", "stalledLog", /has a PERMIT in the log that it never got/],
    ["hasty dwell", "kill", /got a PERMIT without its dwell/],
    ["forgetful reload", "stalledLog", /lost its dwell|has no PERMIT after its dwell/],
  ])("finds a planted fault: %s, with the trouble %s", expectFinding);

  // These take whole phases, and spend much of them waiting for idle connections to end.
  test.concurrent.for([
    ["silent close", "stalledLog", /a PERMIT outlives its PDP/],
    ["leaked memory", "stalledLog", /the heap grew/],
    ["leaked handles", "stalledLog", /left after close: sockets: .*; timers: 1, not 0; threads: 1, not 0/],
  ])("finds a planted fault: %s", expectFinding);
});

test.for(["--devices", "--troubles"])("the soak refuses a bad %s", async (option, context) => {
  expect(await soak(context, [option, "0"])).toMatchObject({ code: 2, stderr: expect.stringContaining(option) });
});
