import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { GEOMETRY_LIMITS, GeometryError, readFeatureCollection } from "../index.ts";
import { isPlainPoint, readFigure } from "./read-figure.ts";

const json = JSON.parse;
const ring = json("[[0,0],[4,0],[4,4],[0,0]]");
const point = (coordinates) => ({ type: "Point", coordinates });
const polygon = (...coordinates) => ({ type: "Polygon", coordinates });
const feature = (geometry) => ({ type: "Feature", geometry, properties: {} });
const features = (...features) => ({ type: "FeatureCollection", features });
const collection = (...geometries) => ({ type: "GeometryCollection", geometries });

describe("reading GeoJSON", () => {
  test("takes bigints, and ignores altitudes and foreign members", () => {
    expect(readFigure({ ...point([2n ** 60n, 1.5, 0]), crs: "x" })).toEqual({ type: "Point", x: 2 ** 60, y: 1.5 });
  });

  test("keeps one member for each feature, also for one without a geometry", () => {
    expect(readFigure(features(feature(null), feature(point([1, 2]))))).toMatchObject({
      members: [{ members: [] }, { x: 1, y: 2 }],
    });
  });

  test.each([
    [undefined, "expected a GeoJSON object, got nothing"],
    [[1, 2], "expected a GeoJSON object, got an array"],
    [{}, 'expected "type" to be a string, got nothing'],
    [{ type: "polygon" }, '"type" is case-sensitive: write "Polygon"'],
    [{ type: "Point" }, "the Point has no coordinates"],
    [point([]), "the Point has no coordinates"],
    [collection(point([])), "geometry 0: the Point has no coordinates"],
    [point([48.1]), "the Point's position has 1 number; a position needs at least 2"],
    [point([48.1, "11.5"]), "the Point's position holds a string where a number belongs"],
    [point([48.1, NaN]), "the Point's position holds a number that is not finite"],
    [point([48.1, 10n ** 400n]), "the Point's position holds a number that is not finite"],
    [point([48.1, 11.5, null]), "the Point's position holds null where a number belongs"],
    [{ type: "LineString", coordinates: [[1, 2]] }, "the line has 1 position; a line needs at least 2"],
    [{ type: "Polygon" }, 'expected "coordinates" to be an array, got nothing'],
    [polygon(ring.slice(1)), "ring 0 has 3 positions; a ring needs at least 4"],
    [polygon(ring, [...ring, [1, 1]]), "ring 1 is not closed: its last position must repeat its first"],
    [polygon(...ring), "position 0 of ring 0 is a number, not an array of numbers"],
    [feature(null), "the Feature has no geometry"],
    [{ type: "Feature" }, 'expected "geometry" to be an object or null, got nothing'],
    [{ ...feature(null), properties: [] }, 'expected "properties" to be an object or null, got an array'],
    [features(point([1, 2])), 'feature 0: "type" must be Feature, not Point'],
    [{ type: "FeatureCollection", features: new Array(1) }, "feature 0: expected a Feature, got nothing"],
    [
      features(feature(null), feature({ type: "MultiPolygon", coordinates: [[ring], [[]]] })),
      "feature 1: polygon 1: ring 0 has 0 positions; a ring needs at least 4",
    ],
  ])("says what is wrong and where: %#", (value, message) => {
    expect(() => readFigure(value)).toThrow(new GeometryError(message));
  });

  test("does not repeat an unknown type", () => {
    expect(() => readFigure({ type: "48.1,11.5" })).toThrow(/^"type" must be one of Point, [A-Za-z, ]+$/);
  });

  test("throws nothing but a GeometryError", () => {
    const type = fc.constantFrom("Point", "MultiPolygon", "Feature", "FeatureCollection", "GeometryCollection");
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 4 }, fc.jsonValue({ maxDepth: 1 }), tie("list"), tie("object")),
      list: fc.array(tie("value"), { maxLength: 3 }),
      object: fc.record({
        type,
        coordinates: tie("value"),
        geometry: tie("value"),
        geometries: tie("list"),
        features: tie("list"),
      }),
    }));
    fc.assert(
      fc.property(value, (input) => {
        let outcome;
        try {
          outcome = readFigure(input).type;
        } catch (cause) {
          outcome = cause.name;
        }
        expect(outcome).toMatch(/^(GeometryError|Point|MultiPolygon|GeometryCollection)$/);
      }),
    );
  });
});

describe("limits", () => {
  const line = (count) => ({ type: "LineString", coordinates: new Array(count).fill([1, 2]) });

  test("admit two million vertices, and count those of all members together", () => {
    const long = line(2_000_000);
    expect(readFigure(long).path.length).toBe(4_000_000);
    expect(() => readFigure(collection(long, long))).toThrow("geometry 1: more than 3000000 positions in all");
  });

  test("refuse too many members before reading any", () => {
    const geometries = new Array(GEOMETRY_LIMITS.parts + 1);
    expect(() => readFigure({ type: "GeometryCollection", geometries })).toThrow("more than 3000000 features");
  });

  test("refuse a collection that holds itself", () => {
    const loop = collection();
    loop.geometries.push(loop);
    expect(() => readFigure(loop)).toThrow("collections are nested more than 32 deep");
  });
});

describe("readFeatureCollection", () => {
  test("wraps a geometry or a feature, and supplies missing properties", () => {
    const expected = features(feature(polygon(ring)));
    expect(readFeatureCollection(polygon(ring))).toEqual(expected);
    expect(readFeatureCollection({ type: "Feature", geometry: polygon(ring) })).toEqual(expected);
  });

  test("keeps names, ids, properties and altitudes", () => {
    const zones = { ...features({ ...feature(point([1, 2, 0])), id: 7, properties: { team: "a" } }), name: "zones" };
    expect(readFeatureCollection(zones)).toEqual(zones);
  });

  test("refuses bad geometry", () => {
    expect(() => readFeatureCollection(polygon([]))).toThrow(GeometryError);
  });
});

test("what passes for a plain Point is read as the same Point", () => {
  const coordinate = fc.oneof(fc.double(), fc.constantFrom(1, NaN, Infinity, "1", null, 1n));
  const fields = fc.record({
    type: fc.constantFrom("Point", "point", "MultiPoint"),
    coordinates: fc.oneof(fc.array(coordinate, { maxLength: 3 }), fc.constant({ 0: 1, 1: 2, length: 2 })),
  });
  const value = fc.oneof(
    fields,
    fields.map((each) => Object.assign([], each)),
    fc.constantFrom(null, "Point"),
  );
  const plain = fc.sample(value, { numRuns: 5000, seed: 1 }).filter(isPlainPoint);
  expect(plain.length).toBeGreaterThan(10);
  for (const point of plain) {
    expect(readFigure(point)).toEqual({ type: "Point", x: point.coordinates[0], y: point.coordinates[1] });
  }
});
