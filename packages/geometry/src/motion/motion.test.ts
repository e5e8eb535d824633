import { expect, test } from "vitest";
import * as geo from "../public.ts";

// Fixes on the equator, whose radius is exact.
const at = (metres) => geo.point((metres / 6378137) * (180 / Math.PI), 0);
const fix = (metres, seconds, speed) => ({ position: at(metres), time: 1000 * seconds, speed });

test("a track has a distance, a time span, a mean and a top speed, in either form", () => {
  const fixes = [fix(0, 0), fix(300, 10), fix(200, 20)];
  const features = fixes.map(({ position, time }) => ({
    type: "Feature",
    geometry: position,
    properties: { timestamp: new Date(time).toISOString() },
  }));
  for (const track of [fixes, features, { type: "FeatureCollection", features }]) {
    const measures = [geo.travelDistance, geo.timeSpan, geo.speed, geo.topSpeed].map((measure) => measure(track));
    expect(measures).toEqual([400, 20_000, 20, 30].map((value) => expect.closeTo(value, 6)));
  }
  expect([geo.travelDistance([fix(0, 0)]), geo.timeSpan([fix(0, 0)])]).toEqual([0, 0]);
});

test("a jump between fixes of one time is not lost", () => {
  expect(geo.topSpeed([fix(0, 0), fix(10, 1), fix(500, 1), fix(510, 2)])).toBeCloseTo(500, 6);
  expect(geo.topSpeed([fix(0, 0), fix(500, 0), fix(510, 1)])).toBeCloseTo(510, 6);
});

test("every way to an acceleration agrees: 10 m/s, and 5 m/s² for 4 s", () => {
  const motions = [
    { initialSpeed: 10, finalSpeed: 30, durationMs: 4000 },
    { initialSpeed: 10, distance: 80, durationMs: 4000 },
    [fix(0, 0, 10), fix(1, 4, 30)],
    [fix(0, 0, 10), fix(80, 4)],
    [fix(0, 0), fix(80, 4, 30)],
    [fix(0, 0), fix(12.5, 1), fix(80, 4)],
  ];
  for (const motion of motions) expect(geo.acceleration(motion)).toBeCloseTo(5, 6);
  expect(geo.travelDistance({ initialSpeed: 10, acceleration: 5, durationMs: 4000 })).toBe(80);
});

test.each([
  ["2012-04-23T18:25:43.511Z", Date.UTC(2012, 3, 23, 18, 25, 43, 511)],
  ["2012-04-23 18:25", Date.UTC(2012, 3, 23, 18, 25)],
  ["2012-04-23T18:25:43.5-02:30", Date.UTC(2012, 3, 23, 20, 55, 43, 500)],
  ["/Date(1235764800000)/", 1235764800000],
  ["Fri, 27 Feb 2009 21:00:00 +0100", 1235764800000],
  ["27 Feb 2009 15:00 EST", 1235764800000],
  [new Date(5), 5],
])("%s is a time", (time, expected) => expect(geo.parseTimestamp(time)).toBe(expected));

test.each(["2026-02-30", "2026-01-01T10:00+25:00", "1", "", "1 Foo 2026 10:00 GMT", null, NaN, new Date(NaN)])(
  "%s is no time",
  (time) => expect(() => geo.parseTimestamp(time)).toThrow("a time must be"),
);

test.each([
  [3, "yd", "m", 2.7432],
  [1, "mi", "ft", 5280],
  [1, "nmi", "km", 1.852],
  [1, "mi2", "acre", 640],
  [1, "km2", "ha", 100],
  [1, "yd2", "ft2", 9],
  [1, "ft2", "m2", 0.09290304],
  [10, "kn", "km/h", 18.52],
  [60, "mph", "ft/s", 88],
  [1, "mach", "m/s", 340.294],
  [1, "g", "m/s2", 9.80665],
  [1, "mi/s2", "mph/s", 3600],
  [1, "km/s2", "km/h/s", 3600],
  [1, "kn/s", "km/h/s", 1.852],
  [1, "yd/s2", "ft/s2", 3],
  [90, "min", "h", 1.5],
  [1, "d", "ms", 86_400_000],
])("%d %s in %s", (value, from, to, expected) => expect(geo.convertUnit(value, from, to)).toBe(expected));

test.each([
  [() => geo.speed([]), "no fixes"],
  [() => geo.speed([fix(0, 0)]), "two times"],
  [() => geo.speed([fix(0, 1), fix(0, 0)]), "fix 1: it is older"],
  [() => geo.speed([{ position: at(0) }]), 'fix 0: it has no "time"'],
  [() => geo.speed([at(0)]), 'fix 0: expected an object with "position"'],
  [() => geo.speed({ distance: 1, durationMs: 0 }), "more than 0"],
  [() => geo.speed({ distance: 1, duration: 5 }), "{durationMs, distance}"],
  [() => geo.speed({ distance: "1", durationMs: 5 }), '"distance" must be'],
  [() => geo.acceleration([fix(0, 0), fix(9, 1)]), "three times"],
  [() => geo.acceleration([fix(0, 0, -1), fix(9, 1)]), '"speed" must be'],
  [() => geo.convertUnit(1, "m", "s"), "unit of distance"],
  [() => geo.convertUnit(1, "m", "toString"), "argument 3: the unit must be one of m, km"],
  [() => geo.convertUnit(1e308, "km", "m"), "the result"],
])("bad input is refused: %#", (call, message) => {
  expect(call).toThrow(geo.GeometryError);
  expect(call).toThrow(message);
});
