// Damages payloads member by member, so that most stay JSON and reach the decoders' rules. SEED=7 gives other ones.
import { ErrorValue, isError, type Json, type JsonObject } from "@geosapl/engine";
import { decode, type Fields, readFields } from "@geosapl/location";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeFix } from "../../packages/location/src/fix.ts";
import { decodePayload } from "../../packages/sources/src/mqtt/payload.ts";
import { geometryOf, pointsInTurn } from "../../packages/sources/src/traccar/convert.ts";
import { inside, site } from "../location/support.ts";
import { NOW, SAMPLES, sentence } from "../support/payload-samples.ts";
import { Mutator, toBytes } from "./mutator.ts";

const { seed: SEED } = fc.readConfigureGlobal();
const RUNS = Number(process.env.FUZZ_RUNS ?? 1000);
/** What the runtime says when our code trips. `decode` would turn it into a rejection. */
const CRASH = /Cannot (read|convert|mix|destructure)|is not (a function|iterable)|call stack|Invalid time|\[object /;

const TIME = "2026-01-01T00:00:00.000+00:00";
const TRACCAR = {
  ...{ id: 1, deviceId: 7, fixTime: TIME, serverTime: TIME, valid: true, latitude: 50, longitude: 10 },
  ...{ altitude: 9, speed: 3, course: 90, accuracy: 8, attributes: { mock: false } },
};
const OWNTRACKS = { _type: "location", lat: 50, lon: 10, tst: 1767225600, acc: 8, alt: 0, vac: 3, vel: 4, tid: "AL" };
const STATE = {
  entity_id: "person.ada",
  last_updated: TIME,
  attributes: { latitude: 50, longitude: 10, gps_accuracy: 8 },
};
const PAYLOADS: Json[] = [
  TRACCAR,
  { position: TRACCAR, device: { id: 7 } },
  [TRACCAR, { ...TRACCAR, id: 2 }],
  OWNTRACKS,
  [
    { ...OWNTRACKS, topic: "owntracks/ada/phone" },
    { ...OWNTRACKS, username: "bob", device: "phone" },
  ],
  STATE,
  [STATE, { ...STATE, entity_id: "zone.home" }],
  { class: "TPV", mode: 3, time: TIME, lat: 50, lon: 10, epx: 3, epy: 4, altMSL: 9 },
  { type: "Feature", geometry: { type: "Point", coordinates: [10, 50, 9] }, properties: { time: TIME, id: 1 } },
];
const FORMATS = SAMPLES.map(({ payload }) => payload as Json);
const BUS = { VP: { at: [10, 50], tst: TIME, veh: 7, spd: 36, alt: 1, hdg: 1 } };
const BUS_FIELDS = {
  ...{ lon: "VP.at[0]", lat: ["VP", "at", 1], time: "VP.tst", id: "VP.veh", speed: { path: "VP.spd", unit: "km/h" } },
  ...{ altitude: { path: "VP.alt", unit: "km" }, heading: { path: "VP.hdg", unit: "rad" } },
};

const ODD_VALUES: Json[] = [
  ...[null, true, false, 0, -1, 91, 1e11, 8.64e15, 1e299, 1.7e308, -1.7e308, 2n ** 64n],
  ...["", "0", "1e999", "length", "__proto__", "constructor", "x".repeat(2000), "2026-02-30T25:61:00Z", TIME],
  ...[[], {}, [null], [[]], { toString: 1 }, { type: "Point" }, TRACCAR],
];
const KEYS = [
  ...new Set(JSON.stringify([PAYLOADS, FORMATS, BUS_FIELDS]).match(/[\w.]+(?=":)/g)),
  "mocked",
  "coords",
  "eph",
];

type Path = readonly string[];

function pathsIn(value: Json): Path[] {
  if (typeof value !== "object" || value === null) return [[]];
  return [[], ...Object.entries(value).flatMap(([key, member]) => pathsIn(member).map((path) => [key, ...path]))];
}

/** A copy with the member at the path replaced, or without it for `undefined`. */
function withMember(value: Json | undefined, [key, ...rest]: Path, member: Json | undefined): Json | undefined {
  if (key === undefined) return member;
  if (typeof value !== "object" || value === null) return value;
  const changed = withMember((value as JsonObject)[key], rest, member);
  if (Array.isArray(value)) return value.map((item: Json, index) => (String(index) === key ? (changed ?? null) : item));
  return Object.fromEntries(
    Object.entries({ ...value, [key]: changed }).filter(([, each]) => each !== undefined),
  ) as Json;
}

function damaged(...seeds: Json[]): fc.Arbitrary<Json> {
  return fc.constantFrom(...seeds).chain((seed) => {
    const known = fc.constantFrom(...pathsIn(seed));
    const added = fc.tuple(known, fc.constantFrom(...KEYS)).map(([path, key]) => [...path.slice(0, -1), key]);
    const edit = fc.tuple(fc.oneof(known, added), fc.constantFrom(undefined, ...ODD_VALUES));
    return fc
      .array(edit, { maxLength: 3 })
      .map((edits) => edits.reduce<Json>((value, [path, member]) => withMember(value, path, member) ?? null, seed));
  });
}

/** Runs `accepts` on many inputs, of which it must accept some and refuse some. */
function fuzz<T>(inputs: fc.Arbitrary<T>, accepts: (input: T) => boolean, runs = RUNS): void {
  let accepted = 0;
  fc.assert(
    fc.property(inputs, (input) => void (accepted += Number(accepts(input)))),
    { numRuns: runs },
  );
  expect(Math.min(accepted, runs - accepted)).toBeGreaterThan(runs / 50);
}

/** Undefined for a refusal, which must be one that we wrote. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof Error) || cause instanceof TypeError || cause instanceof RangeError) throw cause;
    return undefined;
  }
}

/** Whether the payload holds a fix. Each must be one that a policy can be given. */
function holdsFix(payload: unknown, fields?: Fields): boolean {
  const messages = decode(payload, fields, false, NOW);
  expect(messages).not.toEqual([]);
  for (const { position, id } of messages) {
    expect(id?.length ?? 0).toBeLessThanOrEqual(1024);
    if (position instanceof ErrorValue) {
      expect(position.message).not.toMatch(CRASH);
      continue;
    }
    expect(Math.abs(position.lon) <= 180 && Math.abs(position.lat) <= 90).toBe(true);
    expect([position.lon, position.lat]).not.toEqual([0, 0]);
    expect(position.accuracy).not.toBe(0);
    expect(Object.values(position).filter((value) => value === Infinity || value === -Infinity)).toEqual([]);
    expect([position.accuracy, position.speed].filter((value) => value < 0)).toEqual([]);
    if (!Number.isNaN(position.time)) describeFix(position);
  }
  return messages.some(({ position }) => !isError(position));
}

test("positions", () => fuzz(damaged(...PAYLOADS), holdsFix));

test("each known format", () => fuzz(damaged(...FORMATS), holdsFix, 3 * RUNS));

test("formats that are text", () => {
  const texts = FORMATS.filter((payload) => typeof payload === "string");
  const mutator = new Mutator(texts, SEED);
  // Most damage to a sentence would end at its checksum.
  const mended = (text: string): string => text.replace(/\$([^$*]*)\*\w\w/g, (_, body: string) => sentence(body));
  fuzz(fc.boolean(), (isMended) => {
    const bytes = toBytes(mutator.mutant());
    return holdsFix(isMended ? mended(bytes.toString()) : bytes);
  });
});

test("payloads that are read by fields", () => {
  const fields = readFields(BUS_FIELDS);
  fuzz(damaged(BUS, [BUS, BUS]), (payload) => holdsFix(payload, fields));
});

test("fields", () =>
  fuzz(damaged(BUS_FIELDS), (written) => {
    const fields = attempt(() => readFields(written));
    return fields !== undefined && holdsFix(BUS, fields);
  }));

test("no damage elsewhere makes a fix of a mocked or invalid position", () => {
  const flags = fc.constantFrom<JsonObject>({ attributes: { mock: true } }, { valid: false });
  fc.assert(
    fc.property(damaged(TRACCAR), flags, fc.boolean(), (position, flag, isForwarded) => {
      const flagged = { ...(position as JsonObject), ...flag };
      expect(holdsFix(isForwarded ? { position: flagged } : flagged)).toBe(false);
    }),
    { numRuns: RUNS },
  );
});

test("MQTT payloads, however they are declared", () => {
  const mutator = new Mutator(
    PAYLOADS.map((payload) => JSON.stringify(payload)),
    SEED,
  );
  const contentType = fc.constantFrom("", "application/json", "Application/geo+JSON; a=b", "application/octet-stream");
  fuzz(fc.record({ contentType, payloadFormatIndicator: fc.boolean() }), (format) => {
    const bytes = toBytes(mutator.mutant());
    const payload = decodePayload(bytes, format, 4000);
    if (payload instanceof Error) expect(payload.message).not.toMatch(CRASH);
    else expect(bytes.length).toBeLessThanOrEqual(4000);
    return !(payload instanceof Error) && holdsFix(payload);
  });
});

test("Traccar's positions, as points", () => {
  const convert = pointsInTurn({});
  fuzz(damaged(TRACCAR), (position) => {
    const point = attempt(() => convert({ ...(position as JsonObject) }));
    if (point) expect(holdsFix(point)).toBe(true);
    return point !== undefined;
  });
});

test("Traccar's geofences", () => {
  const geofence = {
    area: "LINESTRING (50 10, 50 10.01)",
    attributes: { polylineDistance: 9, floor: 1, ceiling: "9" },
  };
  const accepts = (record: Json): boolean => {
    const geometry = attempt(() => geometryOf({ ...(record as JsonObject) }));
    // JSON writes null for a number that is not finite.
    if (geometry) expect(JSON.stringify(geometry)).not.toContain("null");
    return geometry !== undefined;
  };
  fuzz(damaged(geofence), accepts, RUNS / 5);
});

test("the tracker can describe a device after any payloads", async () => {
  const { pdp, values } = await site(`[${inside({ maxSpeedMps: 50, dwellMs: 1 })}, subject.<location.track(1000)>]`);
  const seen = await values();
  fuzz(damaged(...PAYLOADS, ...FORMATS), (payload) => {
    const { accepted } = pdp.report("van", payload);
    expect(JSON.stringify([...pdp.devices()])).not.toMatch(/:null/);
    return accepted;
  });
  expect(seen).not.toContain("EVALUATION_FAILED");
  expect(pdp.logged.join()).not.toMatch(CRASH);
});
