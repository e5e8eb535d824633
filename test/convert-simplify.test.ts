import { join } from "node:path";
import { expect, test } from "vitest";
import { contains } from "../packages/geometry/src/public.ts";
import { folderWith, runCli } from "./support/cli.ts";

const ring = Array.from({ length: 2001 }, (_, index) => (2 * Math.PI * (index % 2000)) / 2000).map((angle) => [
  10 + 0.015 * Math.cos(angle),
  53 + 0.009 * Math.sin(angle),
]);
const geometry = { type: "Polygon", coordinates: [ring] };
const POND = JSON.stringify({ type: "Feature", geometry, properties: { name: "pond" } });

test.each([
  ["geojson", "inner"],
  ["geojson", "outer"],
  ["kml", "outer"],
  ["gml", "outer"],
  ["wkt", "outer"],
  ["geojson", undefined],
])("convert --simplify writes %s that keeps to the side %s, and reports", async (format, side) => {
  const folder = folderWith({ "in.json": POND });
  const output = join(folder, `out.${format}`);
  const options = ["--simplify", "5", "-o", output, ...(side ? ["--side", side] : [])];
  const { code, stderr } = await runCli(["convert", join(folder, "in.json"), ...options]);
  expect(code).toBe(0);
  const [, after, metres] = /^2001 vertices before, (\d+) after; largest deviation ([\d.]+) m\n$/.exec(stderr);
  expect(Number(after)).toBeLessThan(70);
  expect(Number(metres)).toBeGreaterThan(1);
  expect(Number(metres)).toBeLessThanOrEqual(5);

  const [feature] = JSON.parse((await runCli(["convert", output])).stdout).features;
  expect(feature.geometry.coordinates[0]).toHaveLength(Number(after));
  expect(feature.properties.name).toBe(format === "wkt" ? undefined : "pond");
  expect(side === "outer" ? contains(feature, geometry) : contains(geometry, feature)).toBe(true);
});

test.each([
  [["--side", "inner"], /--side needs --simplify/],
  [["--simplify", "5km"], /number of metres/],
  [["--simplify=-1"], /number of metres/],
  [["--simplify", "5", "--side", "left"], /inner or outer/],
])("convert refuses %j", async (options, message) => {
  const outcome = await runCli(["convert", join(folderWith({ "in.json": POND }), "in.json"), ...options]);
  expect(outcome).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(message) });
});
