import { PolicyError } from "@geosapl/language";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readTrack, TRACK_LIMITS } from "../../packages/testing/src/tracks/read-track.ts";
import { feature, OWNTRACKS, POINT, SAMPLES, TIME } from "../support/track-samples.ts";

async function* chunksOf(content, size) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function read(content, options = {}, size = 65_536) {
  const points = [];
  for await (const batch of readTrack(chunksOf(content, size), "trip", options)) points.push(...batch);
  return points;
}

const HEADER = "time,lat,lon";
const times = (...written) => `${HEADER}\n${written.map((time) => `"${time}",1,2`).join("\n")}`;
const BERLIN = { timeZone: "Europe/Berlin" };
const utf32 = (text) => new Uint8Array(Uint32Array.from(text, (char) => char.codePointAt(0)).buffer);

describe.each(SAMPLES)("%s", (_name, text, point) => {
  test("is read the same, however it is saved", async () => {
    const wide = () => Buffer.from(`\uFEFF${text}`, "utf16le");
    for (const saved of [
      text,
      `\uFEFF${text}`,
      text.replaceAll("\n", "\r\n"),
      text.replaceAll("\n", "\r"),
      wide(),
      wide().swap16(),
      utf32(text),
    ]) {
      expect(await read(saved, BERLIN)).toEqual([point]);
      // The blank lines carry the sample past the part that is read in one piece.
      if (typeof saved === "string" && !saved.includes("\r")) {
        expect(await read(saved.replace(/^\uFEFF?/, "\r\n".repeat(600)), BERLIN, 1)).toEqual([
          { ...point, line: point.line + 600 },
        ]);
      } else expect(await read(saved, BERLIN, 1)).toEqual([point]);
    }
  });

  test("once damaged, is read or refused alike in chunks of any size", async () => {
    const outcome = (content, size) =>
      read(content, BERLIN, size).catch((error) => (error instanceof PolicyError ? "refused" : Promise.reject(error)));
    const junk = fc.constantFrom("", '"', "[", "]", "{", "}", ",", "\n", "<", "null", "\\", "\u00a0", "-");
    await fc.assert(
      fc.asyncProperty(
        fc.nat(text.length),
        fc.nat(4),
        junk,
        fc.integer({ min: 1, max: 9 }),
        async (at, cut, put, size) => {
          const [first, ...rest] = (text.slice(0, at) + put + text.slice(at + cut)).split(/(?<=[>{\n])/);
          const damaged = first + " ".repeat(520) + rest.join("");
          expect(await outcome(damaged, size)).toEqual(await outcome(damaged, 65_536));
        },
      ),
      { numRuns: 40 },
    );
  });
});

test.each([
  "1741957507",
  "1741957507000",
  "1741957507000000",
  "20250314T130507Z",
  "20250314140507",
  "2025/03/14 14:05:07",
  "3/14/25 2:05:07 PM",
  "14/03/2025 14:05:07",
  "14-Mar-2025 14:05:07",
  "March 14, 2025 at 2:05:07 pm",
  "Fri, 14 Mar 2025 13:05:07 GMT",
  "2025-03-14 08:05:07 -0500",
  "45730.586886574",
])("reads the time %s", async (time) => {
  expect((await read(times(time), BERLIN))[0].timeMs).toBe(POINT.timeMs);
});

test.each([
  times("202503141405"),
  times("20250314T1305Z"),
  '{"time": 202503141405, "lon": 1, "lat": 2}',
  '{"time": 20250314140500, "lon": 1, "lat": 2}',
])("reads a date and time in bare digits: %j", async (track) => {
  expect((await read(track, BERLIN))[0].timeMs).toBe(Date.parse("2025-03-14T13:05Z"));
});

test("follows a track through the hour that occurs twice, and warns", async () => {
  const warnings = [];
  const clock = ["01:50", "02:10", "02:30", "02:50", "02:10", "02:30", "02:50", "03:10"];
  const points = await read(times(...clock.map((time) => `2025-10-26 ${time}`)), {
    ...BERLIN,
    onWarning: (warning) => warnings.push(warning),
  });
  expect(points.map(({ timeMs }) => timeMs)).toEqual(
    clock.map((_, at) => Date.parse("2025-10-25T23:50Z") + at * 1_200_000),
  );
  expect(warnings).toMatchObject([{ line: 3, message: expect.stringContaining("occurred twice") }]);
});

test("takes the columns and the date order that it is given", async () => {
  const options = {
    columns: { time: "When", longitude: "a", latitude: "b", speed: "v (km/h)" },
    dateOrder: "mdy",
    timeZone: "+01:00",
  };
  expect(await read("When,time,a,b,v (km/h)\n01/02/2025 01:00,x,1,2,36", options)).toEqual([
    { timeMs: Date.parse("2025-01-02"), longitude: 1, latitude: 2, speed: 10, line: 2 },
  ]);
});

test("counts what it skips", async () => {
  const warnings = [];
  const text = `${HEADER},valid\n${TIME},,,true\n${TIME},1,2,false\n${TIME},,,true\n${TIME},1,2,true\nTotal,2,4,`;
  expect(await read(text, { onWarning: ({ line, message }) => warnings.push([line, message]) })).toHaveLength(1);
  expect(warnings).toEqual([
    [2, "skipped a record without a position (and 1 more)"],
    [3, "skipped a fix marked as not valid"],
    [6, "skipped a row of totals"],
  ]);
});

async function readWarned(content) {
  const warnings = [];
  const points = await read(content, { onWarning: ({ line, message }) => warnings.push(`${line}: ${message}`) });
  return { points, warnings };
}

const trkpt = (attributes, time = `<time>${TIME}</time>`) => `\n<trkpt ${attributes}>${time}</trkpt>`;
const timedLine = (second, time) => feature("LineString", [[2, 1], second], { coordTimes: [TIME, time] });

test.each([
  [`${HEADER}\n${TIME},,2\n${TIME},1,2\n${TIME},n/a,2`, "2: skipped a record without a latitude (and 1 more)"],
  [`${HEADER}\n${TIME},1,2\n${TIME},1,`, "3: skipped a record without a longitude"],
  [`${HEADER}\n${TIME},1,2\n${TIME},1,#DIV/0!`, "3: skipped a record without a longitude"],
  [`${HEADER}\n,1,2\n${TIME},1,2`, "2: skipped a record without a time"],
  [`date,${HEADER}\n,13:05Z,1,2\n2025-03-14,13:05Z,1,2`, "2: skipped a record without a time"],
  [`${HEADER}\n${TIME},0.0,0\n${TIME},0,2`, "2: skipped a fix at 0, 0"],
  [`${HEADER},horizontal_accuracy\n${TIME},1,2,-1\n${TIME},1,2,5`, "2: skipped a fix that its negative"],
  [`<gpx>${trkpt('lat="" lon="2"')}${trkpt('lat="1" lon="2"')}</gpx>`, "2: skipped a record without a latitude"],
  [`<gpx>${trkpt('lat="1" lon="2"', "")}${trkpt('lat="1" lon="2"')}</gpx>`, "2: skipped a record without a time"],
  [`{"lat": 1, "lon": null, "time": "${TIME}"}\n${OWNTRACKS}`, "1: skipped a record without a longitude"],
  [`${feature("Point", [], { time: TIME })}\n${OWNTRACKS}`, "1: skipped a record without a position"],
  [timedLine([2, 1], null), "1: skipped a record without a time"],
  [timedLine([2, null], TIME), "1: skipped a record without a latitude"],
  [`${HEADER},Speed (furlongs)\n${TIME},1,2,3`, '1: the speed in "Speed (furlongs)" is not read'],
])("reads one point of %j, and warns", async (content, warning) => {
  const { points, warnings } = await readWarned(content);
  expect(points).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([0, -1])("takes an accuracy of %d as unknown", async (accuracy) => {
  expect((await read(`${HEADER},accuracy\n${TIME},1,2,${accuracy}`))[0]).not.toHaveProperty("accuracy");
});

test.each([
  ["speed", "11.1", []],
  ["speed", "40", ["2: the speeds are read as m/s, and are 3.6 times what the positions show"]],
  ["speed", "21.6", ["2: the speeds are read as m/s, and are 1.9 times what the positions show"]],
  ["speed", "40 km/h", []],
  ["speed (km/hr)", "40", []],
])("compares a %s of %s with the way covered", async (name, speed, expected) => {
  const rows = [0, 1, 2, 3].map((step) => `${1_741_957_500 + step * 10},${47 + step / 1000},8,${speed}`);
  expect((await readWarned([`${HEADER},${name}`, ...rows].join("\n"))).warnings).toEqual(expected);
});

test("takes both spellings of an accent for one device", async () => {
  const points = await read(`${HEADER},device\n${TIME},1,2,Zoe\u0308\n${TIME},1,2,Zo\u00eb`);
  expect(points.map(({ device }) => device)).toEqual(["Zoe\u0308", "Zoe\u0308"]);
});

test("goes by when a device was last seen, not by when its record was renewed", async () => {
  const [point] = await read(`last_updated,last_seen,lat,lon\n2030-01-01T00:00Z,${TIME},1,2`);
  expect(point.timeMs).toBe(POINT.timeMs);
});

test.each(
  [
    ["", /^trip:1:1: this file is empty/],
    ["PK\x03\x04", /workbook.*save the sheet as CSV/s],
    [HEADER, /holds no point/],
    ["Trip\nwhen,a,b\n1,2,3", /^trip:2:.*"when", "a", "b".*--column longitude=NAME/s],
    ["time,timestamp,lat,lon", /both "time" and "timestamp".*--column time=NAME/s],
    [times("2025-03-14 14:05"), /^trip:2:.*no offset.*--time-zone/s],
    [times("01/02/2025 14:05Z"), /^trip:2:.*--date-order dmy/s],
    [times("13/02/2025 14:05Z", "02/14/2025 14:05Z"), /^trip:3:.*not in the order dmy/],
    [times("2025-02-29T00:00:00Z"), /not a date with a time/],
    [times("1.74196E+09"), /rounded by a spreadsheet/],
    [times("2025-03-30 02:30"), /skipped "2025-03-30 02:30"/, BERLIN],
    [times(TIME), /"IST" is not a time zone/, { timeZone: "IST" }],
    [times(TIME), /--column speed= names "v"/, { columns: { speed: "v" } }],
    [`${HEADER}\n${TIME},52,5,13,4`, /^trip:2:.*5 cells, and the header 3/],
    [`${HEADER}\n${TIME},91,2`, /latitude "91"/],
    [`${HEADER}\n${TIME},1,`, /holds no point/],
    [`${HEADER}\n,1,2`, /^trip:2:.*has no time/],
    [`${HEADER}\n${TIME},1,"2\n\n`, /^trip:2:.*never closed/],
    [`${HEADER},alt\n${TIME},1,2,"1,234"`, /decimals or between thousands/],
    [Buffer.from(`${HEADER},device\n${TIME},1,2,Müller`, "latin1"), /^trip:2:.*save the file as UTF-8/s],
    [`// trip\n${OWNTRACKS}`, /^trip:2:.*after other text/],
    ["<svn/>", /not GPX/],
    [`<gpx>\n<trkpt lat="1" lon="2"/></gpx>`, /^trip:2:.*has no time/],
    [`<!DOCTYPE gpx [<!ENTITY a "b">]><gpx/>`, /DOCTYPE/],
    ["<gpx><trk>", /not well-formed/],
    [`${OWNTRACKS}\n${OWNTRACKS.slice(0, 40)}`, /^trip:2:.*ends inside/],
    [
      feature(
        "LineString",
        [
          [1, 2],
          [3, 4],
        ],
        { coordTimes: [TIME] },
      ),
      /2 positions, and 1 items in coordTimes/,
    ],
    [`{"crs":{"properties":{"name":"EPSG:3857"}},"features":[]}`, /EPSG:3857/],
  ].map(([content, message, options]) => ({ content, message, options })),
)("refuses with $message", async ({ content, message, options }) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

test.each([
  ["time,", "x"],
  [`${HEADER}\n"`, "x\n"],
  ['{"a":"', "x"],
  ['{"a":[', "1,"],
  ["[", "["],
  ["<gpx><!--", "x"],
  ["<gpx>", "<a>"],
  ['<gpx><trkpt lat="1" lon="2">', "<a/>"],
])("stops reading an endless %j", async (start, repeated) => {
  let sent = 0;
  async function* endless() {
    yield Buffer.from(start);
    for (; ; sent += 16_384 * repeated.length) yield Buffer.from(repeated.repeat(16_384));
  }
  await expect(readTrack(endless(), "trip").next()).rejects.toMatchObject({ code: "LIMIT" });
  expect(sent).toBeLessThan(3 * TRACK_LIMITS.characters);
});

test("gives points before the file ends, and closes the source when the reader leaves", async () => {
  let closed = false;
  async function* endless() {
    try {
      yield Buffer.from('{"features":[');
      for (;;) yield Buffer.from(`${feature("Point", [13.4, 52.5], { time: TIME })},`);
    } finally {
      closed = true;
    }
  }
  for await (const batch of readTrack(endless(), "trip")) {
    expect(batch[0]).toMatchObject(POINT);
    break;
  }
  expect(closed).toBe(true);
});
