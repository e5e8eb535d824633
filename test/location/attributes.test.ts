import { createPdp } from "@geosapl/pdp";
import { expect, test } from "vitest";
import { VirtualClock } from "../../packages/engine/src/index.ts";
import { openPdp } from "../support/pdp.ts";
import { openScripted, radio, scripted } from "../support/script.ts";

const yard = {
  type: "Polygon",
  coordinates: [
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [0, 0],
    ],
  ],
};
const VAN = { mqtt: "vans/1" };
const RADIO = { radio: "van" };
const [IN, OUT] = [0.5, 2];
const inside = (options = {}, fence = yard) =>
  `<location.inside(${JSON.stringify(fence)}, ${JSON.stringify(options)})>`;

async function setUp(attribute, config = {}) {
  const { clock, script, pdp } = await openScripted({
    documents: [`policy "p" permit transform subject.${attribute}`],
    config: { variables: { LOCATION_CONFIG: config } },
  });
  const ask = (subject = VAN) => ({ subject, action: "a", resource: "r" });
  return {
    clock,
    script,
    pdp,
    hold: (device = VAN) => pdp.decide(ask(device)).subscribe(() => undefined),
    value: (device = VAN) => pdp.decideOnceSync(ask(device)).resource ?? "error",
    reason: async (device = VAN) => (await pdp.explain(ask(device))).reason,
    report: (lon, fields = {}, device = VAN) => script.report(device, { lon, lat: 0.5, time: clock.now(), ...fields }),
  };
}

/** On a source whose listener the test calls itself, once a decision has connected it. */
async function setUpPolling(attribute) {
  const clock = new VirtualClock(Date.UTC(2026, 0));
  const { listeners, library } = radio();
  const pdp = await openPdp({
    documents: [`policy "p" permit transform subject.${attribute}`],
    libraries: [library],
    clock,
  });
  return { clock, pdp, listener: () => listeners.get("van") };
}

test("a fix expires with no message, and nothing that is ignored refreshes it", async () => {
  const { clock, script, hold, report, value, reason } = await setUp(inside({ maxAgeMs: 1000, maxAccuracyM: 20 }));
  hold();
  report(IN, { acc: 5 });
  clock.advance(1000);
  report(OUT, { acc: 21 });
  report(OUT);
  report(OUT, { acc: 5, time: clock.now() - 1001 });
  report(OUT, { acc: 5, time: clock.now() + 60_001 });
  script.report(VAN, { _type: "lwt" });
  expect(value()).toBe(true);
  clock.advance(1);
  expect(await reason()).toContain("maxAgeMs");
});

test("a retained fix earns no dwell", async () => {
  const { clock, hold, report, value } = await setUp(inside({ dwellMs: 5000 }));
  report(IN, { time: clock.now() - 100_000 });
  hold();
  clock.advance(4999);
  expect(value()).toBe(false);
  clock.advance(1);
  expect(value()).toBe(true);
});

test("a retained fix with no time is not fresh", async () => {
  const { pdp, listener } = await setUpPolling(inside());
  const explanation = pdp.explain({ subject: RADIO, action: "a", resource: "r" });
  listener().report({ lon: IN, lat: 0.5 }, { delivery: "stored" });
  expect((await explanation).reason).toContain("no time");
});

test("a jump is believed once the device could have made it", async () => {
  const { clock, hold, report, value } = await setUp(inside({ maxSpeedMps: 1000 }));
  hold();
  const after = (ms, lon) => (clock.advance(ms), report(lon), value());
  expect([after(0, OUT), after(0, IN), after(160_000, IN), after(10_000, IN)]).toEqual([false, false, false, true]);
});

test("the margin holds only on the way out, and certain doubts the edge", async () => {
  const { report, value } = await setUp(inside({ exitMarginM: 200, certain: true }));
  value();
  const at = (lon, acc = 5) => (report(lon, { acc }), value());
  const seen = [at(1.001), at(0.999), at(1.001), at(1.002), at(0.999, 150), at(1.001), at(IN, null)];
  expect(seen).toEqual([false, true, true, false, "error", false, "error"]);
});

test("a floor and a ceiling bound the altitude", async () => {
  const feature = { type: "Feature", geometry: { ...yard, floor: 10 }, properties: { ceiling: 20 } };
  const { report, value } = await setUp(inside({}, { type: "FeatureCollection", features: [feature] }));
  value();
  const at = (lon, alt) => (report(lon, { alt }), value());
  const seen = [at(IN, 9), at(IN, 10), at(IN, 20), at(IN, 21), at(IN, null), at(OUT, null)];
  expect(seen).toEqual([false, true, true, false, "error", false]);
});

test("followed devices have a track at once, within the bounds", async () => {
  const config = { follow: [{ mqtt: "vans/+" }], historyFixes: 3, maxFollowedDevices: 2 };
  const { clock, pdp, report, value } = await setUp("<location.track(2500)> :: @.position.coordinates[0]", config);
  for (const mqtt of ["vans/2", "vans/3"]) report(9, {}, { mqtt });
  for (const lon of [1, 2, 3, 4, 5]) {
    clock.advance(500);
    report(lon);
  }
  expect([value(), value({ mqtt: "vans/2" }), value({ mqtt: "vans/3" })]).toEqual([[3, 4, 5], "error", [9]]);
  report(6);
  clock.advance(1501);
  expect(value()).toEqual([4, 6]);
  await pdp.close();
  expect(clock.pending).toBe(0);
});

test("an id picks one device of a shared topic, and no timer is left when the readers go", async () => {
  const { clock, report, value, reason } = await setUp(inside());
  const [seven, eight] = [7, 8].map((id) => ({ ...VAN, id }));
  for (const device of [seven, eight, VAN]) value(device);
  report(IN, { deviceId: "7" });
  report(OUT, { deviceId: 8 });
  expect([value(seven), value(eight)]).toEqual([true, false]);
  expect(await reason()).toContain("several devices");
  clock.advance(10_000);
  expect(clock.pending).toBe(0);
});

test.each([
  ["two devices", [{ deviceId: 7 }, { deviceId: 8 }], "error"],
  ["a device that has since left", [{ time: Date.UTC(2026, 0) - 1000 }, { lon: OUT }], false],
  ["a device that has since come", [{ lon: OUT, time: Date.UTC(2026, 0) - 1000 }, {}], true],
  ["something that is no fix, and a fix", [{ lon: null }, {}], true],
])("a decision that waits for a first array takes all of it: %s", async (_, items, expected) => {
  const { clock, pdp, listener } = await setUpPolling(inside());
  const decision = pdp.decideOnce({ subject: RADIO, action: "a", resource: "r" });
  const payload = items.map((item) => ({ lon: IN, lat: 0.5, time: clock.now(), ...item }));
  listener().up();
  listener().report(payload, { delivery: "polled" });
  expect((await decision).resource ?? "error").toBe(expected);
});

test("a stream sees a short exit within a later array", async () => {
  const { clock, script, pdp, report } = await setUp(inside());
  report(IN);
  const seen = [];
  pdp.decide({ subject: VAN, action: "a", resource: "r" }).subscribe(({ resource }) => seen.push(resource));
  await Promise.resolve();
  clock.advance(2000);
  script.report(VAN, [
    { lon: OUT, lat: 0.5, time: clock.now() - 1000 },
    { lon: IN, lat: 0.5, time: clock.now() },
  ]);
  expect(seen).toEqual([true, false, true]);
});

test.each([
  [{ mqtt: "vans/+" }, {}, "one device"],
  [{ traccar: 0 }, {}, "positive integer"],
  [{ mqtt: "a", traccar: 1 }, {}, "exactly one"],
  [VAN, { dwelMs: 1 }, "dwellMs"],
  [VAN, { maxAgeMs: "1" }, "maxAgeMs must be"],
])("refuses %j with %j", async (device, options, message) => {
  const { reason } = await setUp(`<location.fix(${JSON.stringify(options)})>`);
  expect(await reason(device)).toContain(message);
});

test.each([
  [{ maxAge: 1 }, /no location option "maxAge"/],
  [{ follow: [{ mqtt: "a/#/b" }] }, /whole last level/],
])("the settings %j refuse the load", async (LOCATION_CONFIG, message) => {
  const documents = ['policy "p" permit subject.<location.fix> != null;'];
  await expect(createPdp({ documents, config: { variables: { LOCATION_CONFIG } } })).rejects.toThrow(message);
});

test.each([
  ['{"mqtt": "vans/1", "id": subject.van}.<location.position>', "id"],
  ["van.<location.position>", "id"],
  ['{"mqtt": "vans/1"}.<location.position({"maxAgeMs": subject.van})>', "maxAgeMs"],
  ['{"mqtt": "vans/1"}.<location.position({"maxAgeMs": undefined})>', "maxAgeMs"],
])("a member that is undefined is not dropped from %s", async (attribute, key) => {
  const { script, libraries } = scripted();
  const pdp = await openPdp({
    documents: [`policy "p" permit var van = {"mqtt": "vans/1", "id": subject.van}; ${attribute} != van;`],
    libraries,
  });
  const explain = (subject) => {
    const subscription = { subject, action: "a", resource: "r" };
    pdp.decideOnceSync(subscription);
    script.report(VAN, { deviceId: 60_000, lon: IN, lat: 0.5, time: Date.now() });
    return pdp.explain(subscription);
  };
  expect(await explain({})).toMatchObject({
    decision: "INDETERMINATE",
    reason: expect.stringContaining(`"${key}" is undefined`),
  });
  expect((await explain({ van: 60_000 })).decision).toBe(attribute.includes("undefined") ? "INDETERMINATE" : "PERMIT");
});

test.each([
  ["no time", {}],
  ["one time", { time: Date.UTC(2026, 0) }],
])("polling an array of fixes with %s again changes nothing, and refreshes nothing", async (_, dated) => {
  const { clock, pdp, listener } = await setUpPolling(inside({ maxAgeMs: 2500 }));
  const seen = [];
  pdp
    .decide({ subject: RADIO, action: "a", resource: "r" })
    .subscribe(({ resource }) => seen.push(resource ?? "error"));
  await Promise.resolve();
  listener().up();
  for (let poll = 0; poll < 5; poll++) {
    listener().report(
      [IN, OUT].map((lon) => ({ lon, lat: 0.5, ...dated })),
      { delivery: "polled" },
    );
    await new Promise(setImmediate);
    clock.advance(1000);
  }
  expect(seen).toEqual([false, "error"]);
});
