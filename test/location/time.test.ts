import { VirtualClock } from "@geosapl/engine";
import { describe, expect, test } from "vitest";
import { IN, inside, OUT, site } from "./support.ts";

describe.each([
  ["states no time", () => ({})],
  ["shares our clock", (clock) => ({ time: clock.now() })],
])("for a van that %s", (_, timeBy) => {
  test("a step forward completes no dwell", async () => {
    const { pdp, clock, values } = await site(inside({ dwellMs: 4000 }));
    const seen = await values();
    pdp.report("van", { ...IN, ...timeBy(clock) });
    clock.step(120_000);
    clock.advance(3999);
    pdp.report("van", { ...IN, ...timeBy(clock) });
    expect(seen).toEqual(["NO_FIX", false]);
    clock.advance(1);
    expect(seen.at(-1)).toBe(true);
  });

  test("a step back keeps no PERMIT of a silent van", async () => {
    const { pdp, clock, values } = await site(inside({ maxAgeMs: 2000 }));
    const seen = await values();
    pdp.report("van", { ...IN, ...timeBy(clock) });
    clock.step(-120_000);
    clock.advance(2001);
    expect(seen).toEqual(["NO_FIX", true, "STALE"]);
  });
});

test("a van that states no time is served again after a step back", async () => {
  const { pdp, clock, value } = await site(inside({ maxSpeedMps: 50 }));
  pdp.report("van", { lon: 10.0105, lat: 50 });
  clock.step(-120_000);
  clock.advance(20_000);
  expect([pdp.report("van", IN), await value()]).toEqual([{ accepted: true }, true]);
});

test("correcting a clock that was ahead credits no dwell", async () => {
  const { pdp, clock, value } = await site(inside({ dwellMs: 60_000 }));
  const trueTime = clock.now();
  clock.step(120_000);
  pdp.report("van", { ...IN, time: trueTime });
  clock.step(-120_000);
  clock.advance(1000);
  pdp.report("van", { ...IN, time: trueTime + 1000 });
  expect(await value()).toBe(false);
});

test("a fix with a time has aged while the machine slept", async () => {
  const { pdp, clock, value, values } = await site(inside());
  const seen = await values();
  for (const id of ["van", "unread"]) pdp.report(id, { ...IN, time: clock.now() });
  clock.step(3_600_000);
  expect(await value({ device: "unread" })).toBe("STALE");
  clock.advance(1000);
  expect(seen).toEqual(["NO_FIX", true, "STALE"]);
});

test("a clock with only now and schedule works, also when it goes back", async () => {
  const clock = new VirtualClock(Date.UTC(2026, 0));
  const { pdp, values } = await site(inside({ maxAgeMs: 2000 }), { clock });
  const seen = await values();
  pdp.report("van", IN);
  clock.advanceTo(clock.now() - 120_000);
  pdp.report("van", OUT);
  pdp.report("van", IN);
  expect(seen).toEqual(["NO_FIX", true, false, true]);
});

test("a fix from the future hides no later exit, and a late one brings nothing back", async () => {
  const { pdp, clock, values } = await site(inside());
  const seen = await values();
  pdp.report("van", { ...IN, time: clock.now() + 55_000 });
  clock.advance(1000);
  pdp.report("van", { ...OUT, time: clock.now() });
  clock.advance(55_000);
  pdp.report("van", { ...OUT, time: clock.now() });
  pdp.report("van", { ...IN, time: clock.now() - 500 });
  expect(seen).toEqual(["NO_FIX", true, "CLOCK_AHEAD", false]);
});

describe("a dwell of a minute", () => {
  const ways = {
    "one fix and silence": [[0, 0]],
    "one fix delivered twice": [
      [0, 0],
      [60, 0],
    ],
    "a fix that replaces one of its time": [
      [0, -60],
      [0, 0],
      [60, 0, 0.0001],
    ],
    "two backdated fixes": [
      [0, -60],
      [0, 0],
    ],
    "a clock that stands nearly still": [
      [0, 0],
      [60, 1],
    ],
  };
  async function play(confirmDwell, fixes) {
    const { pdp, clock, value } = await site(inside({ dwellMs: 60_000, confirmDwell }));
    const start = clock.now();
    for (const [arrival, time, aside = 0] of fixes) {
      clock.advance(start + arrival * 1000 - clock.now());
      pdp.report("van", { ...IN, lon: IN.lon + aside, time: start + time * 1000 });
    }
    clock.advance(start + 61_000 - clock.now());
    return value();
  }

  test.each(Object.entries(ways))("is completed by %s, unless it must be confirmed", async (_, fixes) => {
    expect([await play(false, fixes), await play(true, fixes)]).toEqual([true, false]);
  });

  test("is confirmed by two fixes that are a minute apart on both clocks", async () => {
    expect([
      await play(true, [
        [0, -5],
        [59.999, 55],
      ]),
      await play(true, [
        [0, -5],
        [60, 55],
      ]),
    ]).toEqual([false, true]);
  });
});

test("a question gets no expired PERMIT while the timers are behind", async () => {
  let now = 0;
  const clock = { now: () => now, schedule: () => () => undefined };
  const { pdp, asking, value } = await site(inside({ maxAgeMs: 100 }), { clock });
  for (const id of ["van", "bike"]) pdp.report(id, IN);
  expect([pdp.decideOnceSync(asking({ device: "van" })).resource, await value({ device: "bike" })]).toEqual([
    true,
    true,
  ]);
  now = 101;
  expect([pdp.decideOnceSync(asking({ device: "van" })).decision, await value({ device: "bike" })]).toEqual([
    "INDETERMINATE",
    "STALE",
  ]);
});
