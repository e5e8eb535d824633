// location.status, location.zones, location.check, and storeys.
import { describe, expect, test } from "vitest";
import { collection, feature, IN, inside, OUT, site, square, YARD } from "./support.ts";

test("status tells each state, with what applies to it", async () => {
  const { pdp, clock, values } = await site(
    'subject.<location.status(fences.yard, {"dwellMs": 60000, "certain": true})>',
  );
  const seen = await values();
  const [since, dwellEndsAt] = [0, 60_000].map((ms) => new Date(clock.now() + ms).toISOString());
  pdp.report("van", { lon: 10, lat: 50.011, acc: 5 });
  pdp.report("van", { lon: 10, lat: 50.009, acc: 5 });
  clock.advance(60_000);
  pdp.report("van", { lon: 10, lat: 50.009, acc: 200 });
  clock.advance(300_001);
  const distanceM = expect.closeTo(111.23, 1);
  expect(seen).toEqual([
    { state: "unknown", code: "NO_FIX" },
    { state: "outside", distanceM },
    { state: "dwelling", since, dwellEndsAt, distanceM },
    { state: "inside", since, distanceM },
    { state: "unknown", code: "UNCERTAIN", distanceM },
    { state: "unknown", code: "STALE" },
  ]);
});

test("status is unknown for a source that is not configured", async () => {
  const { value } = await site("subject.<location.status(fences.yard)>");
  expect(await value({ mqtt: "vans/1" })).toEqual({ state: "unknown", code: "SOURCE_FAILED" });
});

describe("zones", () => {
  const named = (name, ...where) => feature(square(...where), { name });
  const yard = collection(
    named("bay", 10.005, 50, 0.002),
    feature({ type: "Point", coordinates: [10, 50] }, { name: "label" }),
    named("yard", 10, 50, 0.01),
    feature(square(10.5, 50, 0.01), { name: "air", ceiling: 100 }),
    feature(
      { type: "MultiPolygon", coordinates: [179, -179].map((x) => square(x, 0, 1).coordinates) },
      { name: "dateline" },
    ),
  );
  const BAY = { lon: 10.005, lat: 50 };

  test.each(["fences.yard", "resource"])(
    "of %s each have their own dwell and margin, in their order",
    async (fence) => {
      const { pdp, clock, values } = await site(
        `subject.<location.zones(${fence}, {"dwellMs": 1000, "exitMarginM": 20})> :: @.properties.name`,
        { yard },
      );
      const seen = await values({ device: "van" }, yard);
      const places = [
        IN,
        BAY,
        { lon: 10.0072, lat: 50 },
        { lon: 10.008, lat: 50 },
        OUT,
        { ...OUT, alt: 9 },
        { lon: -179.5, lat: 0 },
      ];
      for (const place of places) {
        pdp.report("van", place);
        clock.advance(1000);
      }
      expect(seen).toEqual([
        "NO_FIX",
        [],
        ["yard"],
        ["bay", "yard"],
        ["yard"],
        "UNCERTAIN",
        [],
        ["air"],
        [],
        ["dateline"],
      ]);
    },
  );

  test("is evaluated again only when the set changes, and a reload keeps the dwell of the other features", async () => {
    let evaluations = 0;
    const count = { name: "count", parameters: [{ name: "v", read: (v) => v }], run: (v) => (evaluations++, v) };
    const libraries = [{ name: "probe", functions: [count] }];
    const expression = 'probe.count(subject.<location.zones(fences.yard, {"dwellMs": 60000})>) :: @.properties.name';
    const { drive, values, edit } = await site(expression, { yard, libraries });
    const seen = await values();
    drive(100, (step) => ({ lon: 10 + step * 1e-6, lat: 50 }));
    expect(evaluations).toBe(2);
    await edit({ yard: collection(named("renamed", 10, 50, 0.01)) });
    expect(seen).toEqual(["NO_FIX", [], ["yard"], ["renamed"]]);
  });
});

describe("check", () => {
  const CHECK = "location.check(subject, fences.yard, resource)";
  test.each([
    [(time) => ({ ...IN, time }), {}, true],
    [(time) => ({ ...OUT, time }), {}, false],
    [(time) => JSON.stringify([{ ...IN, time }]), { dwellMs: 0 }, true],
    [() => IN, {}, "NO_TIME"],
    [() => ({}), {}, "NOT_A_FIX"],
    [(time) => [IN, OUT].map((place) => ({ ...place, time })), {}, "SEVERAL_DEVICES"],
    [(time) => ({ ...IN, time: time - 60_001 }), {}, "STALE"],
    [(time) => ({ ...IN, time: time + 60_001 }), {}, "CLOCK_AHEAD"],
    [(time) => ({ ...IN, time, acc: 31 }), { maxAccuracyM: 30 }, "INACCURATE"],
    [(time) => ({ ...IN, time, acc: 999 }), { certain: true }, "UNCERTAIN"],
    ...["dwellMs", "exitMarginM", "maxSpeedMps"].map((key) => [
      (time) => ({ ...IN, time }),
      { [key]: 1 },
      "BAD_ARGUMENT",
    ]),
  ])("of %s with %j is %s", async (payloadAt, options, expected) => {
    const { value, clock } = await site(CHECK, { config: { maxAgeMs: 60_000, maxSpeedMps: 50 } });
    expect(await value(payloadAt(clock.now()), options)).toBe(expected);
  });

  test("turns an open stream when the fix grows too old", async () => {
    const { values, clock } = await site(CHECK);
    const seen = await values({ ...IN, time: clock.now() }, {});
    clock.advance(300_001);
    expect(seen).toEqual([true, "STALE"]);
  });

  test("neither passes over a configured dwell nor an undefined option", async () => {
    const { value, clock, edit } = await site(CHECK, { config: { dwellMs: 1000 } });
    const payload = { ...IN, time: clock.now() };
    expect([await value(payload, {}), await value(payload, { dwellMs: 0 })]).toEqual(["BAD_ARGUMENT", true]);
    await edit({ config: {}, expression: 'location.check(subject, fences.yard, {"maxAgeMs": resource.age})' });
    expect([await value(payload, { age: 1 }), await value(payload, {})]).toEqual([true, "EVALUATION_FAILED"]);
  });
});

describe("a property named floor", () => {
  test.each([
    [{ floor: 2 }, {}, "UNCERTAIN", /read as an altitude of 2 m/],
    [{ floor: "0" }, {}, "UNCERTAIN", /read as an altitude of 0 m/],
    [{ floor: "ground" }, {}, "SOURCE_FAILED", /always an error.*altitudeProperties/],
    [{ floor: 2 }, { altitudeProperties: true }, "UNCERTAIN"],
    [{ floor: 2, ceiling: 120 }, {}, "UNCERTAIN"],
    [{ floor: 450 }, {}, "UNCERTAIN"],
    [{ floor: 2 }, { altitudeProperties: false }, true],
    [{ floor: "ground", ceiling: "wood" }, { altitudeProperties: false }, true],
  ])("%j with %j gives %s", async (properties, options, expected, warning) => {
    const { pdp, value } = await site(inside(options), { yard: feature(YARD, properties) });
    pdp.report("van", IN);
    expect(await value()).toBe(expected);
    expect(pdp.status().warnings.map(({ message }) => message)).toEqual(
      warning ? [expect.stringMatching(warning)] : [],
    );
  });

  test("is turned off for all by the configuration, and a geometry's own floor still counts", async () => {
    const yard = feature({ ...YARD, floor: 100 }, { floor: 500 });
    const { pdp, value } = await site(inside(), { yard, config: { altitudeProperties: false } });
    const at = (alt) => (pdp.report("van", { ...IN, alt }), value());
    expect([await at(99), await at(101)]).toEqual([false, true]);
  });
});
