// What docs/deployment.md says of a replica that was not there when a device's earlier fixes came.
import { VirtualClock } from "@geosapl/pdp";
import { describe, expect, onTestFinished, test } from "vitest";
import { hasMosquitto, startMosquitto } from "./support/mosquitto.ts";
import { ANYONE, openPdp } from "./support/pdp.ts";

const START = Date.parse("2030-01-01T00:00:00Z");
const YARD = JSON.parse('{"type":"Polygon","coordinates":[[[8,47],[8.01,47],[8.01,47.01],[8,47.01],[8,47]]]}');
// Latitudes: in the yard, 11 m beside it, and 110 km away.
const [IN, BESIDE, FAR] = [47.005, 47.0101, 48];

/** Publishes a fix every 20 s to a replica that follows the device. Then a second replica starts. */
async function twoReplicas(condition, fixes) {
  const broker = await startMosquitto();
  onTestFinished(() => broker.stop());
  const clock = new VirtualClock(START);
  const mqtt = { brokerAddress: "127.0.0.1", brokerPort: broker.port, silenceTimeoutMs: 600_000 };
  const start = () =>
    openPdp({
      documents: [
        `policy "p" permit action == "open"; {"mqtt": "truck"}.${condition};`,
        'policy "heard" permit action == "heard"; {"mqtt": "truck"}.<location.fix>.heading == resource;',
      ],
      config: { variables: { mqtt, LOCATION_CONFIG: { follow: [{ mqtt: "+" }] } } },
      fences: { yard: YARD },
      clock,
    });
  const veteran = await start();
  const ask = async (pdp, request = {}) => (await pdp.decideOnce({ ...ANYONE, ...request })).decision;
  let sent = 0;
  /** Each fix has its number as its heading, by which a replica shows that it has heard it. */
  const send = async ({ retain = true, ...fix }, hearers) => {
    const heading = sent++;
    if (heading > 0) await clock.advance(20_000);
    const payload = { lon: 8.005, time: clock.now(), accuracy: 5, heading, ...fix };
    await broker.publish("truck", JSON.stringify(payload), { retain });
    for (const pdp of hearers) await expect.poll(() => ask(pdp, { action: "heard", resource: heading })).toBe("PERMIT");
  };
  for (const fix of fixes) await send(fix, fix.time < START ? [] : [veteran]);
  return { clock, ask, send, veteran, newcomer: await start() };
}

const inside = (options = {}) => `<location.inside(fences.yard, ${JSON.stringify(options)})>`;

describe.skipIf(!hasMosquitto)("a new replica", () => {
  test.each([
    ["counts dwell from the start", inside({ dwellMs: 15_000 }), [{ lat: IN }, { lat: IN }], "PERMIT", "DENY"],
    ["grants no exit margin", inside({ exitMarginM: 25 }), [{ lat: IN }, { lat: BESIDE }], "PERMIT", "DENY"],
    ["believes a jump", inside({ maxSpeedMps: 50 }), [{ lat: FAR }, { lat: IN }], "DENY", "PERMIT"],
    [
      "has a track of one fix",
      "<location.track(60000)>[?(@.position.coordinates[1] > 47.5)] == []",
      [{ lat: FAR }, { lat: IN }],
      "DENY",
      "PERMIT",
    ],
    [
      "has nothing to fall back on",
      inside({ maxAccuracyM: 50 }),
      [{ lat: IN }, { lat: IN, accuracy: 500 }],
      "PERMIT",
      "INDETERMINATE",
    ],
    [
      "believes a retained fix that is outdated",
      inside(),
      [{ lat: IN }, { lat: FAR, retain: false }],
      "DENY",
      "PERMIT",
    ],
    ["believes a fix that came late", inside(), [{ lat: FAR }, { lat: IN, time: START - 1000 }], "DENY", "PERMIT"],
  ])("%s", async (_, condition, fixes, ofVeteran, ofNewcomer) => {
    const { ask, veteran, newcomer } = await twoReplicas(condition, fixes);
    expect([await ask(veteran), await ask(newcomer)]).toEqual([ofVeteran, ofNewcomer]);
  });

  test("dwells while it follows, with nobody asking", async () => {
    const { clock, ask, newcomer } = await twoReplicas(inside({ dwellMs: 15_000 }), [{ lat: IN }]);
    expect(await ask(newcomer, { action: "heard", resource: 0 })).toBe("PERMIT");
    await clock.advance(15_000);
    expect(await ask(newcomer)).toBe("PERMIT");
  });

  test("stays with a jump that it believed, and ignores the truth", async () => {
    const { ask, veteran, newcomer, send } = await twoReplicas(inside({ maxSpeedMps: 50 }), [
      { lat: FAR },
      { lat: IN },
    ]);
    expect(await ask(newcomer)).toBe("PERMIT");
    await send({ lat: FAR }, [veteran, newcomer]);
    expect([await ask(veteran), await ask(newcomer)]).toEqual(["DENY", "PERMIT"]);
  });
});
