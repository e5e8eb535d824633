// GeoPackage, WKB, tables, and KML and GML with the faults of real exports.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { contains, kmlToGeoJSON, readGmlFeatures } from "@geosapl/geometry";
import { PolicyError } from "@geosapl/language";
import { loadFenceReader } from "@geosapl/pdp/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runCli } from "./support/cli.ts";
import { blob, geoPackage, logging, logOf, sqlite, wkb } from "./support/geopackage.js";
import { ANYONE, folderWith, openPdp } from "./support/pdp.ts";
import { zip } from "./support/shapefile.ts";

const { readFenceFile, withLog } = await loadFenceReader();

const RING = [[8.125, 47.125], [8.375, 47.125], [8.375, 47.375], [8.125, 47.125]]; // prettier-ignore
const YARD = { type: "Polygon", coordinates: [RING] };
const LINE = { type: "LineString", coordinates: RING };
const WKT = `POLYGON ((${RING.map((position) => position.join(" ")).join(", ")}))`;
const HEX = wkb(YARD).toString("hex");

function read(file, content) {
  const found = [];
  const { features } = readFenceFile(Buffer.from(content), file, found);
  const [geometries, properties] = ["geometry", "properties"].map((key) => features.map((feature) => feature[key]));
  return { features, geometries, properties, warnings: found.map(({ message }) => message) };
}

describe("WKB", () => {
  test("is read in either byte order, with ISO's and PostGIS's marks for Z, M and SRID", () => {
    const [bigEndian, z, m, flags] = Array(4).fill(fc.boolean());
    const options = fc.record({ bigEndian, z, m, flags, srid: fc.constantFrom(undefined, 0, 4326) });
    fc.assert(
      fc.property(options, fc.boolean(), (options, isHex) => {
        const ring = RING.map((position) => (options.z ? [...position, 30] : position));
        const geometries = [
          { type: "Point", coordinates: ring[0] },
          { type: "MultiPoint", coordinates: ring },
          { type: "MultiLineString", coordinates: [ring.slice(1)] },
          { type: "MultiPolygon", coordinates: [[ring]] },
        ];
        for (const geometry of [...geometries, { type: "GeometryCollection", geometries }]) {
          const bytes = wkb(geometry, options);
          expect(read("a.wkb", isHex ? bytes.toString("hex") : bytes).geometries).toEqual([geometry]);
        }
      }),
    );
  });

  test.each([
    ["a.hex", `\\x${HEX}\r\n\r\n0x${HEX.toUpperCase()}\r\n`, 2],
    ["a.ewkb", `X'${HEX}'`, 1],
    ["a.wkt", `${HEX}\n${WKT}\n`, 2],
    ["a.wkb", ` geom \n------\n ${HEX}\n ${HEX}\n(2 rows)\n`, 2],
    ["a.wkb", ` id | area \n----+------\n  1 | ${HEX}\n(1 row)\n`, 1],
    ["a.wkb", HEX.replace(/.{60}/g, "$&\n"), 1],
    ["a.wkb", HEX.replace(/../g, "$& "), 1],
    ["a.wkb", Buffer.from(`${HEX}\n`, "utf16le").swap16(), 1],
    ["a.wkb", Buffer.concat([wkb(YARD), wkb(YARD), Buffer.from("\n")]), 2],
    ["a.wkb", wkb({ type: "CurvePolygon", geometries: [{ type: "CompoundCurve", geometries: [LINE] }] }), 1],
  ])("%s in form %#", (file, content, count) => {
    expect(read(file, content)).toMatchObject({ geometries: Array(count).fill(YARD), warnings: [] });
  });

  test("is converted from its SRID", () => {
    const [{ coordinates }] = read(
      "a.wkb",
      wkb({ type: "Point", coordinates: [500_000, 0] }, { srid: 32632 }),
    ).geometries;
    expect(coordinates[0]).toBeCloseTo(9, 9);
  });

  test.each([
    [`${HEX}\n${HEX.slice(0, -16)}\n`, /a.wkb:2:1: the WKB is cut short/],
    [`${HEX.slice(0, 12)}\n${HEX}\n`, /a.wkb:1:1/],
    [`${HEX}00`, /goes on after/],
    [`geom\n----\n${HEX}\n(2 rows)`, /counts 2 rows, but 1/],
    [`e6100000${HEX}`, /ST_AsBinary/],
    [wkb({ ...LINE, type: "CircularString" }), /convert curves to straight lines/],
    [wkb({ type: "MultiSurface", geometries: [LINE] }), /a MultiSurface holds a LineString/],
    [wkb(YARD, { srid: 99_999 }), /EPSG:99999 is unknown/],
  ])("refusal %#", (content, message) => {
    expect(() => read("a.wkb", content)).toThrow(message);
  });
});

describe("a GeoPackage", () => {
  const row = (name) => [null, blob(YARD), name];
  const packageOf = (...names) => geoPackage(names.map(row));
  const namesIn = (file, content) => read(file, content).properties.map(({ name }) => name);

  test("is read with any page size, encoding, byte order, envelope and length of row", () => {
    const options = fc.record({
      pageSize: fc.constantFrom(512, 1024, 4096, 65_536),
      encoding: fc.constantFrom(1, 2, 3),
      bigEndian: fc.boolean(),
      envelope: fc.nat(4),
    });
    fc.assert(
      fc.property(options, fc.array(fc.nat(2500), { maxLength: 120, size: "max" }), (options, lengths) => {
        const names = lengths.map((length) => "Süd😀".padEnd(length, "abc"));
        const rows = names.map((name) => [null, blob(YARD, options), name]);
        expect(read("a.gpkg", geoPackage(rows, options)).features).toEqual(
          names.map((name, at) => ({ type: "Feature", id: at + 1, geometry: YARD, properties: { fid: at + 1, name } })),
        );
      }),
      { numRuns: 40 },
    );
  });

  test("has the columns that its CREATE TABLE says", () => {
    const columns = `"a ""b"", c" TEXT(8) CHECK (1 IN (1, 2)), -- x, y\n [geom] BLOB, twice AS (n * 2), n INTEGER, ok BOOLEAN,
      big INT, photo BLOB, late TEXT DEFAULT 'it''s', CONSTRAINT k PRIMARY KEY (n)`;
    const rows = [["x", blob(YARD), null, 1, 2n ** 60n, Buffer.of(1)]];
    expect(read("a.gpkg", geoPackage(rows, { columns })).properties).toEqual([
      { 'a "b", c': "x", n: 1, ok: true, big: 2n ** 60n, photo: null, late: "it's" },
    ]);
  });

  test("takes its system from the code, or else from the definition", () => {
    const rows = [[null, blob({ type: "Point", coordinates: [500_000, 0] }), ""]];
    const wkt = `PROJCS["own",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",10],PARAMETER["scale_factor",1],PARAMETER["false_easting",500000],PARAMETER["false_northing",0],UNIT["metre",1]]`;
    const longitudeIn = (...system) => read("a.gpkg", geoPackage(rows, { system })).geometries[0].coordinates[0];
    expect(longitudeIn(7, "epsg", 32632, wkt)).toBeCloseTo(9, 9);
    expect(longitudeIn(100_000, "NONE", 100_000, wkt)).toBeCloseTo(10, 9);
    expect(() => longitudeIn(-1, "NONE", -1, "undefined")).toThrow("they look projected");
  });

  test("counts its empty geometries", () => {
    const empty = [null, blob({ type: "Point", coordinates: [NaN, NaN] }), blob({ type: "Polygon", coordinates: [] })];
    expect(read("a.gpkg", geoPackage([row("a"), ...empty.map((geometry) => [null, geometry, ""])]))).toMatchObject({
      geometries: [YARD, null, null, null],
      warnings: ["features with an empty geometry, or none: 3"],
    });
  });

  test.each([
    [geoPackage([], { layers: ["yards", "gates"] }), '2 layers: "yards", "gates"'],
    [geoPackage([], { layers: [] }), "no table of features"],
    [geoPackage(undefined), '"zones" is a view'],
    [geoPackage([[null, blob({ ...LINE, type: "CircularString" }), ""]]), "feature 0: CIRCULARSTRING is not supported"],
    [sqlite([["a", "CREATE TABLE a (b)", []]]), "not a GeoPackage"],
    ["", "not a GeoPackage"],
  ])("refusal %#", (content, message) => {
    expect(() => read("a.gpkg", content)).toThrow(message);
  });

  test("is refused wherever it is cut, and loses no row to a changed byte", () => {
    const whole = packageOf(...Array.from({ length: 12 }, (_, n) => "x".repeat(60 * n)));
    for (let length = 128; length < whole.length; length += 128) {
      expect(() => read("a.gpkg", whole.subarray(0, length))).toThrow("damaged or cut short");
    }
    // The header of each page, and the first pointers to its cells.
    for (let at = 512; at < whole.length; at += at % 512 === 15 ? 497 : 1) {
      for (const byte of [0, whole[at] - 1, whole[at] + 1]) {
        try {
          expect(read("a.gpkg", Buffer.from(whole).fill(byte, at, at + 1)).features).toHaveLength(12);
        } catch (error) {
          if (!(error instanceof PolicyError)) throw error;
        }
      }
    }
  });

  test("in a zip gives way to an older format, and a table gives way to it", () => {
    const files = { "a.gpkg": packageOf("package"), "a.csv": `name,wkt\ntable,"${WKT}"` };
    const feature = JSON.stringify({ type: "Feature", geometry: YARD, properties: { name: "older" } });
    expect(namesIn("a.zip", zip({ ...files, "a.geojson": feature, "a.topojson": "" }))).toEqual(["older"]);
    expect(namesIn("a.zip", zip({ ...files, "a.gpkg.aux.xml": "<a/>" }))).toEqual(["package"]);
    expect(namesIn("a.zip", zip({ "a.csv": files["a.csv"], "a.csvt": "" }))).toEqual(["table"]);
  });

  describe("with a write-ahead log", () => {
    const [first, second, third] = [["a"], ["a", "b"], ["a", "b", "c".repeat(900)]].map((names) =>
      logging(packageOf(...names)),
    );

    test.each([false, true])("has its whole transactions (big-endian: %s)", (bigEndian) => {
      const log = logOf([second, third], { bigEndian });
      const countWith = (bytes, database = first) => read("a.gpkg", withLog(database, bytes)).features.length;
      expect(countWith(log)).toBe(3);
      expect(countWith(log.subarray(0, -1))).toBe(2);
      expect(countWith(Buffer.from(log).fill(9, log.length - 1))).toBe(2);
      expect(countWith(Buffer.alloc(0))).toBe(1);
      expect(countWith(log, packageOf("keeps no log"))).toBe(1);
    });

    test("has them in a folder as they come, in a bundle, in a zip and in convert", async () => {
      const sidecars = ["a.gpkg-shm", "a.gpkg-journal", "gone.gpkg-wal", "b.csvt"].map((name) => [
        `fences/${name}`,
        "x",
      ]);
      const directory = folderWith({
        "p.sapl": 'policy "p" permit fences.a.features[-1].properties.name == "b";',
        "fences/a.gpkg": first,
        "fences/a.gpkg-wal": "",
        ...Object.fromEntries(sidecars),
      });
      const pdp = await openPdp({ directory });
      expect(pdp.decideOnceSync(ANYONE).decision).not.toBe("PERMIT");
      writeFileSync(join(directory, "fences/a.gpkg-wal"), logOf([second]));
      await expect.poll(() => pdp.decideOnceSync(ANYONE).decision).toBe("PERMIT");

      const file = join(folderWith({}), "a.saplbundle");
      expect(await runCli(["bundle", "create", "-i", directory, "-o", file])).toMatchObject({ code: 0 });
      const bundled = await openPdp({ bundle: { file, allowUnsigned: true }, watch: false });
      expect(bundled.decideOnceSync(ANYONE).decision).toBe("PERMIT");
      expect((await runCli(["convert", join(directory, "fences/a.gpkg")])).stdout).toContain('"name":"b"');
      expect(namesIn("a.zip", zip({ "a.gpkg": first, "a.gpkg-wal": logOf([second]) }))).toEqual(["a", "b"]);
    });
  });
});

describe("a table", () => {
  const json = JSON.stringify(YARD);

  test.each([
    `WKT,name\n"${WKT}",Süd\n`,
    `name,wkt\nSüd,${WKT}`,
    `Zones;;\r\n;;\r\nName;Fläche;\r\nSüd;SRID=4326;${WKT};\r\n;;\r\nTotal;;\r\n`,
    `# exported\nname\tgeometry\rSüd\t${json}\r\x1a`,
    `name,.geo\nSüd,"${json.replaceAll('"', '""')}"\nname,.geo\n`,
    `name|the_geom|lat|lon|centre\nSüd|${HEX}|1|2|POINT (2 1)`,
    `name,shape\nSüd,"${WKT.replaceAll(", ", ",\n\n")}"`,
    Buffer.from(`\uFEFFname\twkt\nSüd\t${WKT}`, "utf16le"),
    Buffer.from(`name;wkt\nSüd;${WKT}`, "latin1"),
  ])("of geometries, in form %#", (content) => {
    expect(read("a.csv", content)).toMatchObject({ geometries: [YARD], properties: [{ name: "Süd" }] });
  });

  test.each([
    ["name,latitude,longitude,radius\nA,47.5,8.25,1500", 1500],
    ['Name,Center Lat,Center Lng,Radius (ft)\nA,47.5,8.25,"1,000"', 304.8],
    ["sep=;\nName;Breite;Länge;Radius in km\nA;47,5;8,25;1,5", 1500],
    ["name;lat;lon;radius\nA;47,5;8,25;1.500", 1500],
    ["name,y,x,radius_m\nA,47°30'N,8°15'E,0.5 NM", 926],
    ["name,lat,lon,radius,unit\nA,47.5,8.25,2,miles", 3218.688],
    ["name,lat,lon,diameter,unit\nA,47.5,8.25,100,Fire brigade", 50],
    ["name,lat,lon,radius\n,deg,deg,[km]\nA,47.5,8.25,2", 2000],
    ["name,wkt,radius\nA,POINT (8.25 47.5),20", 20],
    [`name,wkt,lat,lon,radius\nA,,47.5,8.25,20\nB,"${WKT}",,,`, 20],
  ])("of circles, in form %#", (content, radius) => {
    const { geometries, properties, warnings } = read("a.csv", content);
    expect(geometries[0]).toMatchObject({ type: "Polygon", center: [8.25, 47.5], radius });
    expect(properties[0]).toMatchObject({ name: "A", radius });
    expect(warnings).toEqual([]);
  });

  test("tells a place called Total from a row of totals", () => {
    const { properties } = read("a.csv", "name,lat,lon,radius\nA,10,5,5\nTotal,20,5,5\n#3,5,5,5\nTotal,35,15,15");
    expect(properties.map(({ name }) => name)).toEqual(["A", "Total", "#3"]);
  });

  const circles = (row) => `name,lat,lon,radius\nA,47.5,8.25,20\n${row}\n"C",47.5,8.25,20\n`;
  const shapes = (cell) => `name;area\nA;${WKT}\nB;${cell}\n`;
  test.each([
    [circles("B,47.5,,20"), "3:1: this row has no longitude"],
    [circles("B,47.5,8.25,"), "3:1: this row has no radius"],
    [circles("B,47.5,8.25,0"), '3:1: the radius "0" is not a length above 0'],
    [circles("B,47.5,8.25,3 rods"), '3:1: "rods" names no unit'],
    [circles("B,147.5,8.25,20"), '3:1: "147.5" is not a latitude'],
    [circles("B,47,5,8,25,20"), "3:1: this row has 6 cells"],
    [circles('"B,47.5,8.25,20'), "3:1: a quote in this row is never closed"],
    [shapes(""), "3:1: this row has no geometry"],
    [shapes(WKT.slice(0, -9)), "3:1: in the geometry: expected"],
    [shapes("POINT (500000 5000000)"), '3:1: feature 1 ("B"): its coordinates are not longitude and latitude'],
    [shapes('{"type":"Polygon","coordinates":5}'), "3:1: feature 1"],
    [`name;area\nA;${WKT.replace("GON", "GN")}\nB;${WKT}`, "2:1: in the geometry"],
    [`B,47.125,8.125,20\n${circles("")}`, "1:1: this line has coordinates"],
    ["lat,lon,radius (rods)\n1,2,3", '2:1: "radius (rods)" names no unit'],
    ["lat;lon;radius\n47;8;1.500", "may have decimals or thousands"],
    ["lat,latitude,lon\n1,2,3", 'both "lat" and "latitude"'],
    ["name,street\nA,B", 'no geometry is found among the columns "name", "street"'],
  ])("refuses a bad row or header with its line (%#)", (content, message) => {
    expect(() => read("a.csv", content)).toThrow(message);
  });
});

describe("KML", () => {
  const ring = (text) => `<LinearRing><coordinates>${text}</coordinates></LinearRing>`;
  const [outer, inner] = ["outer", "inner"].map(
    (side) => (text) => `<${side}BoundaryIs>${ring(text)}</${side}BoundaryIs>`,
  );
  const placemark = (content) => `<kml><Placemark>${content}</Placemark></kml>`;
  const polygon = (content) => `<Polygon>${content}</Polygon>`;
  const readRing = (text) => read("a.kml", placemark(polygon(outer(text))));
  const SOUND = outer(RING.join(" "));

  test("with wrong separators is read rightly or refused, never regrouped", () => {
    const angle = (most) => fc.integer({ min: -most * 1000, max: most * 1000 });
    const style = fc.record({
      inside: fc.constantFrom(",", ", ", " "),
      between: fc.constantFrom(",", ", ", ",\n", " ", ";"),
      mark: fc.constantFrom(".", ".", ","),
      height: fc.constantFrom([], [0], [12.5]),
      corners: fc.integer({ min: 3, max: 9 }),
    });
    let accepted = 0;
    fc.assert(
      fc.property(angle(170), angle(80), style, (x, y, { inside, between, mark, height, corners }) => {
        const positions = Array.from({ length: corners + 1 }, (_, n) => {
          const turn = (2 * Math.PI * (n % corners)) / corners;
          return [x + 9 * Math.cos(turn), y + 9 * Math.sin(turn)]
            .map((value) => Number((value / 1000).toFixed(6)) + 0)
            .concat(height);
        });
        // "8,5 47,2" is sound KML for two positions.
        fc.pre(mark === "." || inside === ",");
        const text = positions
          .map((each) => each.map((value) => `${value}`.replace(".", mark)).join(inside))
          .join(between);
        try {
          expect(readRing(text).geometries[0].coordinates).toEqual([positions]);
          accepted++;
        } catch (error) {
          if (!(error instanceof PolicyError)) throw error;
        }
      }),
      { numRuns: 1000 },
    );
    expect(accepted).toBeGreaterThan(800);
  });

  test.each([
    ["8,125,47 8,375,47,125 8,375,47,375", "a whole degree among decimal commas"],
    ["8,125,47,125,8,375,47,125,8,375,47,375", "decimal commas and no spaces"],
    ["8.1,47.1,0,8.3,47.1,8.3,47.3,0,8.1,47.1,0", "one height missing"],
    ["8.1,8.2,8.3,8.1,8.3,8.3,8.2,8.4,8.1,8.4,8.0,8.3", "twos or threes"],
  ])("refuses %s: %s", (text) => {
    expect(() => readRing(text)).toThrow("more than 3 numbers");
  });

  test.each([
    [polygon(SOUND + inner("8.3,47.2 8.31,47.2 8.3,47.2")), "a hole with fewer than 3 corners"],
    [polygon(SOUND + inner("")), "a hole with fewer than 3 corners"],
    [polygon(SOUND) + polygon(outer("1,2 3,4")), "an outline with fewer than 3 corners"],
    [`${polygon(SOUND)}<Point><coordinates/></Point>`, "a point without a position"],
    [`${polygon(SOUND)}<LineString><coordinates>1,2</coordinates></LineString>`, "a line of one position"],
    [polygon(outer(`${RING.join(", ")},`)), "can be read in only one way"],
    [polygon(outer(RING.join(" ").replaceAll(".", ","))), "decimal commas"],
    [`<name>A & B&nbsp;<3</name><description>a<br>\x0b</description>${polygon(SOUND)}`, "not well-formed"],
    [`<TimeSpan><begin>2026</begin></TimeSpan>${polygon(SOUND)}`, "a TimeSpan is not applied"],
    [polygon(`<extrude>1</extrude><altitudeMode>absolute</altitudeMode>${SOUND}`), "extruded shape is not applied"],
  ])("is read with a warning (%#)", (content, warning) => {
    expect(read("a.kml", placemark(content))).toMatchObject({
      geometries: [YARD],
      warnings: [expect.stringContaining(warning)],
    });
  });

  test("may have two outlines in a polygon, or none of its LinearRings", () => {
    const bare = SOUND.replace(/<\/?LinearRing>/g, "");
    expect(read("a.kml", placemark(polygon(SOUND + bare))).geometries[0].geometries).toEqual([YARD, YARD]);
    expect(() => read("a.kml", placemark(polygon(SOUND + SOUND + inner(RING.join(" ")))))).toThrow("exactly one");
  });

  test("gives a placemark the TimeSpan of its folder", () => {
    const text = `<Folder><TimeSpan><begin>2026-05</begin><end>2026-06</end></TimeSpan><Placemark>${polygon(SOUND)}</Placemark></Folder>`;
    expect(read("a.kml", text).properties).toEqual([{ begin: "2026-05", end: "2026-06" }]);
  });

  test("keeps text that is not escaped", () => {
    const text = `<name>A & B&nbsp;&amp;</name><description>a<br>b</description>${polygon(SOUND)}`;
    expect(read("a.kml", placemark(text)).properties).toEqual([{ name: "A & B\xa0&", description: "a<br>b" }]);
  });

  test("loses no placemark to a description that is never closed", () => {
    const text = `<kml><Placemark><description>&${polygon(SOUND)}</Placemark><Placemark><description></description></Placemark></kml>`;
    expect(() => read("a.kml", text)).toThrow("not well-formed");
  });

  test("stays strict in a policy", () => {
    expect(() => kmlToGeoJSON(polygon(outer(RING.join())))).toThrow("more than 3 numbers");
  });
});

describe("GML", () => {
  const ring = (uom, radius) =>
    `<Ring><curveMember><Curve><segments><CircleByCenterPoint numArc="1"><pos>47.5 8.25</pos><radius uom="${uom}">${radius}</radius></CircleByCenterPoint></segments></Curve></curveMember></Ring>`;
  const polygon = (content) => `<Polygon srsName="urn:ogc:def:crs:EPSG::4326">${content}</Polygon>`;
  const square = "<exterior><LinearRing><posList>1 1 1 2 2 2 1 1</posList></LinearRing></exterior>";

  test.each([
    ["m", 20],
    ["[nmi_i]", 37_040],
    ["urn:ogc:def:uom:EPSG::9036", 20_000],
  ])("has circles in %s", (uom, radius) => {
    const { geometries, warnings } = read("a.gml", polygon(`<exterior>${ring(uom, 20)}</exterior>`));
    expect(geometries).toMatchObject([{ type: "Polygon", center: [8.25, 47.5], radius }]);
    expect(warnings).toEqual([]);
  });

  test("has them beside polygons, but not as holes, in degrees, or for programs", () => {
    const circle = polygon(`<exterior>${ring("m", 20)}</exterior>`);
    const [both] = read(
      "a.gml",
      `<MultiSurface><surfaceMembers>${circle}${polygon(square)}</surfaceMembers></MultiSurface>`,
    ).geometries;
    for (const coordinates of [[8.25, 47.5], [1.9, 1.1]]) expect(contains(both, { type: "Point", coordinates })).toBe(true); // prettier-ignore
    expect(() => read("a.gml", polygon(`${square}<interior>${ring("m", 20)}</interior>`))).toThrow("as a hole");
    expect(() => read("a.gml", polygon(`<exterior>${ring("deg", 1)}</exterior>`))).toThrow("uom that is a length");
    expect(() => readGmlFeatures(circle)).toThrow("not supported");
  });

  test.each([
    ['numberMatched="2" numberReturned="1"', "", true],
    ['numberMatched="unknown" next="page2"', "", true],
    ["", "<truncatedResponse><ExceptionReport/></truncatedResponse>", true],
    ['numberMatched="1" numberReturned="1" next="page2"', "", false],
    ['numberMatched="2"', "<member><Zone><name>No place</name></Zone></member>", false],
  ])("from a WFS with %s%s is incomplete: %s", (attributes, rest, isIncomplete) => {
    const text = `<FeatureCollection ${attributes}><member><Zone><geom>${polygon(square)}</geom></Zone></member>${rest}</FeatureCollection>`;
    expect(read("a.gml", text).warnings.some((warning) => warning.includes("incomplete"))).toBe(isIncomplete);
  });
});
