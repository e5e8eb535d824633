import { expect, test, vi } from "vitest";
import { BrokerQueue } from "./broker-queue.ts";

function queueWith(settings = {}) {
  const [ping, onOverflow] = [vi.fn(), vi.fn()];
  const queue = new BrokerQueue({ maxQueued: 1000, ping, onOverflow, ...settings });
  const receive = (count, qos = 0, isRetained = false) => {
    for (let index = 0; index < count; index++) queue.onMessage(qos, isRetained, 100);
  };
  return { queue, ping, onOverflow, receive };
}

test("a ping that was sent before the question does not answer it", () => {
  const { queue } = queueWith();
  const answered = [];
  queue.drain(() => answered.push("first"));
  queue.drain(() => answered.push("second"));
  queue.onPingAnswered();
  expect(answered).toEqual(["first"]);
  queue.onPingAnswered();
  expect([answered, queue.isPinging]).toEqual([["first", "second"], false]);
});

test("any number of messages is no loss while the socket is read", () => {
  const { receive, onOverflow } = queueWith();
  receive(100_000, 1);
  expect(onOverflow).not.toHaveBeenCalled();
});

test.each([false, true])("a backlog counts beyond the socket's buffers, past an older ping (retained: %s)", (kept) => {
  const { queue, receive, onOverflow } = queueWith();
  queue.drain(() => {});
  queue.onStuck(10_000);
  queue.onPingAnswered();
  receive(100 + 999, 0, kept);
  expect(onOverflow).not.toHaveBeenCalled();
  receive(1, 0, kept);
  expect(onOverflow.mock.calls).toEqual([[kept]]);
});

test("a backlog that has ended is not added to the next", () => {
  const { queue, receive, onOverflow } = queueWith();
  for (let round = 0; round < 3; round++) {
    queue.onStuck(0);
    receive(999);
    queue.onPingAnswered();
  }
  expect(onOverflow).not.toHaveBeenCalled();
});

test.each([20, 100])("round trips that each bring a full window of %i are one backlog", (window) => {
  const { queue, receive, onOverflow } = queueWith({ maxInFlight: window });
  const drained = vi.fn();
  receive(window, 1);
  queue.drain(drained);
  for (let count = window; count < 1000 + window; count += window) {
    expect(drained).not.toHaveBeenCalled();
    receive(window, 1);
    queue.onPingAnswered();
  }
  expect(onOverflow).toHaveBeenCalledWith(false);
});

test("a queue that comes whole in the first round trip is counted", () => {
  const { queue, receive, onOverflow } = queueWith({ maxInFlight: 20 });
  receive(1020, 1);
  queue.onPingAnswered();
  expect(onOverflow).toHaveBeenCalledWith(false);
});
