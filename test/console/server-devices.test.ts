import { definePositionSource } from "@geosapl/pdp";
import { expect, test } from "vitest";
import { radio } from "../support/script.ts";
import { ANA, connect, INSIDE, OUTSIDE, serve, YARD, yardWith } from "./server-support.ts";

const FIELDS = '"fields": {"lon": "at[0]", "lat": {"path": "at[1]", "unit": "1e-6deg"}, "time": "sent", "id": "van"}';
const inside = (device, options = "{}") => `${device}.<location.inside(fences.yard, ${options})>`;
const ZONES = `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {}, "geometry": ${YARD}}]}`;
const TRACK = [
  "time,lon,lat",
  ...[OUTSIDE, INSIDE, INSIDE, OUTSIDE].map((at, i) => `2026-03-02T07:00:${i}0Z,${at}`),
].join("\n");

async function openWith(condition, { libraries = [radio().library], files = {}, mode = "sandbox" } = {}) {
  const folder = yardWith({ "door.sapl": `policy "door" permit ${condition};`, ...files });
  const page = await connect((await serve(folder, { libraries })).url);
  await page.ask(ANA, mode);
  return page;
}

test("a device starts permitted in a fence around 0, 0", async () => {
  const square = '{"type": "Polygon", "coordinates": [[[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]]}';
  const page = await openWith(inside('{"device": subject}'), { files: { "fences/yard.geojson": square } });
  expect(page.decision).toBe("PERMIT");
});

test.each([
  [inside('{"device": subject}'), "ana"],
  [`${inside('{"device": 7}')}; ${inside('{"device": "7"}')}`, "7"],
  [inside(`{${FIELDS}, "device": subject}`), "ana"],
  [inside(`{"mqtt": "vans", "id": 7, ${FIELDS}}`), "vans 7"],
  [inside('{"mqtt": "vans", "broker": "north"}'), "vans"],
  [inside('{"traccar": 7, "server": {"baseUrl": "https://a.test"}}'), "Traccar 7"],
  [inside('{"http": {"baseUrl": "https://a.test", "path": "/van"}}'), "https://a.test/van"],
  [inside('{"radio": subject}'), "radio ana"],
  [inside('{"device": subject}', '{"dwellMs": 2500, "confirmDwell": true}'), "ana"],
  ['{"device": subject}.<location.status(fences.yard, {"dwellMs": 2500})>.state == "inside"', "ana"],
  [`{"device": subject}.<location.zones(${ZONES})> != []`, "ana"],
])("%s starts permitted, and can be moved and replayed", async (condition, label) => {
  const page = await openWith(condition);
  expect(page.state.devices).toMatchObject([{ label, signal: "reporting" }]);
  expect(page.state.timeline.map(({ decision }) => decision)).toEqual(["PERMIT"]);
  await page.move(OUTSIDE);
  expect(page.decision).toBe("DENY");

  const { stretches, warnings } = (await page.replay(TRACK)).json();
  expect(stretches.map(({ decision }) => decision)).toEqual(["DENY", "PERMIT", "DENY"]);
  expect(warnings).toEqual([]);
});

test("a reported device can fall silent, but has no source to lose", async () => {
  const page = await openWith(inside('{"device": subject}', '{"maxAgeMs": 5000}'));
  expect(page.device.isReported).toBe(true);
  expect(await page.send({ type: "signal", device: page.device.id, signal: "down" })).toMatch(/no source/);
  await page.signal("silent");
  await page.wait(6000);
  expect(page.decision).toBe("INDETERMINATE");
});

test("a device with fields starts where the folder's tests put it", async () => {
  const van = '{"device": "ana", "fields": {"lon": "x", "lat": "y"}}';
  const scenario = `given - device ${van} reports {"x": 11.5001, "y": 48.1001} when "ana" attempts "open" on "door"`;
  const files = { "door.sapltest": `requirement "r" { scenario "s" ${scenario} expect permit; }` };
  expect((await openWith(inside(van), { files })).device.fix.position).toEqual([11.5001, 48.1001]);
});

test("a device that location.status cannot read is not on the map", async () => {
  const page = await openWith('{"mqtt": "vans", "broker": 5}.<location.status(fences.yard)>.state == "inside"');
  expect([page.decision, page.state.devices]).toEqual(["DENY", []]);
});

test.each(["sandbox", "live"])("%s: a user's source says how its device is shown", async (mode) => {
  const library = definePositionSource({
    name: "tag",
    keys: ["pin"],
    describe: ({ tag }) => ({ tag: tag.slice(0, 3) }),
    route: ({ tag }) => ({
      address: tag,
      watch(listener) {
        listener.report({ lon: INSIDE[0], lat: INSIDE[1] });
        listener.up();
        return () => undefined;
      },
    }),
  });
  const page = await openWith(inside('{"pin": "4711", "tag": "van:4711"}'), { libraries: [library], mode });
  await expect.poll(() => page.decision).toBe("PERMIT");
  expect(page.state.devices).toMatchObject([{ label: "tag van", signal: "reporting", edges: [{ inside: true }] }]);
});
