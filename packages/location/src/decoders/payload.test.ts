import { expect, test } from "vitest";
import { describeFix } from "../fix.ts";
import { readFields } from "./fields.ts";
import { decode } from "./payload.ts";

const readFix = (payload, fields) => decode(payload, fields && readFields(fields))[0].position;

const time = "2026-03-01T08:00:00.000Z";
const position = { type: "Point", coordinates: [11.5, 48.1] };
const at = { lat: 48.1, lon: 11.5 };
const traccar = { latitude: 48.1, longitude: 11.5, fixTime: "2026-03-01T09:00:00.000+01:00", accuracy: 0, altitude: 0 };

test.each([
  [
    { _type: "location", ...at, tst: 1772352000, acc: 12, vel: 36, cog: 90 },
    { accuracy: 12, speed: 10, heading: 90 },
  ],
  [{ ...traccar, speed: 3600 }, { speed: 1852 }],
  [{ ...traccar, speed: 1e308 }, {}],
  [{ position: traccar, device: { id: 7 } }, {}],
  [
    { class: "TPV", mode: 3, time, ...at, epx: 3, epy: 4, altMSL: 500 },
    { accuracy: 5, altitude: 500 },
  ],
  [{ last_updated: time, attributes: { latitude: 48.1, longitude: 11.5, gps_accuracy: 15 } }, { accuracy: 15 }],
  [{ type: "Feature", geometry: { ...position, coordinates: [11.5, 48.1, 0] }, properties: { time } }, { altitude: 0 }],
  [{ lat: "48.1", lng: "11.5", timestamp: 1772352000000, speed: -1 }, {}],
  [{ ...at, time: "2026-03-01 08:00:00" }, {}],
  [{ ...at, time: "2026-03-01 10:00:00.000456+02" }, {}],
  [{ ...at, time: "2026-03-01T03:00:00-05" }, {}],
  [{ ...at, time: "2026-03-01T13:30:00,0+0530" }, {}],
  [{ ...at, time: new Date(time), heading: NaN }, {}],
  [`\uFEFF ${JSON.stringify({ ...at, time })}\r\n`, {}],
  [Buffer.from(JSON.stringify({ ...at, time })), {}],
])("reads %j", (payload, measures) => {
  expect(describeFix(readFix(payload))).toEqual({ position, time, ...measures });
});

test.each([
  "",
  { _type: "lwt", tst: 1 },
  { _type: "waypoint", ...at },
  { class: "GST", ...at },
  { class: "TPV", mode: 1, ...at },
  { position: { ...traccar, valid: false } },
  { ...traccar, latitude: 0, longitude: 0 },
  { type: "Feature", geometry: null },
  { lat: 91, lon: 0 },
  { lat: null, lon: "" },
  { ...at, time: "yesterday" },
  { ...at, time: 1e30 },
])("%j is no fix", (payload) => {
  expect(readFix(payload).code).toBe(payload.time ? "BAD_TIME" : "NOT_A_FIX");
});

test.each([
  [{ x: 1, y: 2 }, 'no latitude; keys were "x", "y"'],
  [{ lat: 1 }, 'no longitude; keys were "lat"'],
  [{ lat: 91, lon: 0 }, "its latitude is past ±90"],
  [7, "expected a JSON object, got a number"],
  ['{"lat": 1,', "it cannot be read: "],
  [Object.fromEntries(Array.from({ length: 99 }, (_, index) => [`k${index}`, 0])), '"k9" and 89 more'],
])("says why %j is no fix", (payload, message) => {
  expect(readFix(payload).message).toContain(message);
});

test.each([
  [{ _type: "location", alt: 0 }, NaN],
  [{ _type: "location", alt: 0, vac: 0 }, NaN],
  [{ _type: "location", alt: 12, vac: -1 }, NaN],
  [{ tst: 1772352000, alt: 0 }, NaN],
  [{ gps_accuracy: 5, altitude: 0 }, NaN],
  [{ _type: "location", alt: 0, vac: 4 }, 0],
  [{ _type: "location", alt: 12 }, 12],
  [{ gps_accuracy: 5, altitude: 0, vertical_accuracy: 3 }, 0],
  [{ alt: 0 }, 0],
])("the altitude of %j is %d", (members, altitude) => {
  expect(readFix({ ...at, ...members }).altitude).toBe(altitude);
});

test.each([
  { ...traccar, attributes: { mock: true } },
  { ...traccar, attributes: { mock: "true" } },
  { position: { ...traccar, attributes: { mock: true } }, device: { id: 7, attributes: {} } },
  { coords: at, mocked: true },
  { ...at, mock: false, isMock: "True" },
  { ...at, is_mocked: "1" },
  { type: "Feature", geometry: position, properties: { mock: 1 } },
])("%j is a fix only where mocked ones are allowed", (payload) => {
  expect(readFix(payload).code).toBe("MOCKED");
  expect(decode(payload, undefined, true)[0].position).toMatchObject(at);
});

test("a mocked payload is refused when it is read by fields too", () => {
  const fields = readFields({ lon: "gps.x", lat: "gps.y" });
  const payload = { gps: { x: at.lon, y: at.lat }, mock: true };
  expect(decode(payload, fields)[0].position).toMatchObject({ code: "MOCKED" });
  expect(decode(payload, fields, true)[0].position).toMatchObject(at);
});

test.each([
  [{ _type: "location", topic: "owntracks/ada/phone", username: "ada", device: "phone" }, "owntracks/ada/phone"],
  [{ tst: 1, username: "ada", device: "phone" }, "ada/phone"],
  [{ entity_id: "person.ada" }, "person.ada"],
  [{ _type: "location", topic: "owntracks/ada/phone", id: 7 }, "owntracks/ada/phone"],
  [{ entity_id: "person.ada", id: 7 }, "person.ada"],
  [{ entity_id: "tenant-1", id: 7 }, "7"],
  [[{ imei: "356938035643809" }], "356938035643809"],
  [[{ vehicle_id: 7 }], "7"],
  [[{ topic: "vans/7" }], "vans/7"],
  [[{ _type: "location", tid: "AL" }], "AL"],
  [{ _type: "location", tid: "AL" }, undefined],
  [{ topic: "van/alarm" }, undefined],
  [[{ _type: "transition", topic: "owntracks/ada/phone/event" }], undefined],
])("the id of %j is %s", (payload, id) => {
  expect(decode(payload)[0].id).toBe(id);
});

test("a getter that throws makes a rejection", () => {
  const payload = Object.defineProperty({}, "lat", { get: () => JSON.parse("{") });
  expect(readFix(payload).code).toBe("NOT_A_FIX");
});

const BUS = { lon: "VP.long", lat: "VP.lat", time: "VP.tst", id: "VP.veh", speed: { path: "VP.spd", unit: "km/h" } };
const bus = (members) => ({ VP: { long: 11.5, lat: 48.1, tst: time, veh: 7, spd: 36, ...members } });

test.each([
  [bus(), BUS, { speed: 10 }],
  [[11.5, 48.1, time], { lon: "0", lat: "1", time: "2" }, {}],
  [{ at: [{ c: [11.5, 48.1] }], time }, { lon: "at[0].c[0]", lat: "at.0.c.1", time: "time" }, {}],
  [{ "gps.x": 11.5, "gps.y": "48.1", time }, { lon: "gps.x", lat: ["gps.y"], time: "time" }, {}],
  [
    { ...at, time, h: 1000 },
    { lon: "lon", lat: "lat", time: "time", altitude: { path: "h", unit: "ft" } },
    { altitude: 304.8 },
  ],
])("reads %j by its fields", (payload, fields, measures) => {
  expect(describeFix(readFix(payload, fields))).toEqual({ position, time, ...measures });
});

test.each([
  [bus({ lat: null }), "NOT_A_FIX", 'no latitude at "VP.lat"; keys were "VP"'],
  [bus({ tst: undefined }), "NO_TIME", 'no time at "VP.tst"'],
  [bus({ tst: "noon" }), "BAD_TIME", "its time"],
  [bus({ veh: {} }), "NOT_A_FIX", 'no id at "VP.veh"'],
  [{ ...at, time }, "NOT_A_FIX", "no latitude"],
])("%j lacks what its fields name", (payload, code, message) => {
  expect(readFix(payload, BUS)).toMatchObject({ code, message: expect.stringContaining(message) });
});

test.each([
  [{ lon: "x" }, "both lon and lat"],
  [{ lon: "x", lat: "y", sped: "v" }, "speed?"],
  [{ lon: "x", lat: "a..b" }, "fields.lat must be a path"],
  [{ lon: "x", lat: "y", speed: { path: "v", units: "mph" } }, "fields.speed must be a path"],
  [{ lon: "x", lat: "y", speed: { path: "v", unit: "kph" } }, "m/s, km/h"],
  [{ lon: "x", lat: "y", time: { path: "t", unit: "s" } }, "takes no unit"],
])("refuses the fields %j", (fields, message) => {
  expect(() => readFields(fields)).toThrow(message);
});
