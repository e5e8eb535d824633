import { defineAttribute, defineLibrary, VirtualClock } from "@geosapl/pdp";
import { expect, onTestFinished, test, vi } from "vitest";
import { ANYONE, openPdp } from "../support/pdp.ts";

/** When `answer(ms, clock)` was asked in the first `seconds`, and when the stream first permitted. */
async function follow(options, seconds, answer, variables = {}) {
  const random = vi.spyOn(Math, "random").mockReturnValue(0.5);
  onTestFinished(() => random.mockRestore());
  const clock = new VirtualClock();
  const start = clock.now();
  const elapsed = () => (clock.now() - start) / 1000;
  const asked = [];
  const fetch = () => (asked.push(elapsed()), answer(elapsed(), clock));
  const libraries = [defineLibrary({ name: "api", attributes: [defineAttribute({ name: "ok", fetch })] })];
  const documents = [`policy "p" permit <api.ok[${JSON.stringify(options)}]>;`];
  const pdp = await openPdp({ documents, libraries, clock, config: { variables } });
  let permitAt;
  pdp.decide(ANYONE).subscribe(({ decision }) => void (decision === "PERMIT" && (permitAt ??= elapsed())));
  for (let step = 0; step <= seconds * 2; step++) {
    await new Promise(setImmediate);
    if (step < seconds * 2) clock.advance(500);
  }
  return { asked, permitAt };
}

const failing = (seconds) => (seconds < 10 ? Promise.reject(new Error("down")) : true);

test.each([
  ["rejects", failing],
  ["gives an Error", (seconds) => (seconds < 10 ? new Error("down") : true)],
])("a fetch that %s is tried until it works, and then polled", async (_, answer) => {
  expect(await follow({}, 45, answer)).toEqual({ asked: [0, 1, 3, 7, 9, 11, 41], permitAt: 11 });
});

test.each([
  [{ retries: 1 }, [0, 1, 31]],
  [{ retries: 0, pollIntervalMs: 20_000 }, [0, 20]],
  [{ pollIntervalMs: 20_000 }, [0, 1, 3, 7, 27]],
  [{ backoffMs: 500 }, [0, 0.5, 1.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5]],
])("the written options %j are obeyed", async (options, times) => {
  expect((await follow(options, 35, failing)).asked).toEqual(times);
  expect((await follow({}, 35, failing, { attributeFinderOptions: options })).asked).toEqual(times);
});

test("a fetch that hangs is replaced soon, unless the pace is written", async () => {
  const hanging = (seconds) => (seconds < 9 ? new Promise(() => undefined) : true);
  expect(await follow({}, 15, hanging)).toEqual({ asked: [0, 5, 12], permitAt: 12 });
  expect(await follow({ pollIntervalMs: 20_000 }, 25, hanging)).toEqual({ asked: [0, 23], permitAt: 23 });
});

test("a fetch that is only slow gets its time, and keeps it", async () => {
  const slow = (_, clock) => new Promise((resolve) => clock.schedule(6000, () => resolve(true)));
  expect(await follow({}, 60, slow)).toEqual({ asked: [0, 5, 41], permitAt: 11 });
});
