import { join } from "node:path";
import { Findings, Folder } from "@geosapl/pdp/internal";
import { Comparison, replay } from "@geosapl/testing/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folderWith, runCli } from "../support/cli.ts";
import "../support/seed.ts";

const START = Date.parse("2026-03-02T07:00:00Z");
const [IN, OUT] = [11.5005, 11.6];
const YARD = '{"type":"Polygon","coordinates":[[[11.5,48.1],[11.501,48.1],[11.501,48.101],[11.5,48.101],[11.5,48.1]]]}';
const ALGORITHM = { votingMode: "PRIORITY_DENY", defaultDecision: "DENY", errorHandling: "PROPAGATE" };
const PHONE = '{"mqtt": "phones/" + subject}';
const inside = (options = "{}", device = PHONE) => `${device}.<location.inside(fences.yard, ${options})>`;

function policies(conditions: string[], variables = {}) {
  return folderWith({
    "door.sapl": `policy "door"\npermit\n${conditions.map((condition) => `  ${condition};\n`).join("")}`,
    "fences/yard.geojson": YARD,
    "pdp.json": JSON.stringify({ algorithm: ALGORITHM, variables }),
  });
}

type Step = [second: number, longitude: number, more?: object];

const pointsOf = (steps: Step[]) =>
  steps.map(([second, longitude, more], index) => ({
    timeMs: START + second * 1000,
    longitude,
    latitude: 48.1005,
    line: index + 1,
    ...more,
  }));

async function play(folders: string[], steps: Step[], options = {}, batched = false) {
  const contents = await Promise.all(folders.map((folder) => new Folder(folder).read(new Findings())));
  const warnings: string[] = [];
  const note = (message: string) => void warnings.push(message);
  const settings = {
    subscription: { subject: "ana", action: "open", resource: "door" },
    logger: { info: () => undefined, warn: note, error: note },
    ...options,
  };
  const track = batched ? pointsOf(steps).map((point) => [point]) : [pointsOf(steps)];
  const stretches = [];
  for await (const stretch of replay(contents, track, settings)) stretches.push(stretch);
  const changes = stretches.flatMap((stretch) => stretch.changes[0]!);
  const brief = changes.map(({ timeMs, ruling, cause }) => `${(timeMs - START) / 1000} ${ruling.decision} ${cause}`);
  return { stretches, changes, brief, warnings };
}

const VISIT: Step[] = [
  [0, OUT],
  [10, IN],
  [20, OUT],
];
const VISITED = ["0 DENY start", "10 PERMIT fix", "20 DENY fix"];

describe("changes", () => {
  test("dwell and silence come at their own times, between fixes", async () => {
    const folder = policies(['action == "open"', inside('{"dwellMs": 120000}')]);
    const { brief, changes, warnings } = await play(
      [folder],
      [
        [0, OUT],
        [10, IN],
        [1000, OUT],
      ],
    );
    expect(brief).toEqual(["0 DENY start", "130 PERMIT time", "310.001 INDETERMINATE time", "1000 DENY fix"]);
    expect(changes[1]).toMatchObject({ point: { line: 2 }, ruling: { conditions: [{ line: 4, result: "true" }] } });
    expect(changes[2]!.ruling.conditions[0]!.error).toContain("older than maxAgeMs");
    expect(warnings).toEqual([]);
  });

  test("the clock stops at the last point, unless it is to run on", async () => {
    const folder = policies([inside()]);
    expect((await play([folder], [[0, IN]])).brief).toEqual(["0 PERMIT start"]);
    expect((await play([folder], [[0, IN]], { runOnMs: 600_000 })).brief[1]).toBe("300.001 INDETERMINATE time");
  });

  test("a followed device that is first read later has its history", async () => {
    const conditions = ['<time.localTimeIsBetween("07:02", "17:00", "UTC")>', inside('{"dwellMs": 60000}')];
    const folder = policies(conditions, { LOCATION_CONFIG: { follow: [{ mqtt: "phones/+" }, { traccar: 9 }] } });
    const { brief, changes } = await play(
      [folder],
      [
        [0, IN],
        [100, IN],
        [200, IN],
      ],
    );
    expect(brief).toEqual(["0 DENY start", "120 PERMIT time"]);
    expect(changes[1]!.ruling.conditions.map(({ line }) => line)).toEqual([3]);
  });

  test("a long silence is handed on in parts", async () => {
    const folder = policies([`${inside('{"maxAgeMs": 1e9}')}`, "time.secondOf(<time.now>) % 2 == 0"]);
    const { stretches, changes } = await play(
      [folder],
      [
        [0, IN],
        [2500, IN],
      ],
    );
    expect(changes).toHaveLength(2501);
    expect(Math.max(...stretches.map((stretch) => stretch.changes[0]!.length))).toBe(1000);
  });
});

describe("raw positions", () => {
  const URL = '"http://127.0.0.1:1/where"';
  test.each([
    ['"phones/ana".<mqtt.messages>.lon < 11.55', {}],
    ['"phones/+".<mqtt.messages>.lon < 11.55', {}],
    ['geo.within("phones/ana".<mqtt.messages>, fences.yard)', { payload: "geojson" }],
    ["geo.within((7).<traccar.position>, fences.yard)", {}],
    ['"7".<traccar.traccarPosition>.longitude < 11.55', {}],
    [`${URL}.<http.get>.longitude < 11.55`, {}],
    [`<http.get({"baseUrl": ${URL}, "pollingIntervalMs": 5})>.longitude < 11.55`, {}],
    [inside("{}", '{"traccar": 7}'), {}],
    [inside("{}", `{"http": {"baseUrl": ${URL}}, "id": "van"}`), {}],
  ])("%s", async (condition, options) => {
    expect(await play([policies([condition])], VISIT, options)).toMatchObject({ brief: VISITED, warnings: [] });
  });

  test.each([
    '"phones/ana".<mqtt.messages>.vel == 30',
    "(7).<traccar.traccarPosition>.speed > 16.19 && (7).<traccar.traccarPosition>.speed < 16.2",
  ])("speed is in the sender's unit: %s", async (condition) => {
    expect((await play([policies([condition])], [[0, IN, { speed: 30 / 3.6 }]])).brief).toEqual(["0 PERMIT start"]);
  });

  test("no decision mixes a new fix with an old raw position", async () => {
    const folder = policies([`${inside()} == ("phones/ana".<mqtt.messages>.lon < 11.55)`]);
    expect((await play([folder], VISIT)).brief).toEqual(["0 PERMIT start"]);
  });

  test("a retained message stands for a topic that is no tracker's", async () => {
    const folder = policies(['"alarm".<mqtt.messages> == "off"', '"phones/ana".<mqtt.messages>.lon < 11.55']);
    const retained = [{ device: { mqtt: "alarm" }, payload: "off" }];
    expect(await play([folder], VISIT, { retained })).toMatchObject({ brief: VISITED, warnings: [] });
  });

  test("a payload of the wrong shape is warned of", async () => {
    const { warnings } = await play([policies(['geo.within("phones/ana".<mqtt.messages>, fences.yard)'])], VISIT);
    expect(warnings).toEqual([expect.stringContaining("another shape of payload")]);
  });

  test("another topic stays quiet, so it has its default response, and a warning says so", async () => {
    const { brief, warnings } = await play([policies([inside(), '"alarm".<mqtt.messages> == undefined'])], VISIT);
    expect(brief).toEqual(VISITED);
    expect(warnings).toEqual(['the policies read {"mqtt":"alarm"}, for which the track has nothing']);
  });
});

describe("devices", () => {
  const both = () => policies([inside(), inside("{}", '{"traccar": 7}')]);
  const TWO: Step[] = [
    [0, IN, { device: "a" }],
    [0, OUT, { device: "b" }],
    [5, IN, { device: "b" }],
  ];

  test("policies that read several, or none, need a choice", async () => {
    await expect(play([both()], VISIT)).rejects.toThrow(/phones\/ana"}\n {2}{"traccar":7}/);
    await expect(play([policies(['action == "shut"', inside()])], VISIT)).rejects.toThrow('action == "shut" is false');
  });

  test("a track of several needs a choice", async () => {
    const folder = policies([inside()]);
    await expect(play([folder], TWO)).rejects.toMatchObject({ choice: "trackDevice", line: 2 });
    expect((await play([folder], TWO, { trackDevice: "b" })).brief).toEqual(["0 DENY start", "5 PERMIT fix"]);
    await expect(play([folder], TWO, { trackDevice: "c" })).rejects.toThrow('no device "c"; it has "a", "b"');
  });

  test("a point that names no device is the only one's, or is skipped with a warning", async () => {
    const folder = policies([inside()]);
    const steps: Step[] = [
      [0, OUT],
      [5, OUT, { device: "b" }],
      [9, IN],
    ];
    expect((await play([folder], steps)).brief).toEqual(["0 DENY start", "9 PERMIT fix"]);
    const { brief, warnings } = await play([folder], steps, { trackDevice: "b" });
    expect(brief).toEqual(["5 DENY start"]);
    expect(warnings).toContain("skipped points that name no device: 2, the first in line 1");
  });

  test("each device of a track can have its part", async () => {
    const bindings = [
      { name: "a", device: { mqtt: "phones/ana" } },
      { name: "b", device: { traccar: 7 } },
    ];
    expect((await play([both()], TWO, { bindings })).brief).toEqual(["0 DENY start", "5 PERMIT fix"]);
  });

  test("a device that nobody reads is warned of", async () => {
    const { warnings } = await play([policies([inside()])], VISIT, { bindings: [{ device: { mqtt: "typo" } }] });
    expect(warnings).toContain('the policies never read {"mqtt":"typo"}');
  });
});

test("points out of order are refused, sorted or skipped aloud", async () => {
  const [folder, steps] = [policies([inside()]), [VISIT[0]!, VISIT[2]!, VISIT[1]!]];
  await expect(play([folder], steps)).rejects.toMatchObject({ choice: "order", line: 3 });
  expect((await play([folder], steps, { disorder: "sort" })).brief).toEqual(VISITED);
  expect(await play([folder], steps, { disorder: "skip" })).toMatchObject({
    brief: ["0 DENY start"],
    warnings: ["points skipped as out of time order: 1, the first on line 3"],
  });
});

test("the differences of two folders are those of their separate replays", async () => {
  const folders = [policies([inside('{"maxAgeMs": 6000}')]), policies([inside('{"dwellMs": 3000}', '{"traccar": 7}')])];
  const moves = fc.array(fc.tuple(fc.nat(9), fc.constantFrom(IN, OUT)), { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(moves, fc.boolean(), async (gaps, batched) => {
    let end = 0;
    const steps = gaps.map(([gap, longitude]): Step => [(end += gap), longitude]);
    const comparison = new Comparison();
    const { stretches } = await play(folders, steps, {}, batched);
    const differences = [...stretches.flatMap((stretch) => comparison.take(stretch)), ...comparison.finish()];
    const alone = await Promise.all(folders.map((folder) => play([folder], steps)));
    for (let time = START + steps[0]![0] * 1000 + 500; time < START + end * 1000; time += 1000) {
      const pair = alone.map(({ changes }) => changes.findLast(({ timeMs }) => timeMs <= time)!.ruling.decision);
      const found = differences.find(({ timeMs, untilMs }) => timeMs <= time && time < untilMs);
      expect(found && [found.ruling.decision, found.against.decision]).toEqual(pair[0] === pair[1] ? undefined : pair);
    }
  });
  await fc.assert(property, { numRuns: 30 });
});

describe("the command", () => {
  const csv = (steps: Step[]) =>
    `time,lat,lon\n${pointsOf(steps)
      .map(({ timeMs, latitude, longitude }) => `${new Date(timeMs).toISOString()},${latitude},${longitude}\n`)
      .join("")}`;
  const run = (flags: string[], steps = VISIT) =>
    runCli(["replay", "-", "--dir", policies([inside()]), "-s", "ana", "-a", "open", "-r", "door", ...flags], {
      stdin: csv(steps),
    });

  test("prints a table and a summary", async () => {
    const { code, stdout, stderr } = await run([]);
    expect(stdout.split("\n")[2]).toMatch(
      /^2026-03-02T07:00:10.000Z +PERMIT +48.100500 +11.500500 +3 +fix .*door.sapl:3: .* is true$/,
    );
    expect(stderr).toContain("3 points in 20s, 2 changes: DENY for 10s, PERMIT for 10s");
    expect(code).toBe(0);
  });

  const fixes = pointsOf(VISIT).map((point) => ({ ...point, time: new Date(point.timeMs).toISOString() }));
  const trackPoints = fixes.map(
    ({ time, latitude, longitude }) => `<trkpt lat="${latitude}" lon="${longitude}"><time>${time}</time></trkpt>`,
  );
  const features = fixes.map(({ time, latitude, longitude }) =>
    JSON.stringify({
      type: "Feature",
      properties: { time },
      geometry: { type: "Point", coordinates: [longitude, latitude] },
    }),
  );
  const messages = fixes.map(({ timeMs, latitude, longitude }) =>
    JSON.stringify({ _type: "location", tst: timeMs / 1000, lat: latitude, lon: longitude }),
  );

  test.each([
    ["GPX", `<gpx version="1.1"><trk><trkseg>\n${trackPoints.join("\n")}\n</trkseg></trk></gpx>`],
    ["GeoJSON", `{"type":"FeatureCollection","features":[\n${features.join(",\n")}\n]}`],
    ["OwnTracks lines", `{"_type":"lwt"}\r\n${messages.join("\r\n")}\r\n`],
  ])("replays a file of %s, whatever its name", async (_, text) => {
    const track = join(folderWith({ "track.txt": `\uFEFF${text}` }), "track.txt");
    const subscription = ["-s", "ana", "-a", "open", "-r", "door"];
    const { code, stdout } = await runCli([
      "replay",
      track,
      "--dir",
      policies([inside()]),
      ...subscription,
      "--format",
      "json",
    ]);
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { time: "2026-03-02T07:00:00.000Z", decision: "DENY", fix: { longitude: OUT, latitude: 48.1005, line: 2 } },
      { time: "2026-03-02T07:00:10.000Z", decision: "PERMIT", fix: { longitude: IN, latitude: 48.1005, line: 3 } },
      { time: "2026-03-02T07:00:20.000Z", decision: "DENY", fix: { longitude: OUT, latitude: 48.1005, line: 4 } },
    ]);
    expect(code).toBe(0);
  });

  test("asks for --dir where there is no default folder", async () => {
    const home = folderWith({});
    const { code, stderr } = await runCli(["replay", "-", "-s", "ana", "-a", "open", "-r", "door"], {
      stdin: csv(VISIT),
      env: { HOME: home, USERPROFILE: home },
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining("no policy folder: name one with --dir")]);
  });

  test("names the line of a point that is out of order", async () => {
    const { code, stderr } = await run([], [VISIT[0]!, VISIT[2]!, VISIT[1]!]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/stdin:4: this point.*line 3\n.*--out-of-order sort/)]);
  });

  test("prints GeoJSON", async () => {
    const { features } = JSON.parse((await run(["--format", "geojson"])).stdout);
    expect(features).toHaveLength(3);
    expect(features[1]).toMatchObject({ geometry: { coordinates: [IN, 48.1005] }, properties: { decision: "PERMIT" } });
  });

  test("prints differences as JSON", async () => {
    const { stdout } = await run(["--against", policies([inside('{"dwellMs": 4000}')]), "--format", "json"]);
    expect(JSON.parse(stdout)).toMatchObject({
      time: "2026-03-02T07:00:10.000Z",
      until: "2026-03-02T07:00:14.000Z",
      decision: "PERMIT",
      against: { decision: "DENY" },
    });
  });

  test.each([
    [["--format", "xml"], "--format must be one of table, json, geojson"],
    [["--column", "lat"], "the role in --column ROLE=NAME must be one of time"],
    [["--run-on", "10"], "--run-on takes a number with"],
    [["--device", "phone"], "--device takes a device"],
    [["--device", '{"mqt":"a"}'], "a device names exactly one source"],
  ])("refuses %j", async (flags, message) => {
    const { code, stderr } = await run(flags);
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});
