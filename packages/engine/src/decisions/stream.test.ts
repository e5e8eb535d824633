import { expect, onTestFinished, test, vi } from "vitest";
import { createStream } from "./stream.ts";

const [PERMIT, DENY] = [{ decision: "PERMIT" }, { decision: "DENY" }];

async function readAfter(delayMs, values) {
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const produce = (sink) => {
    for (const value of values) sink.push(value);
    sink.end();
    now.mockReturnValue(delayMs);
    return () => undefined;
  };
  const read = [];
  for await (const value of createStream(produce, { signal: undefined, maxBacklog: 99, logger: console })) {
    read.push(value);
  }
  return read;
}

test("a loop that keeps up gets every change", async () => {
  expect(await readAfter(1, [PERMIT, DENY, PERMIT])).toEqual([PERMIT, DENY, PERMIT]);
});

test("a loop that has fallen behind gets each refusal, and only the PERMITs that stand", async () => {
  expect(await readAfter(600, [PERMIT, DENY, PERMIT, DENY, PERMIT])).toEqual([DENY, DENY, PERMIT]);
  const each = [PERMIT, PERMIT, DENY].map((decision, index) => ({ subscriptionId: "aba"[index], decision }));
  expect(await readAfter(600, each)).toEqual(each.slice(1));
  const all = [PERMIT, DENY, PERMIT].map((decision) => ({ decision, steady: PERMIT }));
  expect(await readAfter(600, all)).toEqual(all.slice(1));
});

test("an outdated PERMIT does not take the refusal of another subscription with it", async () => {
  const both = (a, b) => ({ a, b });
  const backlog = [both(PERMIT, DENY), both(PERMIT, PERMIT), both(DENY, PERMIT)];
  expect(await readAfter(600, backlog)).toEqual([both(DENY, DENY), both(DENY, PERMIT)]);
});
