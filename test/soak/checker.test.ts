import { describe, expect, test } from "vitest";
import { Checker } from "./checker.js";
import { DecisionLog } from "./decision-log.js";
import { Model } from "./model.js";
import { EXACT, RealPace } from "./pace.js";

const RULES = { barred: 0, west: 25, east: 75, maxAgeMs: 3000 };
const [IN, OUT] = [50, 90];
const DEVICE = 1;

/** At time 0, a device in the fence and a stream with its PERMIT. */
function permitted(pace = EXACT) {
  const clock = { now: 0 };
  const model = new Model(2, RULES, pace);
  const checker = new Checker(model, () => clock.now);
  const watch = checker.watch(DEVICE, "decide");
  const report = (x) => model.reported(DEVICE, x === null ? null : { x, time: clock.now }, clock.now);
  const hear = (decision) => checker.hear(watch, decision);
  const auditAt = (time, isSettled = false) => {
    clock.now = time;
    return () => checker.audit(isSettled);
  };
  checker.arrived();
  report(IN);
  hear("PERMIT");
  checker.passBarrier();
  return { clock, model, checker, report, hear, auditAt };
}

test.each([
  ["its fix is too old", () => undefined, 3000],
  ["the broker is frozen", (model) => model.lostBroker("freeze", 0), 1999],
  ["the clock is set forward", (model) => model.lostBroker("clock", 0), 1999],
])("a PERMIT may stand to the millisecond when %s", (_, harm, lastMs) => {
  const { model, auditAt } = permitted();
  harm(model);
  expect(auditAt(lastMs)).not.toThrow();
  expect(auditAt(lastMs + 1)).toThrow("holds a PERMIT past its bound");
});

test("a PERMIT may stand for 2 s after an exit that has not been read, and no longer", () => {
  const { model, report, auditAt } = permitted();
  model.disturbed();
  auditAt(500);
  report(OUT);
  expect(auditAt(2499)).not.toThrow();
  expect(auditAt(2500)).toThrow("holds a PERMIT past its bound");
});

test("a fix that is dated ahead may live from its arrival, and no longer", () => {
  const { clock, model, checker, auditAt } = permitted();
  model.reported(DEVICE, { x: IN, time: 0, isAhead: true }, 0);
  clock.now = 40;
  checker.passBarrier();
  expect(auditAt(3040)).not.toThrow();
  expect(auditAt(3041)).toThrow("holds a PERMIT past its bound");
});

describe("with a stalled log", () => {
  /** A remote stream whose first PERMIT waits for the log. */
  function withheld() {
    const { checker, auditAt } = permitted();
    const log = new DecisionLog(checker);
    const watch = checker.watch(DEVICE, "remote decide");
    const write = (entry) => void log.write({ fields: { subject: watch.id }, ...entry });
    log.stall();
    write({ decision: "PERMIT", sequence: 1 });
    return { log, write, hear: (decision) => checker.hear(watch, decision), audit: auditAt(0) };
  }

  test("a PERMIT may not come before its write has ended", () => {
    const { hear, audit } = withheld();
    hear("PERMIT");
    expect(audit).toThrow("got a PERMIT that the log has not taken");
  });

  test("it may come afterwards", () => {
    const { log, hear, audit } = withheld();
    log.resume();
    hear("PERMIT");
    expect(audit).not.toThrow();
  });

  test("one that is overtaken must be retracted", () => {
    const { write, audit } = withheld();
    write({ decision: "DENY", sequence: 2 });
    expect(audit).toThrow("has a PERMIT in the log that it never got");
    write({ decision: "INDETERMINATE", sequence: 1, retracted: true });
    expect(audit).not.toThrow();
  });
});

test("a PERMIT may not stand once a kill is noticed", () => {
  const { model, auditAt } = permitted();
  model.lostBroker("kill", 0);
  expect(auditAt(0)).not.toThrow();
  model.noticedLoss();
  expect(auditAt(0)).toThrow("holds a PERMIT past its bound");
});

test.each([
  ["an exit", ({ report }) => report(OUT)],
  ["an unreadable payload", ({ report }) => report(null)],
  ["a reload", ({ model }) => (model.edited({ ...RULES, barred: DEVICE }, 0), model.reloaded(0))],
])("a PERMIT may not stand past the barrier after %s", (_, harm) => {
  const scene = permitted();
  harm(scene);
  expect(scene.auditAt(0)).not.toThrow();
  scene.model.passedBarrier();
  expect(scene.auditAt(0)).toThrow("holds a PERMIT past its bound");
});

test("a short exit must be heard", () => {
  const { checker, report, auditAt } = permitted();
  report(OUT);
  report(IN);
  checker.passBarrier();
  expect(auditAt(0)).toThrow("missed an exit");
});

test("a PERMIT needs a cause to go", () => {
  const { hear, auditAt } = permitted();
  hear("INDETERMINATE");
  hear("PERMIT");
  expect(auditAt(0)).toThrow("lost its PERMIT without cause");
});

test("a PERMIT needs a cause to come, even for a moment", () => {
  const { checker, report, hear, auditAt } = permitted();
  report(OUT);
  hear("DENY");
  checker.passBarrier();
  expect(auditAt(0, true)).not.toThrow();
  hear("PERMIT");
  hear("DENY");
  expect(auditAt(0, true)).toThrow("got a PERMIT without cause");
});

test("an unknown position is not DENY", () => {
  const { clock, hear, auditAt } = permitted();
  clock.now = 3001;
  hear("DENY");
  expect(auditAt(3001, true)).toThrow("is DENY, not INDETERMINATE");
});

test("a stream may wait for a device's first fix only so long", () => {
  const clock = { now: 0 };
  const checker = new Checker(new Model(2, RULES, EXACT), () => clock.now);
  checker.watch(DEVICE, "decide");
  checker.arrived();
  clock.now = 2999;
  expect(() => checker.audit(true)).not.toThrow();
  clock.now = 3000;
  expect(() => checker.audit(true)).toThrow("is undefined, not INDETERMINATE");
});

describe("in real time, with an allowance of 100 ms", () => {
  /** The event loop turns every 10 ms for 5 s, but for a stall. */
  function pace(stallsAt = 0, resumesAt = 0) {
    const made = new RealPace(100, 0);
    for (let time = 10; time <= 5000; time += 10) if (time <= stallsAt || time >= resumesAt) made.turned(time);
    return made;
  }

  test.each([
    ["no stall", pace(), 3100],
    ["a stall before the bound", pace(1000, 2000), 3100],
    ["a stall over the bound", pace(2990, 4000), 4079],
  ])("a fix expires after %s", (_, real, lastMs) => {
    const { auditAt } = permitted(real);
    expect(auditAt(lastMs)).not.toThrow();
    expect(auditAt(lastMs + 1)).toThrow("holds a PERMIT past its bound");
  });

  test("a stall that still lasts does not count", () => {
    expect(permitted(new RealPace(100, 0)).auditAt(60_000)).not.toThrow();
  });

  test.each([
    [100, []],
    [101, [expect.stringContaining("kept its PERMIT for 101 ms after its cause: exit")]],
  ])("a withdrawal %i ms after an exit is timed", (time, faults) => {
    const { clock, checker, report, hear } = permitted(pace());
    const reported = [];
    checker.report = (fault) => reported.push(fault);
    report(OUT);
    clock.now = time;
    hear("DENY");
    expect([reported, checker.latencies.exit.count]).toEqual([faults, 1]);
  });
});
