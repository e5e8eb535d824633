import { expect, onTestFinished, test, vi } from "vitest";
import { IN, site } from "./support.ts";

const burst = (count: number, end: number): object[] =>
  Array.from({ length: count }, (_, index) => ({ ...IN, time: end - count + index + 1, speed: index }));

test("a payload of many fixes makes one new track", async () => {
  const { pdp, clock, values } = await site("subject.<location.track(60000)>");
  pdp.report("van", { ...IN, time: clock.now() - 1000 });
  const seen = await values();
  pdp.report("van", burst(50, clock.now()));
  await vi.waitFor(() => expect(seen.map((track: unknown[]) => track.length)).toEqual([1, 51]));
});

test("a long history is not copied for each fix, and keeps its order", async () => {
  const { pdp, clock, value } = await site("subject.<location.track(60000)>", { config: { historyFixes: 600 } });
  const concat = vi.spyOn(Array.prototype, "concat");
  onTestFinished(() => concat.mockRestore());
  pdp.report("van", burst(700, clock.now()));
  const longCopies = (concat.mock.contexts as unknown[][]).filter(({ length }) => length > 300 * 12).length;
  concat.mockRestore();
  expect(longCopies).toBe(1);
  const speeds = (await value()).map(({ speed }: { speed: number }) => speed);
  expect(speeds).toEqual(Array.from({ length: 600 }, (_, index) => index + 100));
});
