import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runCli } from "./support/cli.ts";

const geometry = {
  type: "Polygon",
  coordinates: [
    [
      [8, 47],
      [9, 47],
      [9, 48.123456789],
      [8, 47],
    ],
  ],
};
const name = "<Zürich> & Co";
const YARD = JSON.stringify({ type: "Feature", geometry, properties: { name } });

test.each(["geojson", "kml", "gml", "wkt"])("convert writes %s and reads it back", async (format) => {
  const folder = folderWith({ "in.json": YARD });
  const output = join(folder, `out.${format}`);
  expect(await runCli(["convert", join(folder, "in.json"), "-o", output])).toEqual({ code: 0, stdout: "", stderr: "" });
  const [feature] = JSON.parse((await runCli(["convert", output])).stdout).features;
  expect(feature.geometry).toEqual(geometry);
  expect(feature.properties.name).toBe(format === "wkt" ? undefined : name);
});

test.each([
  ["cut.json", [], /cut\.json:2:\d+: not valid JSON/],
  ["none.kml", [], /none\.kml:1:1: cannot read this file/],
  ["in.json", ["--to", "svg"], /--to takes/],
])("convert refuses %s %j and writes nothing", async (file, options, message) => {
  const folder = folderWith({ "in.json": YARD, "cut.json": "{\n[" });
  const output = join(folder, "out.kml");
  const outcome = await runCli(["convert", join(folder, file), "-o", output, ...options]);
  expect(outcome).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(message) });
  expect(existsSync(output)).toBe(false);
});

test("convert keeps height limits in GeoJSON, and says when it cannot", async () => {
  const layer = { upper: 120, upperReference: "AMSL" };
  const file = join(folderWith({ "in.json": JSON.stringify({ ...geometry, layer }) }), "in.json");
  const { stdout } = await runCli(["convert", file, "--simplify", "5"]);
  expect(JSON.parse(stdout).features[0].geometry.layer).toEqual(layer);
  expect((await runCli(["convert", file, "--to", "kml"])).stderr).toMatch(/no place for the height limits/);
});
