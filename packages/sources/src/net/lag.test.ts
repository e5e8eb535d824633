import { VirtualClock } from "@geosapl/engine";
import { expect, test } from "vitest";
import { LagWatch } from "./lag.ts";

/** A connection that is read only when the test says so, on a clock that can pass without its timers. */
function connection() {
  const timers = new VirtualClock(0);
  let pausedMs = 0;
  const clock = { now: () => timers.now() + pausedMs, schedule: (ms, task) => timers.schedule(ms, task) };
  const [waiting, changes] = [[], []];
  let service;
  const host = {
    clock,
    logger: { info() {}, warn() {} },
    batch: (work) => work(),
    service: (type) => (service ??= new type(host)),
  };
  const watch = new LagWatch(host, {
    name: "it",
    maxLagMs: 2000,
    drain: (done) => waiting.push(done),
    onChange: (lag) => changes.push(lag?.code ?? "caught up"),
  });
  return {
    watch,
    changes,
    timers,
    ask: () => service.beforeQuestion(),
    pause: (ms) => void (pausedMs += ms),
    read: () => waiting.splice(0).forEach((done) => done()),
  };
}

test("lags when input has been unread for the bound, and not before", () => {
  const { changes, timers, read } = connection();
  timers.advance(500);
  read();
  timers.advance(1999);
  expect(changes).toEqual([]);
  timers.advance(1);
  expect(changes).toEqual(["LAGGING"]);
});

test("has caught up only when a new measurement is prompt", () => {
  const { changes, timers, read } = connection();
  timers.advance(3000);
  read();
  expect(changes).toEqual(["LAGGING"]);
  read();
  expect(changes).toEqual(["LAGGING", "caught up"]);
});

test("a pause in which nothing comes and nobody asks is no lag", () => {
  const { changes, timers, read, pause, ask } = connection();
  pause(60_000);
  timers.advance(500);
  read();
  ask();
  expect(changes).toEqual([]);
});

test("after a pause, a message or a question finds the lag before any timer does", () => {
  const [messaged, asked] = [connection(), connection()];
  for (const { pause } of [messaged, asked]) pause(2001);
  expect(messaged.watch.check()).toBe(2001);
  asked.ask();
  expect([messaged.changes, asked.changes]).toEqual([["LAGGING"], ["LAGGING"]]);
});

test("leaves no timer when it is stopped", () => {
  const { watch, timers, read } = connection();
  timers.advance(500);
  watch.stop();
  read();
  expect(timers.pending).toBe(0);
});
