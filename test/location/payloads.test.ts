import { VirtualClock } from "@geosapl/engine";
import { decode, readFields } from "@geosapl/location";
import { describe, expect, test, vi } from "vitest";
import { DECODERS } from "../../packages/location/src/decoders/formats/index.ts";
import { describeFix } from "../../packages/location/src/fix.ts";
import { decodePayload } from "../../packages/sources/src/mqtt/payload.ts";
import { call, reading, SSE, web } from "../sources/http-support.ts";
import {
  AT,
  chirpEvent,
  flespiMessage,
  GGA,
  ISO,
  meshPacket,
  NOW,
  overlandRecord,
} from "../support/payload-samples.ts";
import { RMC, SAMPLES, sentence, TAKEN, teltonikaRecord, thingsUplink } from "../support/payload-samples.ts";
import { inside, site } from "./support.ts";

const all = (payload, fields) => decode(payload, fields && readFields(fields), false, NOW);
const read = (payload, fields) => all(payload, fields)[0].position;
const near = (numbers) =>
  Object.fromEntries(Object.entries(numbers).map(([key, value]) => [key, expect.closeTo(value, 6)]));
const fixWith = (measures = {}) => ({
  position: { type: "Point", coordinates: [expect.closeTo(11.5, 9), expect.closeTo(48.1, 9)] },
  time: ISO,
  ...near(measures),
});
const textOf = (payload) => (typeof payload === "string" ? payload : JSON.stringify(payload));
const rmc = (from, to) => sentence(RMC.replace(from, to));
const gga = (from, to) => sentence(GGA.replace(from, to));
const solved = (source, service = "lora-cloud") => ({
  end_device_ids: { device_id: "tag-1" },
  received_at: ISO,
  location_solved: { service, location: { ...AT, source } },
});

test("each decoder has a sample", () => {
  expect(SAMPLES.map(({ format }) => format)).toEqual(DECODERS.map(({ name }) => name));
});

describe.each(SAMPLES)("$format", ({ payload, id, measures }) => {
  test("is read as an object, text, bytes and an MQTT payload", () => {
    const bytes = Buffer.from(textOf(payload));
    const overMqtt = [undefined, { contentType: "application/octet-stream" }].map((type) =>
      decodePayload(bytes, type, 9999),
    );
    for (const form of [payload, [payload], textOf(payload), bytes, ...overMqtt]) {
      expect(all(form).map((each) => [describeFix(each.position), each.id])).toEqual([[fixWith(measures), id]]);
    }
  });

  test("is no fix at 0, 0", () => {
    const zeroed = textOf(payload)
      .replace(/48\.10*|11\.50*|481000000|115000000/g, "0")
      .replace(/\$([^*]*)\*\w\w/g, (_, body) => sentence(body.replace("4806", "0000").replace("01130", "00000")));
    expect(read(zeroed).message).toContain("0, 0");
  });

  test("is read from an endpoint", async () => {
    const { url } = await web((_, response) => response.end(textOf(payload)));
    const { read } = await reading(`{"http": {"baseUrl": "${url}"}}.<location.fix>`, { clock: new VirtualClock(NOW) });
    expect(await read()).toEqual(fixWith(measures));
  });
});

test("NMEA in an event is a fix for location, and still no JSON for http.get", async () => {
  const { url } = await web((_, response) => response.writeHead(200, SSE).write(`data: ${sentence(RMC)}\n\n`));
  const request = { baseUrl: url, accept: "text/event-stream" };
  const device = await reading(`{"http": ${JSON.stringify(request)}}.<location.fix>.time`, {
    clock: new VirtualClock(NOW),
  });
  const times = device.follow();
  await vi.waitFor(() => expect(times).toContain(ISO));
  expect(await (await reading(call("get", request))).read()).toContain("cannot be read");
});

test.each([
  [thingsUplink({ gps_1: { ...AT, altitude: 5 } }), { altitude: 5 }],
  [thingsUplink({ latitudeDeg: 48.1, longitudeDeg: 11.5, headingDeg: 90, fixFailed: false }), { heading: 90 }],
  [thingsUplink({ ...AT, time: NOW + 3_600_000 })],
  [{ result: thingsUplink(AT) }],
  [solved("SOURCE_WIFI_RSSI_GEOLOCATION")],
  [chirpEvent({ object: { gpsLocation: { 1: AT } } })],
  [chirpEvent({ time: "2026-01-01T00:00:00Z", object: { GPS_Time: TAKEN / 1000, position: AT } })],
  [chirpEvent({ location: { ...AT, source: "GEO_RESOLVER_GNSS", accuracy: 20 } }), { accuracy: 20 }],
  [{ applicationID: "1", devEUI: "AAAAAAAAAKo=", publishedAt: ISO, objectJSON: JSON.stringify(AT) }],
  [`http://host:5055/?deviceid=55&location=48.1,11.5&timestamp=${ISO.slice(0, 19).replace("T", " ")}`],
  [{ id: "55", lat: "48.1", lon: "11.5", timestamp: `${TAKEN}`, speed: "20", batt: "80" }],
  [flespiMessage({ timestamp: NOW / 1000, "position.timestamp": TAKEN / 1000 }), { speed: 10, heading: 90 }],
  [{ ident: "0042", timestamp: TAKEN / 1000, position: { ...AT, speed: 36, satellites: 9 } }, { speed: 10 }],
  [{ result: [{ id: 7, telemetry: { position: { ts: TAKEN / 1000, value: { ...AT, speed: 36 } } } }] }, { speed: 10 }],
  [meshPacket({ time: NOW / 1000, timestamp: TAKEN / 1000, precision_bits: 32 })],
  [{ ...meshPacket({ time: 0, precision_bits: 13 }), timestamp: TAKEN / 1000 }, { accuracy: 3522 }],
  [gga("GN", "BD"), { altitude: 520 }],
  [`0.0,M,,*11\r\n${rmc(",,,A", ",,")}`, { speed: 18.52, heading: 90 }],
  [overlandRecord(), { accuracy: 8 }],
  [{ ...AT, time: ISO, accuracy: 0 }],
  [{ ...AT, time: ISO, accuracy: -1 }],
  [
    { ...AT, time: ISO, hAcc: 4, speed: 36, speed_unit: "km/h" },
    { accuracy: 4, speed: 10 },
  ],
  [{ ...AT, time: ISO, Accuracy: 4, speed: 36, speedUnit: "furlongs" }, { accuracy: 4 }],
  [{ ...AT, time: ISO, speed: 10, speed_mph: 10 }, { speed: 4.4704 }],
  [{ ...AT, time: NOW, gps_time: ISO }],
  [{ ...AT, time: ISO, gps_time: 235950 }],
  ...["last_seen", "recordedAt", "timeStamp", "TIME", "DateTime", "sent", "t"].map((key) => [{ ...AT, [key]: TAKEN }]),
  [{ ...AT, fix_age: 10 }],
  [{ ...AT, gpsAgeMs: 10_000 }],
  [{ ...AT, meta: { created: ISO, forwarded: NOW } }],
])("reads %j", (payload, measures) => {
  expect(describeFix(read(payload))).toEqual(fixWith(measures));
});

test.each([
  [thingsUplink(), "codec"],
  [thingsUplink({ battery: 3 }), 'no latitude in its decoded payload; keys were "battery"'],
  [thingsUplink({ gateway: AT }), "no latitude"],
  [thingsUplink({ gps_1: AT, gps_2: AT }), "several positions"],
  [thingsUplink({ ...AT, fixFailed: true }), "invalid"],
  [thingsUplink({ gps: AT, gps_valid: false }), "invalid"],
  [thingsUplink({ ...AT, sats: 0 }), "satellites"],
  [{ ...thingsUplink(AT), simulated: true }, "mocked"],
  [solved("SOURCE_REGISTRY"), "by hand"],
  [solved("SOURCE_GPS", "frm-payload"), "repeats"],
  [chirpEvent({ rxInfo: [{ location: AT }] }), "codec"],
  [chirpEvent({ location: { ...AT, source: "CONFIG" } }), "by hand"],
  [chirpEvent({ object: AT, time: "noon" }), "its time"],
  [teltonikaRecord({ sat: 0 }), "satellites"],
  [teltonikaRecord({ latlng: "48,1,11,5" }), "latlng"],
  [flespiMessage({ "position.valid": false }), "invalid"],
  [flespiMessage({ "position.satellites": 0 }), "satellites"],
  [meshPacket({}, "waypoint"), "no position of its node"],
  [meshPacket({ name: "", expire: 0 }), "no position of its node"],
  [meshPacket({ latitude_i: 2 ** 18, longitude_i: 2 ** 18, precision_bits: 13 }), "0, 0"],
  [overlandRecord({ horizontal_accuracy: -1 }), "negative"],
  [{ locations: [overlandRecord({ action: "visit" })] }, "visit"],
  [{ locations: Array(10_001).fill(overlandRecord()) }, "more than 10000"],
  [{ location: { coords: { ...AT, accuracy: -1 } } }, "negative"],
  [{ location: [{ coords: AT, mock: true }] }, "mocked"],
  ["id=1&lat=48.1&lon=11.5&mock=true", "mocked"],
  ["id=1&lat=48.1&lon=11.5&valid=0", "invalid"],
  [sentence(RMC).replace("4806", "4807"), "checksum"],
  [`$${RMC}`, "checksum"],
  [rmc(",A,", ",V,"), "invalid"],
  [rmc(",,,A", ",,,E"), "invalid"],
  [rmc(",,,A", ",,,S"), "mocked"],
  [rmc("311225", "310225"), "its time"],
  [rmc("4806", "4866"), "coordinates"],
  [rmc("GN", "PG"), "no RMC or GGA"],
  [gga("E,1", "E,7"), "invalid"],
  [`${gga("E,1", "E,6")}\n${sentence(RMC)}`, "invalid"],
  ["online", "it is text"],
  [[255, 0, 7], "binary"],
  [{ ...AT, Time: 235950 }, 'under "Time"'],
  [{ ...AT, seen_by_gps: "2025-06-01T00:00:00Z" }, '"seen_by_gps" may be its time'],
  [{ ...AT, date: "311225", utc: "235950.00" }, '"date" may be its time'],
  [{ ...AT, age: 7200 }, '"age" may be its time'],
  [{ ...AT, stand: "31.12.2025 23:59" }, '"stand" may be its time'],
  [{ ...AT, header: { stamp: TAKEN * 1e6 } }, '"stamp" may be its time'],
  [{ type: "Feature", geometry: { type: "Point", coordinates: [1, 2] }, when: "2020-01-01" }, '"when" may be its time'],
])("refusal %#", (payload, reason) => {
  expect(all(payload).map(({ position }) => position.message)).toEqual([expect.stringContaining(reason)]);
});

test.each([
  { uptime: 86_400 },
  { age: 35 },
  { serial: NOW / 1000 },
  { mac: "12:34:56:78:90:12" },
  { firmware: "1.10.22" },
  { odometer: 2e9 },
])("%j is no time", (members) => expect(read({ ...AT, ...members })).toMatchObject({ lat: 48.1, time: NaN }));

test("south and west are negative", () => {
  expect(read(rmc("N,01130.0000,E", "S,01130.0000,W"))).toMatchObject(near({ lat: -48.1, lon: -11.5 }));
});

test("a GGA takes its day from an RMC across midnight, and else is never ahead", () => {
  const times = (text) => all(text).map(({ position }) => position.time - NOW);
  expect(times(`${sentence(RMC)}\n${gga("235950", "000005")}`)).toEqual([-10_000, 5000]);
  expect(times(gga("235950", "110000"))).toEqual([-13 * 3_600_000]);
});

test("fields refuse 0, 0, and take no accuracy of 0 or less", () => {
  const fields = { lon: "x", lat: "y", accuracy: "a" };
  expect(read([0, 0], { lon: "0", lat: "1" }).message).toContain("0, 0");
  expect(read({ x: 0, y: 1, a: 0 }, fields)).toMatchObject({ lon: 0, accuracy: NaN });
  expect(read({ x: 0, y: 1, horizontalAccuracy: -1 }, { ...fields, accuracy: "horizontalAccuracy" }).code).toBe(
    "NOT_A_FIX",
  );
});

describe("in the tracker", () => {
  const at = (lon) => ({ type: "Point", coordinates: [lon, 50] });

  test("an exit in the middle of a batch starts the dwell again", async () => {
    const { pdp, clock, value } = await site(inside({ dwellMs: 30_000 }));
    const record = (ago, lon) => overlandRecord({ timestamp: clock.now() - ago }, at(lon));
    pdp.report("van", record(60_000, 10));
    clock.advance(60_000);
    pdp.report("van", { locations: [record(20_000, 10), record(25_000, 11)], current: record(0, 10) });
    expect([...pdp.devices()]).toMatchObject([{ accepted: 4 }]);
    expect(await value()).toBe(false);
  });

  test("nodes on one topic stay apart", async () => {
    const { listeners, values, clock } = await site(inside());
    const [first, second, either] = [
      await values({ radio: "m", id: 1 }),
      await values({ radio: "m", id: 2 }),
      await values({ radio: "m" }),
    ];
    listeners.get("m").up();
    for (const [from, longitude_i] of [
      [1, 10e7],
      [2, 11e7],
    ]) {
      listeners.get("m").report({ ...meshPacket({ latitude_i: 50e7, longitude_i, time: clock.now() / 1000 }), from });
    }
    await vi.waitFor(() =>
      expect([first.at(-1), second.at(-1), either.at(-1)]).toEqual([true, false, "SEVERAL_DEVICES"]),
    );
  });

  test("an inferred time neither dates a retained message nor renews a repeated answer", async () => {
    const { pdp, listeners, values, clock } = await site(inside({ maxAgeMs: 60_000 }));
    const seen = await values({ radio: "r" });
    const send = (delivery) => listeners.get("r").report({ lon: 10, lat: 50, served: clock.now() }, { delivery });
    listeners.get("r").up();
    send("stored");
    expect([...pdp.devices()]).toMatchObject([{ accepted: 0, rejected: { NO_TIME: 1 } }]);
    send("polled");
    await vi.waitFor(() => expect(seen.at(-1)).toBe(true));
    for (let poll = 0; poll < 3; poll++) {
      clock.advance(25_000);
      send("polled");
    }
    await vi.waitFor(() => expect(seen.at(-1)).toBe("STALE"));
  });

  test("location.check takes no inferred time", async () => {
    const { value, clock } = await site("location.check(resource, fences.yard)");
    expect(await value("ada", { lon: 10, lat: 50, gps_time: clock.now() })).toBe(true);
    expect(await value("ada", { lon: 10, lat: 50, served: clock.now() })).toBe("NO_TIME");
  });
});
