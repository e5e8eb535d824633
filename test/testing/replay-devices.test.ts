import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { INSIDE, OUTSIDE, YARD } from "../console/server-support.ts";
import { folderWith, runCli } from "../support/cli.ts";

const WALK = [OUTSIDE, INSIDE, INSIDE, OUTSIDE].map((at, index) => `2026-03-02T07:00:${index}0Z,${at},40`);
const FIELDS = '"fields":{"lon":"gps.x","lat":"gps.y"}';
const VISITED = ["00 DENY", "10 PERMIT", "30 DENY"];
const inside = (device, options = "{}") => `${device}.<location.inside(fences.yard, ${options})>`;
const folder = (condition) =>
  folderWith({ "door.sapl": `policy "door" permit ${condition};`, "fences/yard.geojson": YARD });

const replay = (condition, ...flags) => replayIn(folder(condition), ...flags);

async function replayIn(directory, ...flags) {
  const args = ["replay", "-", "--dir", directory, "-s", "ana", "-a", "open", "-r", "door", "--format", "json"];
  const { stdout, stderr } = await runCli([...args, ...flags], {
    stdin: ["time,lon,lat,accuracy", ...WALK].join("\n"),
  });
  const rows = stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return { changes: rows.map(({ time, decision }) => `${time.slice(17, 19)} ${decision}`), stderr };
}

test.each(['{"device":"ana"}', `{"device":"ana",${FIELDS}}`, `{"mqtt":"vans",${FIELDS},"id":7}`])(
  "the track stands for %s",
  async (device) => {
    const { changes, stderr } = await replay(inside(device));
    expect(changes).toEqual(VISITED);
    expect(stderr.split("\n")).toEqual([`the track stands for ${device}`, expect.stringMatching(/^4 points/), ""]);
  },
);

test("a source of the user's is moved, and never opened", async () => {
  const module = `import { definePositionSource } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url).href)};
    export default definePositionSource({ name: "radio", route: ({ radio }) => ({ address: radio, watch: () => process.exit(9) }) });`;
  const library = join(folderWith({ "radio.mjs": module }), "radio.mjs");
  expect((await replay(inside('{"radio": subject}'), "--library", library)).changes).toEqual(VISITED);
});

test("a device that is given without the policy's fields gets a warning", async () => {
  const { stderr } = await replay(inside(`{"device": subject, ${FIELDS}}`), "--device", '{"device":"ana"}');
  expect(stderr).toContain(`the policies read {"device":"ana",${FIELDS}}: give the device with these fields`);
});

test("--against shows what confirmDwell changes, also for another kind of device", async () => {
  const before = folder(inside('{"mqtt": subject}', '{"dwellMs": 5000}'));
  const confirmed = inside('{"device": subject}', '{"dwellMs": 5000, "confirmDwell": true}');
  expect((await replay(confirmed, "--against", before)).changes).toEqual(["15 DENY"]);
});

test("a quiet topic gives its default response, as a broker's does", async () => {
  const condition = `"alarm".<mqtt.messages>.state != "on"; ${inside('{"mqtt": subject}')}`;
  expect((await replay(condition)).changes).toEqual(VISITED);
  expect((await replay(condition, "--retained", 'alarm={"state":"on"}', "--device", '{"mqtt":"ana"}')).changes).toEqual(
    ["00 DENY"],
  );
});

test("rejected points are counted", async () => {
  const directory = folder(inside('{"device": subject}'));
  writeFileSync(join(directory, "pdp.json"), '{"variables": {"LOCATION_CONFIG": {"maxAccuracyM": 10}}}');
  const { stderr } = await replayIn(directory);
  expect(stderr).toContain('payloads of {"device":"ana"} were rejected: 4 as INACCURATE');
});
