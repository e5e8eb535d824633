import { expect, test } from "vitest";
import { describeFix } from "./fix.ts";
import { readFix } from "./payload.ts";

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
])("reads %j", (payload, measures) => {
  expect(describeFix(readFix(payload, 0))).toEqual({ position, time, ...measures });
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
  expect(readFix(payload, 0)).toBeUndefined();
});
