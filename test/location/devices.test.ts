// pdp.report, devices, forget and ready; what is counted and logged; and the bounds.
import { createPdp, definePositionSource } from "@geosapl/pdp";
import { startServer } from "@geosapl/server";
import { describe, expect, onTestFinished, test } from "vitest";
import { openPdp } from "../support/pdp.ts";
import { IN, inside, OUT, site, YARD } from "./support.ts";

const FOLLOWED = { config: { follow: [{ radio: "*" }] } };
const namesOf = (pdp) =>
  [...pdp.devices()].map(({ device }) => [device.device ?? device.radio, device.id ?? []].flat().join("#"));

describe("report", () => {
  test("is seen by the next decision, and a device is an error at once until then", async () => {
    const { pdp, asking, value } = await site(inside());
    expect(await value({ device: 7 })).toBe("NO_FIX");
    expect(pdp.report("7", IN)).toEqual({ accepted: true });
    expect(pdp.decideOnceSync(asking({ device: 7 })).resource).toBe(true);
    pdp.report(7, JSON.stringify(OUT));
    expect(pdp.decideOnceSync(asking({ device: "7" })).resource).toBe(false);
  });

  test("is seen at once from within a listener too", async () => {
    const { pdp, asking } = await site(inside());
    pdp.report("trailer", IN);
    const seen = [pdp.decideOnceSync(asking({ device: "trailer" })).resource];
    pdp.decide(asking({ device: "van" })).subscribe(({ resource }) => {
      if (resource !== false) return;
      pdp.report("trailer", OUT);
      seen.push(pdp.decideOnceSync(asking({ device: "trailer" })).resource);
    });
    await Promise.resolve();
    pdp.report("van", OUT);
    expect(seen).toEqual([true, false]);
  });

  test("keeps nothing of the caller's object", async () => {
    const { pdp, value } = await site(inside());
    const payload = { ...IN };
    pdp.report("van", payload);
    payload.lon = OUT.lon;
    expect(await value()).toBe(true);
  });

  test.each([
    [() => undefined, "NOT_A_FIX"],
    [() => Symbol(), "NOT_A_FIX"],
    [() => [], "NOT_A_FIX"],
    [() => ({ ...IN, time: "noon", acc: 5 }), "BAD_TIME"],
    [(now) => ({ ...IN, time: now - 1, acc: 5 }), "OUT_OF_ORDER"],
    [(now) => ({ ...IN, time: now + 70_000, acc: 5 }), "CLOCK_AHEAD"],
    [() => ({ ...IN, acc: 31 }), "INACCURATE"],
    [() => ({ ...OUT, acc: 5 }), "TOO_FAST"],
    [() => [1, 2].map((deviceId) => ({ ...IN, deviceId, acc: 5 })), "SEVERAL_DEVICES"],
  ])("rejects, counts and logs once: %s", async (payloadAt, reason) => {
    const { pdp, clock, value } = await site(inside(), { config: { maxAccuracyM: 30, maxSpeedMps: 50 } });
    const start = clock.now();
    pdp.report("van", { ...IN, time: start, acc: 5 });
    for (const ms of [0, 1]) {
      clock.advance(1000);
      expect(pdp.report("van", payloadAt(start - ms))).toEqual({
        accepted: false,
        reason,
        message: expect.any(String),
      });
    }
    expect([...pdp.devices()]).toMatchObject([{ state: "fresh", accepted: 1, rejected: { [reason]: 2 } }]);
    expect(pdp.logged).toEqual([expect.stringContaining(`{"device":"van"} was rejected (${reason})`)]);
    expect([pdp.status().devices.rejected, await value()]).toEqual([{ [reason]: 2 }, true]);
  });

  test("accepts what only a policy's own options allow", async () => {
    const { pdp, clock, value } = await site(inside({ maxClockSkewMs: 600_000 }));
    expect([pdp.report("van", { ...IN, time: clock.now() + 300_000 }), await value()]).toEqual([
      { accepted: true },
      true,
    ]);
  });

  test("counts and logs a fix that only a policy's own options ignore", async () => {
    const { pdp } = await site(inside({ maxAccuracyM: 10 }));
    expect([1, 2].map(() => pdp.report("van", { ...IN, acc: 40 }).accepted)).toEqual([true, true]);
    expect([...pdp.devices(), pdp.status().devices]).toMatchObject(Array(2).fill({ ignored: { INACCURATE: 2 } }));
    expect(pdp.logged).toEqual([expect.stringContaining('a policy ignores a fix of {"device":"van"}')]);
  });

  test("counts a payload each time that it is sent and rejected", async () => {
    const { pdp, clock } = await site(inside());
    for (let count = 0; count < 3; count++) pdp.report("van", { ...IN, time: clock.now() + 100_000 });
    expect(pdp.status().devices.rejected).toEqual({ CLOCK_AHEAD: 3 });
  });

  test("rejects what the policies' fields cannot read, though it has a shape that is known", async () => {
    const device = { device: "van", fields: { lon: "lon", lat: "lat", time: "at" } };
    const { pdp, clock } = await site(`${JSON.stringify(device)}.<location.inside(fences.yard)>`);
    const reasons = [{ ...IN, at: clock.now() }, OUT, { ...OUT, at: "noon" }].map(
      (payload) => pdp.report("van", payload).reason,
    );
    expect(reasons).toEqual([undefined, "NO_TIME", "BAD_TIME"]);
    expect([...pdp.devices()]).toMatchObject([{ device, accepted: 1, rejected: { NO_TIME: 1, BAD_TIME: 1 } }]);
  });

  test("refuses a bad id, and anything once the PDP is closed", async () => {
    const { pdp } = await site(inside());
    expect(["", undefined, NaN, "x".repeat(1025)].map((id) => pdp.report(id, IN).reason)).toEqual(
      Array(4).fill("BAD_DEVICE"),
    );
    await pdp.close();
    expect(pdp.report("van", IN).reason).toBe("CLOSED");
  });

  test("takes a batch in the order of its times, and a batch that is sent again changes nothing", async () => {
    const { pdp, clock, values } = await site(inside());
    pdp.report("van", { ...IN, time: clock.now() - 9000 });
    const seen = await values();
    const batch = [
      { ...IN, time: clock.now() },
      { ...OUT, time: clock.now() - 1000 },
    ];
    expect([pdp.report("van", batch), pdp.report("van", batch)]).toEqual([{ accepted: true }, { accepted: true }]);
    expect([seen, pdp.status().devices]).toMatchObject([
      [true, false, true],
      { accepted: 4, rejected: { OUT_OF_ORDER: 1 } },
    ]);
  });

  test("reads a payload by the fields that a policy names", async () => {
    const by = (part) =>
      `{"device": subject, "fields": {"lon": "${part}.x", "lat": "${part}.y"}}.<location.inside(fences.yard)>`;
    const { pdp, value } = await site(`[${by("truck")}, ${by("trailer")}]`);
    expect(pdp.report("van", { truck: { x: 10, y: 50 }, trailer: { x: 11, y: 50 } })).toEqual({ accepted: true });
    expect([await value("van"), pdp.logged]).toEqual([[true, false], []]);
    expect(pdp.report("van", { cab: {} }).message).toBe('no latitude at "truck.y"; keys were "cab"');
  });
});

describe("an error gives the true cause", () => {
  test.each([
    [12, () => ({ x: 1, y: 2 }), "NO_FIX", '12 messages came, none was a fix: no latitude; keys were "x", "y"'],
    [1, (now) => ({ ...IN, time: now + 3_600_000 }), "CLOCK_AHEAD", "the device's clock is ahead"],
    [1, (now) => ({ ...IN, time: now - 3_600_000 }), "STALE", "its clock is behind"],
    [1, () => new Error("too large"), "UNREADABLE", "too large"],
  ])("after %i of %s", async (count, payloadAt, code, words) => {
    const { listeners, explain, clock } = await site(inside(), FOLLOWED);
    for (let sent = 0; sent < count; sent++) listeners.get("*").report(payloadAt(clock.now()), { address: "van" });
    const { reason, attributes, documents, ...explanation } = await explain({ radio: "van" });
    expect(reason).toContain(words);
    expect([explanation, attributes[0], documents[0]]).toMatchObject(Array(3).fill({ code }));
  });

  test("when junk has followed the last fix", async () => {
    const { pdp, clock, explain } = await site(inside());
    for (const payload of [IN, "ping", "ping"]) pdp.report("van", payload);
    clock.advance(300_001);
    expect(await explain()).toMatchObject({ code: "STALE", reason: expect.stringContaining("2 messages came since") });
  });
});

test("a fleet with one fault does not flood the log", async () => {
  const { pdp } = await site(inside());
  for (let van = 0; van < 500; van++) pdp.report(van, {});
  expect([pdp.logged.length, pdp.status().devices.rejected]).toEqual([101, { NOT_A_FIX: 500 }]);
});

test("the metrics count by reason, and name no device", async () => {
  const { pdp } = await site(inside());
  for (const payload of [IN, {}, {}]) pdp.report("van-7", payload);
  const server = await startServer({
    pdp,
    host: "127.0.0.1",
    port: 0,
    allowNoAuth: true,
    logger: { info() {}, warn() {}, error() {} },
  });
  onTestFinished(() => server.close());
  const text = await (await fetch(`${server.url}/actuator/prometheus`)).text();
  expect(text).toContain('geosapl_payloads_rejected_total{reason="NOT_A_FIX"} 2\n');
  expect(text).toContain("geosapl_devices_tracked 1\n");
  expect(text).not.toContain("van-7");
});

test("devices lists every source, with each state", async () => {
  const { pdp, clock, listeners } = await site(inside(), FOLLOWED);
  pdp.report("stale", IN);
  clock.advance(300_001);
  pdp.report("fresh", { ...IN, acc: 4 });
  pdp.report("none", {});
  listeners.get("*").report(IN, { address: "lost" });
  listeners.get("*").down(new Error("gone"));
  const devices = pdp.devices();
  expect([...devices].map(({ device, state }) => [device, state])).toEqual([
    [{ radio: "lost" }, "lost"],
    ...["stale", "fresh", "none"].map((state) => [{ device: state }, state]),
  ]);
  expect([...devices][2]).toEqual({
    device: { device: "fresh" },
    state: "fresh",
    fix: { position: { type: "Point", coordinates: [10, 50] }, time: new Date(clock.now()).toISOString(), accuracy: 4 },
    accepted: 1,
    rejected: {},
  });
});

test("forget erases a record, also under an open stream", async () => {
  const { pdp, values, listeners } = await site(inside({ maxSpeedMps: 50 }), FOLLOWED);
  const seen = await values();
  for (const id of ["van", "other"]) pdp.report(id, IN);
  for (const deviceId of ["a", "b"]) listeners.get("*").report({ ...IN, deviceId }, { address: "shared" });
  await pdp.forget("van");
  await pdp.forget({ device: "other" });
  await pdp.forget({ radio: "shared", id: "a" });
  expect([...pdp.devices()].filter(({ fix }) => fix).map(({ device }) => device)).toEqual([
    { radio: "shared", id: "b" },
  ]);
  await pdp.forget({ radio: "shared" });
  pdp.report("van", OUT);
  expect([seen, namesOf(pdp), pdp.status().devices.tracked]).toEqual([["NO_FIX", true, "NO_FIX", false], ["van"], 1]);
  await expect(pdp.forget({ radoi: "van" })).rejects.toThrow("exactly one source");
});

describe("a followed source", () => {
  test("is waited for, and no longer", async () => {
    const { pdp, listeners, values } = await site(inside(), FOLLOWED);
    const [stored, unknown] = [await values({ radio: "stored" }), await values({ radio: "unknown" })];
    let isReady = false;
    const ready = pdp.ready().then(() => (isReady = true));
    listeners.get("*").report(IN, { address: "stored" });
    await new Promise(setImmediate);
    expect([stored, unknown, isReady]).toEqual([[true], [], false]);
    listeners.get("*").up();
    expect([unknown, await ready]).toEqual([["NO_FIX"], true]);
  });

  test("that never comes up is an error in time, and ready can be aborted", async () => {
    const { pdp, clock, values } = await site(`subject.<location.status(fences.yard)>`, FOLLOWED);
    const seen = await values({ radio: "van" });
    clock.advance(3000);
    expect(seen).toEqual([{ state: "unknown", code: "SOURCE_LOST" }]);
    const abort = new AbortController();
    const [aborted, closed] = [pdp.ready({ signal: abort.signal }), pdp.ready()];
    abort.abort();
    await expect(aborted).rejects.toThrow("aborted");
    await Promise.all([pdp.close(), expect(closed).rejects.toThrow("closed")]);
  });

  test("that cannot be reached by its settings makes ready reject", async () => {
    const { pdp } = await site(inside(), { config: { follow: [{ mqtt: "vans/+" }] } });
    await expect(pdp.ready()).rejects.toThrow("no MQTT broker is configured");
  });
});

describe("a topic", () => {
  async function play(...messages) {
    const { listeners, clock, value } = await site(inside({ maxAgeMs: 10_000 }), FOLLOWED);
    const seen = [];
    for (const [afterMs, deviceId] of messages) {
      clock.advance(afterMs);
      listeners.get("*").report({ ...IN, deviceId }, { address: "van" });
      seen.push(await value({ radio: "van" }));
    }
    return seen;
  }
  const SHARED = "SEVERAL_DEVICES";

  test("is a new tracker's once the old one has been silent for maxAgeMs", async () => {
    expect(await play([0, "old"], [1000, "new"], [9000, "new"], [1, "new"])).toEqual([true, SHARED, SHARED, true]);
  });

  test("stays shared while two report in turn, however seldom", async () => {
    const seen = await play([0, "a"], [1, "b"], [60_000, "a"], [60_000, "b"], [60_000, "a"]);
    expect(seen).toEqual([true, SHARED, SHARED, SHARED, SHARED]);
  });
});

test("a reload that adds the id of a topic's one device keeps its dwell", async () => {
  const by = (device) => `${device}.<location.inside(fences.yard, {"dwellMs": 5000})>`;
  const { pdp, listeners, clock, value, edit } = await site(by('{"radio": subject}'), FOLLOWED);
  for (let count = 0; count < 20; count++) {
    clock.advance(1000);
    listeners.get("*").report({ ...IN, deviceId: "a" }, { address: "van" });
  }
  expect(namesOf(pdp)).toEqual(["van"]);
  await edit({ expression: by('{"radio": "van", "id": subject}') });
  listeners.get("*").up();
  expect([await value("a"), await value("b")]).toEqual([true, "NO_FIX"]);
});

describe("the bounds", () => {
  test("let no device with made-up ids evict those of a larger shared topic", async () => {
    const { pdp, listeners } = await site(inside(), { config: { ...FOLLOWED.config, maxFollowedDevices: 100 } });
    const send = (address, deviceId) => listeners.get("*").report({ ...IN, deviceId }, { address });
    for (let bus = 0; bus < 90; bus++) send("buses", bus);
    for (let id = 0; id < 1000; id++) send("evil", id >> 1);
    expect(namesOf(pdp).filter((name) => name.startsWith("buses#"))).toHaveLength(90);
  });

  test("evict the longest silent that nobody reads, counted and logged", async () => {
    const { pdp, values, clock } = await site(inside(), { config: { maxReportedDevices: 2 } });
    const seen = await values({ device: "read" });
    for (const id of ["read", "a", "b", "a", "c"]) pdp.report(id, IN);
    expect([namesOf(pdp), pdp.status().devices.evicted]).toEqual([["read", "a", "c"], 1]);
    expect(pdp.logged).toEqual([expect.stringMatching(/"b".*evicted.*maxReportedDevices/)]);
    seen.stop();
    clock.advance(10_000);
    expect(namesOf(pdp)).toEqual(["a", "c"]);
  });

  test("let neither junk nor questions evict a device", async () => {
    const { pdp, value, clock } = await site(inside(), { config: { maxReportedDevices: 1, maxFollowedDevices: 1 } });
    pdp.report("van", IN);
    for (let id = 0; id < 5; id++) {
      pdp.report(id, {});
      await value({ device: `asked-${id}` });
    }
    clock.advance(10_000);
    expect(namesOf(pdp)).toEqual(["van", "4"]);
  });

  test.each(["evil", "shared"])("let no device evict others by changing its id on the topic %s", async (topic) => {
    const { pdp, listeners } = await site(inside(), { config: { ...FOLLOWED.config, maxFollowedDevices: 10 } });
    const send = (address, deviceId) => listeners.get("*").report({ ...IN, deviceId }, { address });
    for (let round = 0; round < 2; round++)
      for (const sender of [["one"], ["two"], ["shared", "a"], ["shared", "b"]]) send(...sender);
    for (let id = 0; id < 1000; id++) send(topic, `made-up-${id}`);
    expect(namesOf(pdp)).toEqual(expect.arrayContaining(["one", "two", "shared#a", "shared#b"]));
    expect(pdp.status().devices.tracked).toBe(10);
  });
});

describe("a position source of one's own", () => {
  const documents = ['policy "p" permit subject.<location.inside(fences.yard)>;'];
  const open = (source, options) =>
    openPdp({ documents, fences: { yard: YARD }, libraries: [definePositionSource(source)], ...options });
  const ask = (pdp, subject, secrets) => pdp.explain({ subject, action: "a", resource: "r", secrets });

  test("shares no record between callers with other keys or secrets", async () => {
    const route = ({ site }, { subscriptionSecrets: { key } }) => ({
      address: "van",
      watch: ({ report, down }) => (
        key === "right" && site === "north" ? report(IN) : down(new Error("refused")),
        () => {}
      ),
    });
    const pdp = await open({ name: "own", keys: ["site"], route });
    const decisions = [];
    for (const [site, key] of [
      ["north", "right"],
      ["north", "wrong"],
      ["south", "right"],
    ]) {
      decisions.push((await ask(pdp, { own: "van", site }, { key })).decision);
    }
    expect(decisions).toEqual(["PERMIT", "INDETERMINATE", "INDETERMINATE"]);
  });

  test.each([
    [() => JSON.parse("{"), "JSON"],
    [() => ({ watch: () => () => {} }), "needs an address"],
    [() => ({ address: "a", watch: async () => () => {} }), "must return a function"],
  ])("that is faulty fails closed, and leaves nothing", async (route, words) => {
    const pdp = await open({ name: "own", route });
    expect(await ask(pdp, { own: "van" })).toMatchObject({
      decision: "INDETERMINATE",
      reason: expect.stringContaining(words),
    });
    expect([...pdp.devices()]).toEqual([]);
  });

  test("is shown and forgotten by its description, whatever its address", async () => {
    const route = ({ own, token }) => ({
      address: `units/${own}?${token}`,
      watch: ({ report }) => (report(IN), () => {}),
    });
    const pdp = await open({ name: "own", keys: ["token"], describe: ({ own }) => ({ own }), route });
    for (const own of [7, 8]) await ask(pdp, { own, token: "hidden" });
    await pdp.forget({ own: "7" });
    expect([...pdp.devices()].map(({ device, state }) => [device, state])).toEqual([
      [{ own: 7 }, "none"],
      [{ own: 8 }, "fresh"],
    ]);
  });

  test("checks follow at load, and cannot take a reserved name", async () => {
    const source = { name: "own", check: () => JSON.parse("{"), route() {} };
    const config = { variables: { LOCATION_CONFIG: { follow: [{ own: 1 }] } } };
    await expect(
      createPdp({ documents, config, fences: { yard: YARD }, libraries: [definePositionSource(source)] }),
    ).rejects.toThrow("follow[0]");
    expect(() => definePositionSource({ ...source, name: "device" })).toThrow(TypeError);
  });
});
