import { gzipSync } from "node:zlib";
import { parseDocument } from "@geosapl/language";
import { loadFenceReader, parseJsonFile } from "@geosapl/pdp/internal";
import { describe, expect, test } from "vitest";
import { readTrack } from "../packages/testing/src/tracks/read-track.ts";
import { zip } from "./support/shapefile.ts";

const { readFenceFile } = await loadFenceReader();

const binary = (text) => Buffer.from(text.padEnd(40, "\0\x81"), "latin1");
const XML = '<?xml version="1.0"?>\n<!-- saved today -->\n';
const SQUARE = '{"type": "Polygon", "coordinates": [[[8, 47], [9, 47], [9, 48], [8, 47]]]}';

const OTHERS = [
  ["Overpass", '{"version": 0.6, "osm3s": {}, "elements": []}'],
  ["Overpass", '{"elements": [{"id": 4, "type": "node", "lat": 47, "lon": 8}]}'],
  ["OpenStreetMap XML", `${XML}<osm version="0.6"><node id="4" lat="47" lon="8"/></osm>`],
  ["OpenStreetMap PBF", binary("\0\0\0\x0d\n\tOSMHeader")],
  ["OpenAir", "* Gliding\r\n\r\nAC Q\r\nAN Quarry\r\nV X=47:00:00 N 008:00:00 E\r\nDC 2\r\n"],
  ["AIXM", `${XML}<message:AIXMBasicMessage xmlns:message="urn:m"></message:AIXMBasicMessage>`],
  ["FlatGeobuf", binary("fgb\x03fgb\x01")],
  ["GeoParquet", binary("PAR1\x15\x04")],
  ["DXF", "999\nby hand\n  0\nSECTION\n  2\nENTITIES\n  0\nENDSEC\n"],
  ["MapInfo", 'Version 300\nCharset "Neutral"\nColumns 1\n'],
  ["MapInfo", zip({ "yard.tab": "!table", "yard.map": "x" })],
  ["geodatabase", zip({ "yard.gdb/a00000001.gdbtable": "x" })],
  ["workbook", zip({ "[Content_Types].xml": "<Types/>", "xl/workbook.xml": "<workbook/>" })],
  ["workbook", binary("\xd0\xcf\x11\xe0\xa1\xb1")],
  ["gzip", gzipSync(SQUARE)],
  ["7z", binary("7z\xbc\xaf\x27\x1c")],
  ["RAR", binary("Rar!\x1a\x07\x01")],
  ["PDF", "%PDF-1.7\n"],
  ["image", binary("\x89PNG\r\n\x1a\n")],
  ["image", binary("\xff\xd8\xff\xe0")],
  ["HTML page", "\n<!DOCTYPE html>\n<title>Sign in</title>"],
  ["Git LFS", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n"],
  ["error reply", '{"error": {"code": 499, "message": "Token Required"}}'],
  ["error reply", `${XML}<ows:ExceptionReport xmlns:ows="urn:o"><ows:Exception/></ows:ExceptionReport>`],
  ["error reply", "404: Not Found"],
  ["TCX", `${XML}<TrainingCenterDatabase><Activities/></TrainingCenterDatabase>`],
  ["FIT", binary("\x0e\x20\x01\x08\x10\0\0\0.FIT")],
  ["Google Timeline", '{"semanticSegments": [{"timelinePath": [{"point": "47.1°, 8.1°"}]}]}'],
  ["Google Timeline", '[{"startTime": "2025-03-14T13:05:07Z", "activity": {"start": "geo:47.1,8.1"}}]'],
  ["Google Timeline", '{"locations": [{"latitudeE7": 471000000, "longitudeE7": 81000000}]}'],
  ["GnssLogger", "#\n# Fix,Provider,LatitudeDegrees,LongitudeDegrees\n#\nFix,GPS,47.1,8.1\n"],
  ["NMEA", "0.0,M,,*47\n$GNRMC,130507,A,4706.0,N,00806.0,E,0.0,0.0,140325,,*00\n"],
  ["Markdown", `Here it is:\n\n\`\`\`json\n${SQUARE}\n\`\`\`\n`],
  ["Markdown", "```wkt\nPOLYGON ((8 47, 9 47,\n9 48, 8 47))\n```"],
  ["Markdown", "```xml\n<kml><Placemark/></kml>\n```"],
  ["JavaScript", `var yard = ${SQUARE};`],
];

function faultOf(read) {
  try {
    read();
  } catch (error) {
    return error.diagnostics[0];
  }
  throw new Error("it was read");
}

/** The error, or else the last warning. */
function saidOfFence(file, content) {
  const warnings = [];
  try {
    readFenceFile(Buffer.from(content), file, warnings);
    return warnings.at(-1);
  } catch (error) {
    return error.diagnostics[0];
  }
}

function faultOfTrack(content) {
  async function* chunks() {
    yield Buffer.from(content);
  }
  return readTrack(chunks(), "trip")
    .next()
    .catch((error) => error.diagnostics[0]);
}

describe("a format that is not read", () => {
  test.each(OTHERS)("is named as a fence, whatever its ending: %s", (name, content) => {
    for (const file of ["a.json", "a.xml", "a.kml", "a.zip", "a.wkt", "a.csv", "a.dat"]) {
      const said = { message: expect.stringMatching(`^this is .*${name}`), hint: expect.any(String) };
      expect(saidOfFence(file, content), file).toMatchObject(said);
    }
  });

  test.each([
    ...OTHERS,
    ["a fence", SQUARE],
    ["a fence", `{"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": ${SQUARE}}]}`],
    ["a fence in WKT", "POLYGON ((8 47, 9 47, 9 48, 8 47))"],
    ["a table of fences", 'name,WKT\nyard,"POLYGON ((8 47, 9 47, 9 48, 8 47))"'],
    ["a fence in KML", "<kml><Placemark/></kml>"],
  ])("is named as a track: %s", async (name, content) => {
    const said = { message: expect.stringMatching(`^this is .*${name}`), hint: expect.any(String) };
    expect(await faultOfTrack(content)).toMatchObject(said);
  });

  test("does not hide the fault of a track that has an area in it", async () => {
    const point = '{"geometry": {"type": "Point", "coordinates": [8, 47]}, "properties": {"time": "soon"}}';
    expect((await faultOfTrack(`{"features": [{"geometry": ${SQUARE}}, ${point}]}`)).message).toContain("soon");
  });

  test("is named in UTF-16 too, and with its line", () => {
    const content = Buffer.from("\uFEFFThe yard:\r\n\r\n```\r\nPOLYGON EMPTY\r\n```", "utf16le");
    expect(saidOfFence("a.wkt", content)).toMatchObject({ message: "this is in a Markdown code fence", line: 3 });
  });

  test("may be a track among the fences", () => {
    expect(saidOfFence("a.json", '{"_type": "location", "lat": 47, "lon": 8}').message).toContain("a track");
    expect(saidOfFence("a.csv", "time,lat,lon\n2025-03-14T13:05:07Z,47,8").message).toContain("a track");
  });

  test.each([
    ["a.geojson", '{"generator": "overpass-turbo", "osm3s": {}, "type": "FeatureCollection", "features": [7]}'],
    ["a.geojson", '{"type": "Feature", "properties": {"message": "slow"}, "geometry": 7}'],
    ["a.kml", "<kml><Placemark><description>\n```\n$GPRMC,\n</Placemark></kml>"],
    ["a.zip", zip({ "a.shp": "x", "a.tab": "x" })],
  ])("does not hide the fault of %s", (file, content) => {
    expect(saidOfFence(file, content).message).not.toMatch(/^this is (?!not|no )/);
  });
});

const MISTAKES = [
  ['{"a":\n  NaN}', "NaN", 2, 3],
  ['{"a":\n  -Infinity}', "-Infinity", 2, 3],
  ['{"a": [1,\n None]}', "Python's None", 2, 2],
  ['{"a": True}', "Python's True", 1, 7],
  ["{'a': 1}", "single quotes", 1, 2],
  ["{a: 1}", "a key without quotes", 1, 2],
  ["{“a”: 1}", "typographic quotes", 1, 2],
  ['{"a": [1, ...]}', "an ellipsis", 1, 11],
  ['{"a": hunter2}', "text outside quotes", 1, 7],
  ['{"a": 1}\n```', "Markdown", 2, 1],
  ['Try this:\n```json\n{"a": 1}\n```', "Markdown", 2, 1],
  ['\nmodule.exports = {"a": 1};', "JavaScript", 2, 1],
];

describe.each(MISTAKES)("%j", (text, name, line, column) => {
  const named = { message: expect.stringContaining(name), hint: expect.any(String), line, column };

  test("is named with its place in settings and fences", () => {
    const fault = faultOf(() => parseJsonFile({ file: "pdp.json", text }));
    expect(fault).toMatchObject(named);
    expect(JSON.stringify(fault)).not.toContain("hunter2");
    expect(saidOfFence("a.geojson", text)).toMatchObject(named);
  });

  test("is named with its line in tracks", async () => {
    const message = expect.stringContaining(name === "text outside quotes" ? "expected a value" : name);
    expect(await faultOfTrack(text)).toMatchObject({ message, line });
  });
});

test("a Markdown code fence round a policy is named", () => {
  const text = '```sapl\npolicy "open" permit\n```';
  expect(faultOf(() => parseDocument({ file: "a.sapl", text })).message).toBe("found a Markdown code fence");
});
