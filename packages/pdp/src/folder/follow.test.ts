import { VirtualClock } from "@geosapl/engine";
import { expect, onTestFinished, test, vi } from "vitest";
import { followStamp } from "./follow.ts";

test.each([
  ["a small folder is looked at often", [1, 1, 1], [300, 300, 300]],
  ["a stall during one look delays no other", [1, 9000, 1], [300, 300, 300]],
  ["a large folder is looked at less often", [100, 100, 100], [300, 2000, 2000]],
  ["the slowest folder is looked at every 5 s", [9000, 9000], [300, 5000]],
])("%s", async (_, looksMs, expected) => {
  let nowMs = 0;
  const stopwatch = vi.spyOn(performance, "now").mockImplementation(() => nowMs);
  onTestFinished(() => stopwatch.mockRestore());
  const clock = new VirtualClock();
  const toCome = [...looksMs];
  const stamped = { look: () => ((nowMs += toCome.shift()), "same"), readStamp: () => "same" };
  onTestFinished(followStamp(stamped, clock, async () => {}));

  const pauses = [];
  while (toCome.length > 0) {
    clock.advanceTo(clock.nextDueAt);
    await new Promise(setImmediate);
    pauses.push(clock.nextDueAt - clock.now());
  }
  expect(pauses).toEqual(expected);
});
