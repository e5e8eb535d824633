import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { VirtualClock } from "@geosapl/engine";
import { describe, expect, onTestFinished, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { hasMosquitto, startMosquitto } from "../support/mosquitto.ts";
import { ANYONE, folderWith, openPdp, verdictsOf } from "../support/pdp.ts";

const fences = {
  yard: {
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
  },
};

describe.skipIf(!hasMosquitto).each([[[]], [[{ mqtt: "vans/+" }]]])(
  "a position over Mosquitto, following %j",
  (follow) => {
    const PASSWORD = "correct-horse";
    const json = { contentType: "application/json" };

    test.each([
      ["the broker is killed", (broker) => broker.stop(), (broker) => broker.restart(), /connect/i],
      ["the broker restarts", (broker) => broker.restart(), () => 0, /came back/],
      ["the broker hangs", (broker) => broker.hang(), (broker) => broker.resume(), /silent|answer/i],
      ["garbage arrives", (broker) => broker.publish("vans/1", "{", json), () => 0, /JSON/],
      ["too much arrives", (broker) => broker.publish("vans/1", "x".repeat(101)), () => 0, /maxPayloadSize/],
      ["the tracker falls silent", () => 0, () => 0, /maxAgeMs/, 2000],
    ])("stops permitting when %s, and comes back unaided", async (_, harm, mend, cause, maxAgeMs = 60_000) => {
      const broker = await startMosquitto({ users: { pdp: PASSWORD } });
      onTestFinished(() => broker.stop());
      const mqtt = {
        brokerAddress: "127.0.0.1",
        brokerPort: broker.port,
        maxPayloadSize: 100,
        silenceTimeoutMs: 1500,
        maxLagMs: 60_000,
      };
      const pdp = await openPdp({
        documents: ['policy "p" permit {"mqtt": "vans/1"}.<location.inside(fences.yard)>;'],
        fences,
        config: {
          variables: { mqtt, LOCATION_CONFIG: { maxAgeMs, follow } },
          secrets: { mqtt: { username: "pdp", password: PASSWORD } },
        },
      });
      const verdicts = await verdictsOf(pdp.decide(ANYONE));
      const reportUntilPermitted = () =>
        expect
          .poll(async () => {
            await broker.publish("vans/1", JSON.stringify({ lat: 0.5, lon: 0.5, time: Date.now() }), { retain: true });
            return verdicts.at(-1);
          })
          .toBe("PERMIT");

      await reportUntilPermitted();
      await harm(broker);
      await expect.poll(() => verdicts.at(-1)).toBe("INDETERMINATE");
      await expect.poll(async () => (await pdp.explain(ANYONE)).reason).toMatch(cause);
      expect(JSON.stringify([await pdp.explain(ANYONE), pdp.logged])).not.toContain(PASSWORD);
      await mend(broker);
      await reportUntilPermitted();
    });
  },
);

describe.skipIf(!hasMosquitto)("a followed fleet on Mosquitto", () => {
  async function setUp(qos) {
    const broker = await startMosquitto({ users: { pdp: "first-password" } });
    onTestFinished(() => broker.stop());
    const settings = (silenceTimeoutMs) =>
      JSON.stringify({
        variables: {
          mqtt: { brokerAddress: "127.0.0.1", brokerPort: broker.port, defaultQos: qos, silenceTimeoutMs },
          LOCATION_CONFIG: { follow: [{ mqtt: "vans/+" }], maxSpeedMps: 50 },
        },
        secrets: { mqtt: { username: "pdp", password: "first-password" } },
      });
    const directory = folderWith({
      "p.sapl": 'policy "p" permit {"mqtt": "vans/" + subject}.<location.inside(fences.yard)>;',
      "fences/yard.geojson": JSON.stringify(fences.yard),
      "pdp.json": settings(5000),
    });
    const clock = new VirtualClock(Date.now());
    const publish = (van, lon) =>
      broker.publish(`vans/${van}`, JSON.stringify({ lat: 0.5, lon, time: clock.now() }), { retain: true });
    for (let van = 0; van < 50; van++) await publish(van, van === 0 ? 2 : 0.5);
    const pdp = await openPdp({ directory, watch: false, clock });
    const changeSettings = () => (writeFileSync(join(directory, "pdp.json"), settings(6000)), pdp.reload());
    return { pdp, publish, changeSettings };
  }

  test.each([0, 1])("at QoS %i is known once the PDP is ready, and an unknown van is not waited for", async (qos) => {
    const { pdp } = await setUp(qos);
    // The clock stands still, so no time-out can answer.
    const unknown = pdp.explain({ ...ANYONE, subject: "unknown" });
    await pdp.ready();
    expect([...pdp.devices()].filter(({ state }) => state === "fresh")).toHaveLength(50);
    expect([pdp.decideOnceSync({ ...ANYONE, subject: "49" }).decision, (await unknown).code]).toEqual([
      "PERMIT",
      "NO_FIX",
    ]);
  });

  test("keeps a refusal when the broker's settings change", async () => {
    const { pdp, publish, changeSettings } = await setUp(0);
    await pdp.ready();
    await publish(0, 0.5);
    await expect.poll(() => pdp.status().devices.rejected).toEqual({ TOO_FAST: 1 });
    await changeSettings();
    await pdp.ready();
    const decisions = ["0", "1"].map((subject) => pdp.decideOnceSync({ ...ANYONE, subject }).decision);
    expect(decisions).toEqual(["DENY", "PERMIT"]);
  });
});

test("an HTTP answer with no time expires while it repeats, and is fresh when it changes", async () => {
  let lon = 0.5;
  const server = createServer((_, response) => response.end(JSON.stringify({ lat: 0.5, lon }))).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const van = { http: { baseUrl: `http://127.0.0.1:${server.address().port}`, pollingIntervalMs: 100 } };
  const pdp = await openPdp({
    documents: ['policy "p" permit van.<location.inside(fences.yard, {"maxAgeMs": 1000})>;'],
    fences,
    config: { variables: { van } },
  });
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  await expect.poll(() => verdicts.slice(-2)).toEqual(["PERMIT", "INDETERMINATE"]);
  lon = 0.6;
  await expect.poll(() => verdicts.filter((verdict) => verdict === "PERMIT")).toHaveLength(2);
});

test("HTTP devices are told apart by their parameters, which show no credentials", async () => {
  const server = createServer((_, response) => response.end('{"lat": 0.5, "lon": 0.5}')).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const baseUrl = `http://127.0.0.1:${server.address().port}`;
  const vanOf = (van) => ({
    http: { baseUrl: `${baseUrl}?token=hidden`, urlParameters: { van, apiKey: "hidden" }, pollingIntervalMs: 600_000 },
  });
  const pdp = await openPdp({ documents: ['policy "p" permit subject.<location.inside(fences.yard)>;'], fences });
  for (const van of ["a", "b"]) await pdp.decideOnce({ ...ANYONE, subject: vanOf(van) });
  await pdp.forget(vanOf("a"));
  expect([...pdp.devices()].filter(({ fix }) => fix).map(({ device }) => device)).toEqual([
    { http: { baseUrl: `${baseUrl}?token=***`, urlParameters: { van: "b", apiKey: "***" } } },
  ]);
});

test("the OwnTracks example runs to its end", async () => {
  const { code, stdout } = await runCli([], { script: "examples/owntracks.js" });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/DENY.*PERMIT.*falls silent.*INDETERMINATE.*maxAgeMs/s)]);
});
