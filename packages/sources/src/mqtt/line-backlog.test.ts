import { expect, test, vi } from "vitest";
import { LineBacklog } from "./line-backlog.ts";

/** Each message has 100 bytes, and the buffers hold 400 of them. */
function line() {
  const [answers, onOverflow] = [[], vi.fn()];
  const backlog = new LineBacklog({
    maxQueued: 1000,
    bufferBytes: 40_000,
    ping: (done) => answers.push(done),
    onOverflow,
  });
  let arrived = 0;
  const arrive = (count) => backlog.onArrival((arrived += 100 * count));
  const read = (count, kind = "live") => Array.from({ length: count }, () => backlog.onPacket(100, kind));
  const trickle = (count, kind) => Array.from({ length: count / 10 }, () => (arrive(10), read(10, kind)));
  return { answers, onOverflow, arrive, read, trickle };
}

test.each(["live", "retained"])("a full queue of %s messages is noticed, however slowly it comes", (kind) => {
  const { trickle, onOverflow } = line();
  trickle(1490, kind);
  expect(onOverflow).not.toHaveBeenCalled();
  trickle(10, kind);
  expect(onOverflow.mock.calls).toEqual([[kind === "retained"]]);
});

test("a steady flow is no backlog while each ping is answered within 500 messages", () => {
  const { trickle, answers, onOverflow } = line();
  for (let step = 0; step < 1000; step++) {
    trickle(100);
    if (answers.length > 5) answers.shift()();
  }
  expect([answers.length, onOverflow.mock.calls]).toEqual([5, []]);
});

test("what had arrived before the ping, and only waits to be read, does not count", () => {
  const { arrive, read, onOverflow } = line();
  arrive(50_000);
  read(50_000 + 400 + 999);
  expect(onOverflow).not.toHaveBeenCalled();
  read(1);
  expect(onOverflow).toHaveBeenCalledOnce();
});
