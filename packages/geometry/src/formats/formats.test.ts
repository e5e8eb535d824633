import fc from "fast-check";
import type { FeatureCollection, Geometry } from "geojson";
import { describe, expect, test } from "vitest";
import { GeometryError } from "../error.ts";
import { gmlToGeoJSON, readGmlFeatures } from "./read-gml.ts";
import { readGpxFeatures } from "./read-gpx.ts";
import { kmlToGeoJSON, readKmlFeatures } from "./read-kml.ts";
import { readWktFeatures, wktToGeoJSON } from "./read-wkt.ts";
import { toGml } from "./write-gml.ts";
import { toKml } from "./write-kml.ts";
import { toWkt } from "./write-wkt.ts";

const degrees = (most: number) => fc.double({ min: -most, max: most, noNaN: true }).map((value) => value + 0);

function geometryOf(position: fc.Arbitrary<number[]>): fc.Arbitrary<Geometry> {
  const some = <T>(item: fc.Arbitrary<T>, minLength = 0) => fc.array(item, { minLength, maxLength: minLength + 3 });
  const line = some(position, 2);
  const polygon = some(some(position, 3).map((corners) => [...corners, corners[0]]));
  const kinds = {
    Point: position,
    MultiPoint: some(position),
    LineString: line,
    MultiLineString: some(line),
    Polygon: polygon,
    MultiPolygon: some(polygon),
  };
  const simple = fc.oneof(
    ...Object.entries(kinds).map(([type, values]) =>
      (values as fc.Arbitrary<unknown>).map((coordinates) => ({ type, coordinates })),
    ),
  );
  const collection = (member: fc.Arbitrary<unknown>) =>
    some(member).map((geometries) => ({ type: "GeometryCollection", geometries }));
  return fc.oneof(simple, simple, collection(fc.oneof(simple, collection(simple)))) as fc.Arbitrary<Geometry>;
}

const geometry = fc.oneof(
  geometryOf(fc.tuple(degrees(180), degrees(90))),
  geometryOf(fc.tuple(degrees(180), degrees(90), degrees(9000))),
);
const word = fc.string({ unit: fc.constantFrom(..."ab_x0 <>&\"']:\n\r\tö😀") });
const properties = fc
  .dictionary(
    fc.oneof(
      word.filter(Boolean),
      fc.constantFrom("name", "description", "__proto__", "Point", "pos", "member", "boundedBy"),
    ),
    fc.oneof(word, fc.boolean(), degrees(1e9)),
  )
  .map((values) => Object.fromEntries(Object.entries(values)));

/** KML has one kind of collection. */
function asKml(value: Geometry): unknown {
  if (value.type === "GeometryCollection") return { ...value, geometries: value.geometries.map(asKml) };
  if (!value.type.startsWith("Multi")) return value;
  return {
    type: "GeometryCollection",
    geometries: value.coordinates.map((coordinates: unknown) => ({ type: value.type.slice(5), coordinates })),
  };
}

describe("what is written is read back", () => {
  test("geometries", () => {
    fc.assert(
      fc.property(geometry, (value) => {
        expect(wktToGeoJSON(toWkt(value))).toEqual(value);
        expect(gmlToGeoJSON(toGml(value))).toEqual(value);
        expect(kmlToGeoJSON(toKml(value))).toEqual(asKml(value));
      }),
    );
  });

  test("names and properties", () => {
    fc.assert(
      fc.property(fc.array(properties, { maxLength: 3 }), (list) => {
        const features = list.map((properties, index) => ({
          type: "Feature",
          id: `f${index}`,
          geometry: { type: "Point", coordinates: [1, 2] },
          properties,
        }));
        const collection = { type: "FeatureCollection", features } as FeatureCollection;
        expect(readKmlFeatures(toKml(collection))).toEqual(collection);
        expect(readGmlFeatures(toGml(collection))).toEqual(collection);
      }),
    );
  });
});

const gpx = (...segments: string[]) =>
  `<gpx><trk><name>Walk</name>${segments
    .map(
      (points) =>
        `<trkseg>${points
          .split(" ")
          .map(([x, y]) => `<trkpt lon="${x}" lat="${y}"/>`)
          .join("")}</trkseg>`,
    )
    .join("")}</trk></gpx>`;

test("damaged text is read or gives a GeometryError with a place", () => {
  const formats = [
    [toWkt, readWktFeatures],
    [toWkt, wktToGeoJSON],
    [toKml, readKmlFeatures],
    [toGml, readGmlFeatures],
    [() => gpx("00 40 44 00"), readGpxFeatures],
  ] as const;
  const patch = fc.constantFrom(
    "",
    " ",
    ",",
    "(",
    ")",
    "<",
    "&",
    "e999",
    "-",
    "EMPTY",
    "<gml:Point/>",
    "<Polygon/>",
    "\0",
  );
  fc.assert(
    fc.property(
      geometry,
      fc.constantFrom(...formats),
      fc.nat(),
      fc.nat(20),
      patch,
      (value, [write, read], where, cut, inserted) => {
        const text = write(value);
        const index = where % text.length;
        try {
          read(text.slice(0, index) + inserted + text.slice(index + cut));
        } catch (error) {
          expect(error).toBeInstanceOf(GeometryError);
          expect((error as GeometryError).line).toBeGreaterThan(0);
        }
      },
    ),
    { numRuns: 1000 },
  );
});

test.each([
  [kmlToGeoJSON, "<kml>\r\n  <Point><coordinates>1,2x</coordinates></Point></kml>", "line 2, column 10: position 0"],
  [kmlToGeoJSON, '<!DOCTYPE kml [<!ENTITY a "1,2">]><kml/>', "DOCTYPE"],
  [kmlToGeoJSON, "<Point><coordinates>8,5,50,2</coordinates></Point>", "more than 3 numbers"],
  [kmlToGeoJSON, "<Point><coordinates>37,-122</coordinates></Point>", "swapped"],
  [kmlToGeoJSON, "<a>".repeat(201), "nested more than 200"],
  [kmlToGeoJSON, "<kml><\r\n", "line 1, column 7: not well-formed"],
  [kmlToGeoJSON, `<kml ${Array.from({ length: 1001 }, (_, n) => `a${n}=""`).join(" ")}/>`, "more than 1000 attributes"],
  [kmlToGeoJSON, "&".repeat(16_000_001), "column 16000001: more than 16000000 entities"],
  [gmlToGeoJSON, "<Curve><segments><Arc><posList>0 0 1 1 2 0</posList></Arc></segments></Curve>", "<Arc> is not"],
  [gmlToGeoJSON, '<MultiSurface><surfaceMember xlink:href="#a"/></MultiSurface>', "xlink:href"],
  [gmlToGeoJSON, '<LineString><posList count="3">0 0 1 1</posList></LineString>', "count"],
  [readGmlFeatures, "<ows:ExceptionReport/>", "holds no GML geometry"],
  [wktToGeoJSON, "CIRCULARSTRING (0 0, 1 1, 2 0)", "CIRCULARSTRING is not"],
  [wktToGeoJSON, "LINESTRING (0 0,\n 1 1 2 2)", "line 2, column 2: expected 2 numbers"],
  [wktToGeoJSON, "POLYGON ((0 0, 4 0, 4 4, 0 4))", "not closed"],
  [wktToGeoJSON, "GEOMETRYCOLLECTION (".repeat(33), "nested more than 32"],
])("refusal %#", (read, text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("GML takes its axis order from the nearest srsName", () => {
  const point = (name: string) => gmlToGeoJSON(`<gml:Point srsName="${name}"><gml:pos>50 8</gml:pos></gml:Point>`);
  expect(point("urn:ogc:def:crs:EPSG::4326")).toEqual({ type: "Point", coordinates: [8, 50] });
  expect(point("EPSG:4326")).toEqual({ type: "Point", coordinates: [50, 8] });
});

test("a comma may separate the numbers of a pos, but is never a decimal sign", () => {
  expect(gmlToGeoJSON("<Point><pos>8.5,50.2</pos></Point>")).toEqual({ type: "Point", coordinates: [8.5, 50.2] });
  expect(() => gmlToGeoJSON("<Point><pos>8,5 50,2</pos></Point>")).toThrow(GeometryError);
});

test("a GML layer may be called Polygon", () => {
  const text = `<ogr:FeatureCollection xmlns:ogr="urn:o"><gml:featureMember><ogr:Polygon><ogr:NAME>007</ogr:NAME>
    <ogr:geom><gml:Point><gml:pos>1 2</gml:pos></gml:Point></ogr:geom></ogr:Polygon></gml:featureMember></ogr:FeatureCollection>`;
  expect(readGmlFeatures(text).features.map(({ properties }) => properties)).toEqual([{ NAME: "007", name: "007" }]);
});

test("a KML file warns once of what it passes over", () => {
  const warnings: string[] = [];
  const overlay = "<PhotoOverlay><Point><coordinates>1,2</coordinates></Point></PhotoOverlay>";
  expect(readKmlFeatures(`<kml>${overlay}${overlay}</kml>`, (text) => warnings.push(text)).features).toEqual([]);
  expect(warnings).toEqual(["line 1, column 6: an image overlay is not a geometry, and is passed over (2 times)"]);
});

test("a WKT file has a geometry on each line, and may leave rings open", () => {
  const { features } = readWktFeatures("\uFEFFpolygon((0 0,4 0,4 4))\r\nSRID=3857;POINT(0 0)\r\n");
  expect(features.map(({ geometry }) => toWkt(geometry))).toEqual(["POLYGON ((0 0, 4 0, 4 4, 0 0))", "POINT (0 0)"]);
});

test.each([
  [["00 40 44"], "LineString"],
  [["00 40 44 00"], "Polygon"],
  [["00 40", "44 00"], "Polygon"],
  [["00 40", "44 04"], "MultiLineString"],
])("the GPX track %j is a %s", (segments, type) => {
  expect(readGpxFeatures(gpx(...segments)).features).toMatchObject([
    { geometry: { type }, properties: { name: "Walk" } },
  ]);
});
