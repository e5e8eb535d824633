// What a record still proves when most of its fixes are folded, and what a reload keeps.
import { describe, expect, test } from "vitest";
import { History } from "../../packages/location/src/tracker/history.ts";
import { collection, feature, IN, inside, OUT, polygon, site, square, wander, YARD } from "./support.ts";

const HOUR = 3_600_000;
const VAN = { device: "van" };
/** From 36 km away up to the yard's edge, in half an hour. */
const approach = (step) => ({ lon: 10.5 - (0.489 * step) / 1799, lat: 50 });
const jitter = (step) => ({ lon: 10 + 3e-5 * Math.sin(step * 12.9898), lat: 50 + 3e-5 * Math.sin(step * 78.233) });

describe.each([
  ["constant", "fences.yard"],
  ["computed", "resource"],
])("with a %s fence and nobody reading", (kind, fence) => {
  test.each([
    ["wanders", wander],
    ["is parked", jitter],
  ])("a van that came by road and %s finishes a dwell of an hour at 1 Hz", async (_, placeAt) => {
    const { drive, value, clock } = await site(inside({ dwellMs: HOUR }, fence), { lingerMs: 1 });
    drive(1800, approach);
    drive(3600, placeAt);
    expect(await value(VAN, YARD)).toBe(false);
    clock.advance(10);
    drive(1, placeAt);
    expect(await value(VAN, YARD)).toBe(true);
  });

  test("so does one at 200 Hz, but not one that was outside for a single fix", async () => {
    const { drive, value } = await site(inside({ dwellMs: 4000 }, fence));
    drive(1200, wander, 5, "often");
    expect(await value({ device: "often" }, YARD)).toBe(true);
    drive(1200, (step) => (step === 803 ? OUT : wander(step)), 5);
    expect(await value(VAN, YARD)).toBe(false);
  });

  test("vague fixes, jumps and late ones do not spoil the proof", async () => {
    const options = { dwellMs: HOUR, maxAccuracyM: 30, maxSpeedMps: 50, confirmDwell: true };
    const { drive, value, clock } = await site(inside(options, fence));
    const faults = [
      { ...OUT, acc: 900 },
      { ...OUT, acc: 5 },
      { ...OUT, acc: 5, time: clock.now() },
    ];
    drive(3700, (step) => (step % 17 === 16 ? faults[step % 3] : { ...wander(step), acc: 5 }));
    expect(await value(VAN, YARD)).toBe(true);
  });

  test("a silence in the middle starts the dwell again", async () => {
    const { drive, value, clock } = await site(inside({ dwellMs: HOUR }, fence), { lingerMs: 1 });
    drive(3000, jitter);
    clock.advance(400_000);
    drive(3000, jitter);
    expect(await value(VAN, YARD)).toBe(false);
    clock.advance(10);
    drive(602, jitter);
    expect(await value(VAN, YARD)).toBe(true);
  });

  test("what was forgotten is a gap, and never true or false", async () => {
    const ring = { type: "Polygon", coordinates: [YARD.coordinates[0], square(10, 50, 0.001).coordinates[0]] };
    const { drive, value } = await site(inside({ dwellMs: HOUR }, fence), { yard: ring });
    drive(3700, (step) => ({ lon: 10 + 0.004 * Math.sin(step / 9), lat: 50 + 0.004 * Math.cos(step / 9) }));
    expect(await value(VAN, ring)).toBe(kind === "constant" ? true : "HISTORY_GAP");
  });
});

test("a van that is parked on the antimeridian has a small box", async () => {
  const { drive, value } = await site(inside({ dwellMs: HOUR }, "resource"));
  drive(3700, (step) => ({ lon: step % 2 ? 179.9999 : -179.9999, lat: -17 }));
  expect(await value(VAN, square(180, -17, 0.001))).toBe(true);
});

test("a history has a fixed size, whatever the rate", () => {
  const history = new History();
  let last;
  for (let step = 0; step < 20_000; step++) {
    const times = { time: step, arrival: step, takenAt: step, aheadMs: 0, isDated: true };
    const fix = { ...wander(step), ...times, accuracy: step % 7, altitude: NaN, speed: NaN, heading: NaN };
    history.add(fix, last, step % 999 === 0, 4);
    last = fix;
  }
  const { entries } = history;
  expect([entries.length, entries[0].firstArrival, entries.at(-1).fix]).toEqual([11, 0, last]);
  expect(entries.findLast(({ isAfterOutage }) => isAfterOutage).firstArrival).toBe(19_980);
});

describe("a refusal outlasts the fixes that are kept whole", () => {
  test.each([
    ["a jump", { maxSpeedMps: 50 }, { lon: 14, lat: 50 }, IN, false],
    ["the margin of a no-go zone", { exitMarginM: 25 }, IN, { lon: 10.0102, lat: 50 }, true],
  ])("after %s, through a reload and a new reader", async (_, options, first, then, expected) => {
    const { drive, values, edit, clock } = await site(inside(options), { lingerMs: 100 });
    const seen = await values();
    drive(301, (step) => (step === 0 ? first : then), 100);
    await edit({ config: { follow: [{ radio: "bikes" }] } });
    seen.stop();
    clock.advance(1000);
    expect([seen, await values()]).toEqual([["NO_FIX", expected], [expected]]);
  });
});

describe("a reload", () => {
  /** So thin and slanted that no box round the van's way fits into it. */
  const lane = (d) => polygon([10 - d, 50], [10 + d, 50], [10.01 + d, 50.01], [10.01 - d, 50.01]);
  const alongLane = (step) => {
    const along = 0.005 + 0.004 * Math.sin(step / 30);
    return { lon: 10 + along, lat: 50 + along, acc: step % 50 === 49 ? 99 : 3 };
  };
  const OPTIONS = { dwellMs: 600_000, maxAccuracyM: 30 };
  const far = feature(square(20, 20, 1));

  test.each([
    ["lets the fence grow", { yard: collection(feature(lane(0.0002)), far) }],
    ["takes another feature away", { yard: collection(feature(lane(0.0001))) }],
    ["moves a far vertex", { yard: collection(feature(lane(0.0001)), feature(square(20, 20, 0.5))) }],
    ["shortens the dwell", { expression: inside({ ...OPTIONS, dwellMs: 500_000 }) }],
    ["adds a margin", { expression: inside({ ...OPTIONS, exitMarginM: 5 }) }],
    ["adds a speed limit that the van has kept", { config: { maxSpeedMps: 50 } }],
    ["lowers the age limit", { config: { maxAgeMs: 60_000 } }],
  ])("that %s keeps a dwell, read or not", async (_, change) => {
    const { drive, value, values, edit, clock, pdp } = await site(inside(OPTIONS), {
      yard: collection(feature(lane(0.0001)), far),
    });
    const seen = await values();
    drive(700, (step) => (pdp.report("unread", { time: clock.now(), ...alongLane(step) }), alongLane(step)));
    await edit(change);
    drive(3, alongLane);
    expect([seen, await value({ device: "unread" })]).toEqual([["NO_FIX", false, true], true]);
  });

  test("gives nothing to a van that has only just reached the larger fence, and a moved fence revokes", async () => {
    const { drive, values, edit } = await site(inside({ dwellMs: 60_000 }));
    const seen = await values();
    drive(100, () => OUT);
    drive(10, () => ({ lon: 10.015, lat: 50 }));
    await edit({ yard: square(10, 50, 0.02) });
    expect(seen).toEqual(["NO_FIX", false]);
    drive(51, () => ({ lon: 10.015, lat: 50 }));
    await edit({ yard: square(11, 50, 0.02) });
    expect(seen).toEqual(["NO_FIX", false, true, false]);
  });

  test("that shrinks the fence across the van's way carries no dwell over", async () => {
    const { drive, value, edit } = await site(inside({ dwellMs: 600_000 }));
    drive(700, (step) => (step < 400 ? { lon: 10.008, lat: 50 } : jitter(step)));
    await edit({ yard: square(10, 50, 0.005) });
    expect(await value()).toBe(false);
  });

  test("that first names location finds the fixes that were reported before", async () => {
    const { drive, value, edit } = await site("true");
    drive(100, wander);
    await edit({ expression: inside({ dwellMs: 90_000, maxSpeedMps: 50 }) });
    expect(await value()).toBe(true);
  });

  test("that adds a speed limit does not believe an old jump, and recovers", async () => {
    const { drive, value, edit } = await site(inside());
    drive(100, (step) => (step < 50 ? OUT : IN));
    await edit({ config: { maxSpeedMps: 50 } });
    expect(await value()).toBe("HISTORY_GAP");
    drive(700, () => IN);
    expect(await value()).toBe(true);
  });
});

test("a device that nobody follows keeps its record, and the time without a reader is an outage", async () => {
  const { listeners, values, clock } = await site(inside({ maxSpeedMps: 50, dwellMs: 5000 }));
  const van = { radio: "van" };
  const first = await values(van);
  listeners.get("van").report(IN);
  clock.advance(5000);
  first.stop();
  clock.advance(10_000);
  expect([first, listeners.size]).toEqual([[false, true], 0]);

  const second = await values(van);
  listeners.get("van").report(OUT);
  listeners.get("van").report(IN);
  expect(second).toEqual(["TOO_FAST", false]);
});

test("status is unknown where it was forgotten whether the device has entered", async () => {
  const { drive, value } = await site('subject.<location.status(resource, {"dwellMs": 3600000, "exitMarginM": 50})>');
  drive(600, (step) => ({
    lon: step === 20 ? 10.00999 : 10.0102 + 1e-4 * Math.sin(step),
    lat: 50 + 1e-3 * Math.sin(step / 7),
  }));
  expect(await value(VAN, YARD)).toMatchObject({ state: "unknown", code: "HISTORY_GAP" });
});
