import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { folderWith } from "./support/pdp.ts";

/** The packages whose code ran for one decision. */
function packagesLoadedBy(condition) {
  const program = `
    const pdp = await (await import("geosapl")).createPdp({ documents: [process.argv[1]] });
    console.log(pdp.decideOnceSync({ subject: "a", action: [1, 1], resource: "query { a }" }).decision);`;
  return packagesRunBy(program, `policy "p" permit ${condition};`, "PERMIT");
}

/** V8's coverage sees `import` and `require` alike. */
async function packagesRunBy(program, argument, printed) {
  const folder = folderWith({});
  const args = ["--input-type=module", "-e", program, argument];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    env: { ...process.env, NODE_V8_COVERAGE: folder },
  });
  expect(stdout).toBe(`${printed}\n`);
  const urls = readdirSync(folder).flatMap((file) =>
    JSON.parse(readFileSync(join(folder, file))).result.map(({ url }) => url),
  );
  return [...new Set(urls.flatMap((url) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? []))].sort();
}

const FENCE = '{"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [0, 9], [0, 0]]]}';
const SMALL_GEOMETRY = ["flatbush", "flatqueue", "robust-predicates"];

test("a policy that names no library loads none of their dependencies", async () => {
  expect(await packagesLoadedBy('subject == "a"')).toEqual([]);
});

test("a point in a fence needs only the small geometry packages", async () => {
  const loaded = await packagesLoadedBy(`geo.contains(${FENCE}, {"type": "Point", "coordinates": action})`);
  expect(loaded).toEqual(SMALL_GEOMETRY);
});

test("so does a folder with a GeoJSON fence", async () => {
  const folder = folderWith({
    "p.sapl": 'policy "p" permit geo.within({"type": "Point", "coordinates": action}, fences.yard);',
    "fences/yard.geojson": FENCE,
  });
  const program = `
    const pdp = await (await import("geosapl")).createPdp({ directory: process.argv[1], watch: false });
    console.log(pdp.decideOnceSync({ subject: "a", action: [1, 1], resource: "b" }).decision);`;
  expect(await packagesRunBy(program, folder, "PERMIT")).toEqual(SMALL_GEOMETRY);
});

test("and so does geosapl/geometry", async () => {
  const program = `
    const { contains } = await import("geosapl/geometry");
    console.log(contains(JSON.parse(process.argv[1]), { type: "Point", coordinates: [1, 1] }));`;
  expect(await packagesRunBy(program, FENCE, "true")).toEqual(SMALL_GEOMETRY);
});

test("the outline of valid polygons that lie apart needs no jsts, also past 180", async () => {
  const zones = "[[[[0, 0], [9, 0], [0, 9], [0, 0]]], [[[175, 0], [185, 0], [175, 9], [175, 0]]]]";
  const fence = `{"type": "MultiPolygon", "coordinates": ${zones}}`;
  const loaded = await packagesLoadedBy(
    `geo.distanceToBoundary(${fence}, {"type": "Point", "coordinates": action}) > 0`,
  );
  expect(loaded).not.toContain("jsts");
});

test("a policy that names a library loads what that needs", async () => {
  expect(await packagesLoadedBy("graphql.analyzeQuery(resource).depth == 1")).toEqual(["graphql"]);
});
