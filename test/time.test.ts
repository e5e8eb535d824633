import { evaluate, VirtualClock } from "@geosapl/pdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ANYONE, openPdp, sensors } from "./support/pdp.ts";
import "./support/seed.ts";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** Subscribes at `start`, and logs each decision with its time. */
async function watch(conditions, start, options = {}) {
  const clock = new VirtualClock(Date.parse(start));
  const pdp = await openPdp({ documents: [`policy "p" permit ${conditions};`], clock, ...options });
  const log = [];
  pdp.decide(ANYONE).subscribe(({ decision }) => void log.push([clock.now(), decision === "PERMIT"]));
  await Promise.resolve();
  const changes = () => log.map(([at, permits]) => `${new Date(at).toISOString().slice(5, 23)} ${permits}`);
  return { clock, pdp, log, changes };
}

describe("functions", () => {
  test.each([
    ['time.plusNanos("2016-12-31T23:59:60Z", 1000)', "2016-12-31T23:59:59.000001Z"],
    ['time.plusYears("9999-01-01T24:00:00+01:00", 1)', "+10000-01-01T23:00:00Z"],
    ['time.epochSecond("1969-12-31T23:59:59.5Z")', -1],
    ['time.weekOfYear("2027-01-01T00:00")', 53],
    ['time.dateTimeAtZone("2026-10-25T02:30", "ECT")', "2026-10-25T00:30:00Z"],
    ['time.toZone("2026-07-01T00:00:00.120Z", "GMT+2")', "2026-07-01T02:00:00.12+02:00"],
    ['time.toZone("9000-07-01", "Europe/Berlin")', "9000-07-01T02:00:00+02:00"],
    ['time.timeAMPM("12:00:00 am")', "00:00"],
    ["time.durationOfHours(1.1)", 3_960_000],
    ["time.durationToISOCompact(-60500)", "PT-1M-0.5S"],
    ["time.durationToISOVerbose(-60500)", "-PT1M"],
    ['time.durationToISOVerbose(time.durationFromISO("P1Y2M3DT4H"))', "P1Y2M3DT4H"],
  ])("%s is %s", async (expression, result) => expect(await evaluate(expression)).toBe(result));

  test.each([
    ['time.epochMilli("2026-03-01T08:00:00")', "expected an instant"],
    ['time.localDin("31.02.2026 08:00:00")', "no such date"],
    ['time.plusDays("2026-03-01", 9000000000000000000)', "the year is outside"],
    ['time.plusYears("2026-03-01", 9000000000000000000)', "the year is outside"],
    ['time.toZone("2026-03-01", "Europe/Atlantis")', "expected a time zone"],
    ["time.durationOfSeconds(0.0001)", "whole number of milliseconds"],
    ["geo.timeZoneAt(geo.circle(geo.point(0, 0), 5))", "Point"],
  ])("%s is refused", async (expression, message) => expect((await evaluate(expression)).message).toContain(message));
});

describe("attributes", () => {
  test.each([
    [
      '<time.nowIsBetween("2026-03-01T00:00:01.5Z", "2026-03-01T01:00:00Z")>',
      ["00:00:00.000 false", "00:00:01.500 true", "01:00:00.000 false"],
    ],
    ['<time.nowIsAfter("2026-03-01T00:00:00.0001Z")>', ["00:00:00.000 false", "00:00:00.001 true"]],
    ['<time.nowIsBefore("2026-03-01T01:00:00Z")>', ["00:00:00.000 true", "01:00:00.000 false"]],
    ['<time.localTimeIsAfter("01:30:15", "+01:00")>', ["00:00:00.000 false", "00:30:15.000 true"]],
    ['<time.localTimeIsBefore("06:00", "-01:00")>', ["00:00:00.000 false", "01:00:00.000 true"]],
    ['<time.weekdayIn(["sunday"], "Atlantic/Azores")>', ["00:00:00.000 false", "01:00:00.000 true"]],
    ['<time.monthIn(["February", 7], "-01:00")>', ["00:00:00.000 true", "01:00:00.000 false"]],
    ['<time.monthBetween(11, 2, "-01:00")>', ["00:00:00.000 true", "01:00:00.000 false"]],
    ["<time.toggle(3600000, 1800500)>", ["00:00:00.000 true", "01:00:00.000 false", "01:30:00.500 true"]],
    [
      '<time.now(1800500)> == "2026-03-01T00:30:00.5Z"',
      ["00:00:00.000 false", "00:30:00.500 true", "01:00:01.000 false"],
    ],
    [`<time.systemTimeZone> == "${new Intl.DateTimeFormat().resolvedOptions().timeZone}"`, ["00:00:00.000 true"]],
  ])("%s changes on time, and leaves no timer", async (condition, expected) => {
    const { clock, pdp, changes } = await watch(condition, "2026-03-01T00:00:00Z");
    clock.advance(2 * HOUR);
    expect(changes()).toEqual(expected.map((change) => `03-01T${change}`));
    await pdp.close();
    expect(clock.pending).toBe(0);
  });

  test("a clock that is set is noticed within a minute", async () => {
    const timers = new VirtualClock();
    let jump = 0;
    const clock = { now: () => timers.now() + jump, schedule: (delay, task) => timers.schedule(delay, task) };
    const { log } = await watch('<time.nowIsBefore("1971-01-01T00:00:00Z")>', "1970", { clock });
    for (jump of [Date.parse("1972"), 0]) timers.advance(MINUTE);
    expect(log.map(([, permits]) => permits)).toEqual([true, false, true]);
  });

  test("windows and weekdays follow the wall clock through gaps and overlaps", async () => {
    const DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
    const STEP = 15 * MINUTE;
    const night = fc.constantFrom(
      ["Europe/Berlin", "2026-03-28T18:00Z"],
      ["Europe/Berlin", "2026-10-24T18:00Z"],
      ["America/Santiago", "2024-04-06T20:00Z"],
      ["America/Santiago", "2024-09-07T20:00Z"],
      ["Australia/Lord_Howe", "2024-04-06T08:00Z"],
      ["Australia/Lord_Howe", "2024-10-05T08:00Z"],
      ["Africa/Casablanca", "2024-03-09T20:00Z"],
      ["Pacific/Apia", "2011-12-30T03:00Z"],
    );
    const time = fc
      .tuple(fc.constantFrom("22", "23", "00", "01", "02", "03"), fc.constantFrom("00", "15", "30", "45"))
      .map((parts) => parts.join(":"));
    const property = fc.asyncProperty(
      night,
      time,
      time,
      fc.nat(6),
      fc.nat(6),
      async ([timeZone, start], from, to, first, more) => {
        const days = [...DAYS, ...DAYS].slice(first, first + more + 1);
        const wall = new Intl.DateTimeFormat("en-GB", { timeZone, timeStyle: "short" });
        const day = new Intl.DateTimeFormat("en-GB", { timeZone, weekday: "long" });
        const inWindow = (now) => (from <= to ? from <= now && now < to : from <= now || now < to);
        const models = [
          [`<time.localTimeIsBetween("${from}", "${to}", "${timeZone}")>`, (at) => inWindow(wall.format(at))],
          [
            `<time.dayOfWeekBetween("${days[0]}", "${days.at(-1)}", "${timeZone}")>`,
            (at) => days.includes(day.format(at)),
          ],
        ];
        for (const [condition, model] of models) {
          const { clock, log } = await watch(condition, start);
          const samples = Array.from({ length: 49 }, (_, step) => clock.now() + step * STEP).map((at) => [
            at,
            model(at),
          ]);
          clock.advance(48 * STEP);
          expect(log).toEqual(samples.filter(([, value], step) => value !== samples[step - 1]?.[1]));
        }
      },
    );
    await fc.assert(property, { numRuns: 50 });
  }, 60_000);
});

test("in the yard, during its local working hours", async () => {
  const truck = sensors();
  const park = (...coordinates) => truck.set("truck", { type: "Point", coordinates });
  park(-87.65, 41.85);
  const policy = `
    var yard = {"type": "Polygon", "coordinates": [[[-87.7, 41.8], [-87.6, 41.8], [-87.6, 41.9], [-87.7, 41.9], [-87.7, 41.8]]]};
    var zone = geo.timeZoneAt(geo.centroid(yard));
    geo.within("truck".<sensor.value>, yard);
    <time.dayOfWeekBetween("MONDAY", "FRIDAY", zone)>;
    <time.localTimeIsBetween("08:00", "17:00", zone)>`;
  // From a Friday, over the weekend on which Chicago's clocks go forward.
  const { clock, changes } = await watch(policy, "2026-03-06T12:00:00Z", { libraries: [truck.library] });
  clock.advance(75 * HOUR);
  park(-87.5, 41.85);
  expect(changes()).toEqual([
    "03-06T12:00:00.000 false",
    "03-06T14:00:00.000 true",
    "03-06T23:00:00.000 false",
    "03-09T13:00:00.000 true",
    "03-09T15:00:00.000 false",
  ]);
});
