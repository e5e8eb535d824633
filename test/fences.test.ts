import { contains } from "@geosapl/geometry";
import { loadFenceReader } from "@geosapl/pdp/internal";
import { describe, expect, test } from "vitest";
import { ANYONE, folderWith, openPdp } from "./support/pdp.ts";
import { dbf, PRJ, shp, zip } from "./support/shapefile.ts";

const { readFenceFile, checkFence } = await loadFenceReader();

const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
const polygon = (...coordinates) => ({ type: "Polygon", coordinates });
const reversed = (ring) => [...ring].reverse();
const [OUTER, HOLE] = [box(8, 47, 9, 48), reversed(box(8.25, 47.25, 8.5, 47.5))];
const YARD = polygon(OUTER, HOLE);

const kmlRing = (ring) => `<LinearRing><coordinates>${ring.join(" ")}</coordinates></LinearRing>`;
const kml = (ring, name = "yard") =>
  `<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>${name}</name><Polygon><outerBoundaryIs>${kmlRing(ring)}</outerBoundaryIs></Polygon></Placemark></kml>`;

function read(file, content) {
  const warnings = [];
  const bytes = Buffer.from(content.type ? JSON.stringify(content) : content);
  const fence = readFenceFile(bytes, file, warnings);
  return {
    fence,
    ...fence.features[0],
    warnings: warnings.map(({ message }) => message),
    holds: (...coordinates) => contains(fence, { type: "Point", coordinates }),
  };
}

const LAYER = { "a.shp": shp([OUTER, HOLE]), "a.dbf": dbf("C", " yard"), "a.prj": PRJ };

describe("a fence is the same", () => {
  const feature = JSON.stringify({ type: "Feature", geometry: YARD, properties: {} });
  const wkt = (...rings) => `polygon(${rings.map((ring) => `(${ring.map((at) => at.join(" "))})`)})`;

  test.each([
    ["a.geojson", YARD],
    ["reversed.JSON", polygon(reversed(OUTER), reversed(HOLE))],
    ["open.geojson", polygon(OUTER.slice(0, -1), HOLE.slice(0, -1))],
    ["crs.geojson", { ...YARD, crs: { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::4326" } } }],
    ["one.geojsons", `\x1e${feature}\n`],
    ["open.wkt", wkt(reversed(OUTER).slice(0, -1), HOLE)],
    ["shape.zip", zip(LAYER)],
    ["hole-first.zip", zip({ ...LAYER, "a.shp": shp([reversed(HOLE), OUTER]) })],
    [
      "mac.zip",
      zip({ "d/A.SHP": LAYER["a.shp"], "d/a.dbf": LAYER["a.dbf"], "d/a.prj": PRJ, "__MACOSX/d/._a.shp": "x" }),
    ],
    ["json.zip", zip({ "a.geojson": feature })],
  ])("from %s", (file, content) => {
    const { geometry, warnings } = read(file, content);
    expect({ geometry, warnings }).toEqual({ geometry: YARD, warnings: [] });
  });

  test("on several lines, where a fault has its line", () => {
    expect(read("a.geojsonl", `${feature}\r\n\r\n${feature}\r\n`).fence.features).toHaveLength(2);
    expect(() => read("a.geojsonl", `${feature}\n${feature}\n{"type"`)).toThrow("a.geojsonl:3:");
  });

  test.each([
    ["windows-1252", (text) => Buffer.from(text.replace("€", "\x80"), "latin1")],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16", (text) => Buffer.from(text)],
    ["ISO-8859-1", (text) => Buffer.from(`\uFEFF${text}`)],
  ])("in XML that declares %s", (encoding, save) => {
    const text = `<?xml version="1.0" encoding="${encoding}"?>${kml(OUTER, "Zürich €")}`;
    expect(read("a.kml", save(text)).properties.name).toBe("Zürich €");
  });

  test("from a KMZ that links to its layers", () => {
    const link = "<kml><Document><NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink></Document></kml>";
    const { fence, warnings } = read(
      "a.kmz",
      zip({ "doc.kml": link, "layers/a.kml": kml(OUTER), "old.kml": kml(HOLE) }),
    );
    expect(fence).toEqual(read("a.kml", kml(OUTER)).fence);
    expect(warnings).toEqual([expect.stringContaining("old.kml is not read")]);
  });

  test("given as GeoJSON in another coordinate system, which stays as it was", () => {
    const given = { ...polygon(box(0, 0, 111319.49, 111325.14).slice(1)), crs: { properties: { name: "EPSG:3857" } } };
    const before = structuredClone(given);
    const { geometry } = checkFence(given, "fences.a", []).features[0];
    expect(geometry.coordinates[0][1]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
    expect(geometry).not.toHaveProperty("crs");
    expect(given).toEqual(before);
  });
});

test("a fault in XML has its line", () => {
  expect(() => read("a.kml", `\n\n${kml([["east", 1]])}`)).toThrow(/^a.kml:3:\d+: (?!line)/);
});

describe("a doubtful shape", () => {
  test("that crosses itself is read even-odd", () => {
    const geometry = polygon([
      [0, 0],
      [2, 2],
      [2, 0],
      [0, 2],
    ]);
    const { holds, warnings } = read("a.json", { type: "Feature", geometry, properties: { name: "bow" } });
    expect([holds(0.5, 1), holds(1.5, 1), holds(1, 0.5)]).toEqual([true, true, false]);
    expect(warnings).toEqual([expect.stringMatching(/feature 0 \("bow"\).*longitude 1, latitude 1,/)]);
  });

  test.each([
    ["a.json", polygon(box(178, -18, -178, -16))],
    ["b.json", polygon(box(-178, -18, 178, -16))],
    [
      "c.json",
      polygon([
        [178, -18],
        [180, -18],
        [-180, -18],
        [-178, -18],
        [-178, -16],
        [-180, -16],
        [180, -16],
        [178, -16],
      ]),
    ],
    ["a.kml", kml(box(160, -18, -160, -16))],
  ])("that jumps across the antimeridian is cut: %s", (file, content) => {
    const { holds, warnings } = read(file, content);
    expect([holds(179, -17), holds(-179, -17), holds(0, -17)]).toEqual([true, true, false]);
    expect(warnings).toEqual([expect.stringContaining("antimeridian")]);
  });

  test("keeps a hole across the antimeridian", () => {
    const { holds } = read("a.json", polygon(box(176, 0, -176, 9), box(-179, 3, 179, 6)));
    expect([holds(179.5, 4), holds(-179.5, 4), holds(178, 4), holds(-179.5, 1)]).toEqual([false, false, true, true]);
  });

  test("that spans the world stays as written", () => {
    const world = polygon(box(-180, -60, 180, 60));
    expect(read("a.json", world)).toMatchObject({ geometry: world, warnings: [] });
  });

  test("without an area is warned of", () => {
    expect(read("a.wkt", "LINESTRING(0 0, 1 1)").warnings).toEqual([expect.stringContaining("no polygon")]);
  });

  test.each([
    [box(170, 0, -170, 1), "either way round"],
    [box(10, 0, 210, 1), "write -180 to 180"],
    [box(35, 139, 36, 140), "swapped"],
    [box(400000, 5200000, 400100, 5200100), "projected"],
    [
      [
        [0, 80],
        [90, 80],
        [179, 80],
        [-179, 80],
        [-90, 80],
      ],
      "round a pole",
    ],
  ])("is refused: %j", (ring, cause) => {
    expect(() => read("a.json", polygon(ring))).toThrow(new RegExp(`^a.json:1:1: feature 0: .*${cause}`));
  });
});

describe("a Shapefile", () => {
  test("keeps islands, and an island in a lake", () => {
    const rings = [box(0, 0, 9, 9), box(1, 1, 8, 8), box(3, 3, 4, 4), reversed(box(20, 0, 21, 1))];
    const { holds, warnings } = read("a.zip", zip({ ...LAYER, "a.shp": shp(rings) }));
    expect([holds(0.5, 5), holds(2, 2), holds(3.5, 3.5), holds(20.5, 0.5)]).toEqual([true, false, true, true]);
    expect(warnings).toEqual([]);
  });

  test("follows its .cpg, keeps long numbers, and drops deleted rows", () => {
    const name = (files) => read("a.zip", zip({ ...LAYER, ...files })).properties.name;
    expect(name({ "a.dbf": dbf("C", " \xc4\xee\xec"), "a.cpg": "ANSI 1251\r\n" })).toBe("Дом");
    expect(name({ "a.dbf": dbf("N", " 9007199254740993") })).toBe(9007199254740993n);
    expect(name({ "a.dbf": dbf("C", "*old", " new"), "a.shp": shp([HOLE], [OUTER]) })).toBe("new");
  });

  test.each([
    [{ "a.shp": LAYER["a.shp"].subarray(0, -8) }, "cut short"],
    [{ "a.dbf": dbf("C", " a", " b") }, "1 shapes, but the .dbf has 2 rows"],
    [{ "a.dbf": dbf("C", " Z\xfcrich") }, ".cpg"],
    [{ "a.prj": "nonsense" }, "the .prj"],
    [{ "b.shp": LAYER["a.shp"] }, "2 layers"],
  ])("is refused when faulty (%#)", (files, cause) => {
    expect(() => read("a.zip", zip({ ...LAYER, ...files }))).toThrow(cause);
  });
});

test.each([
  [2 ** 30, "more than 256 MiB"],
  [10_000, "larger than its header says"],
  [0, "larger than its header says"],
])("an archive whose entry claims %i bytes is refused", (size, cause) => {
  const bomb = zip({ "doc.kml": Buffer.alloc(2 ** 20) });
  bomb.writeUInt32LE(size, 22);
  bomb.writeUInt32LE(size, bomb.lastIndexOf("PK\x01\x02") + 24);
  expect(() => read("a.kmz", bomb)).toThrow(cause);
});

describe("a policy folder", () => {
  test("names fences by their files, and passes over sidecars", async () => {
    const directory = folderWith({
      "p.sapl": 'policy "p" permit fences["north-yard"].features[0].properties.name == "yard"; fences.b != null;',
      "fences/north-yard.shp.zip": zip(LAYER),
      "fences/b.KML": kml(OUTER),
      "fences/b.qmd": "",
    });
    expect(await (await openPdp({ directory })).decideOnce(ANYONE)).toEqual({ decision: "PERMIT" });
  });

  test("says what to do with a loose Shapefile", async () => {
    const directory = folderWith({ "fences/a.shp": LAYER["a.shp"], "fences/a.dbf": LAYER["a.dbf"] });
    await expect(openPdp({ directory })).rejects.toThrow("zip this file");
  });
});
