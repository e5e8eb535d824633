import fc from "fast-check";
import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import GeoJSONReader from "jsts/org/locationtech/jts/io/GeoJSONReader.js";
import RelateOp from "jsts/org/locationtech/jts/operation/relate/RelateOp.js";
import UnaryUnionOp from "jsts/org/locationtech/jts/operation/union/UnaryUnionOp.js";
import { expect, test } from "vitest";
import { contains, GeometryError, prepare, within } from "../index.ts";

const pairs = (flat) => flat.flatMap((x, index) => (index % 2 ? [] : [[x, flat[index + 1]]]));
const point = (...coordinates) => ({ type: "Point", coordinates });
const points = (...flat) => ({ type: "MultiPoint", coordinates: pairs(flat) });
const line = (...flat) => ({ type: "LineString", coordinates: pairs(flat) });
const polygon = (...flat) => ({ type: "Polygon", coordinates: [pairs([...flat, flat[0], flat[1]])] });
const box = (left, bottom, right, top) => polygon(left, bottom, right, bottom, right, top, left, top);
const collection = (...geometries) => ({ type: "GeometryCollection", geometries });
const multi = (...members) => ({ type: `Multi${members[0].type}`, coordinates: members.map((m) => m.coordinates) });
const feature = (geometry) => ({ type: "Feature", geometry, properties: null });

const west = box(0, 0, 10, 10);
const east = box(10, 0, 20, 10);
const zones = { type: "FeatureCollection", features: [west, null, east].map(feature) };
const slanted = polygon(0, 0, 7, 1, 3, 11);

test.each([
  ["a point inside", west, point(5, 5), true],
  ["a point on the boundary", west, point(10, 5), false],
  ["a feature", feature(west), feature(point(5, 5)), true],
  ["a point between two zones", zones, point(10, 5), true],
  ["a point at the end of their shared edge", zones, point(10, 10), false],
  ["a line along their shared edge", zones, line(10, 2, 10, 8), true],
  ["a polygon over their shared edge", zones, box(5, 2, 15, 8), true],
  ["a point where a MultiPolygon overlaps itself", multi(west, box(5, 0, 15, 10)), point(7, 5), true],
  ["a line through a MultiPolygon that overlaps itself", multi(west, box(5, 0, 15, 10)), line(1, 5, 14, 5), true],
  ["a member that another crosses", collection(slanted, polygon(1, -3, 9, 8, -2, 5)), slanted, true],
  ["a line over a gap", collection(west, box(11, 0, 20, 10)), line(5, 5, 15, 5), false],
  ["a line along the boundary", west, line(0, 0, 10, 0), false],
  ["that line with a point inside", west, collection(line(0, 0, 10, 0), point(5, 5)), true],
  ["a line of no length", west, line(5, 5, 5, 5), true],
  ["points inside and on the boundary", west, points(5, 5, 0, 0), true],
  ["points inside and outside", slanted, points(3, 3, 7, 11), false],
  ["a point on a line", line(0, 0, 4, 4), point(1, 1), true],
  ["the end of a line", line(0, 0, 4, 4), point(4, 4), false],
  ["the joint of two lines", collection(line(0, 0, 4, 4), line(4, 4, 8, 0)), point(4, 4), true],
  ["a point that is a member", collection(west, point(30, 0)), point(30, 0), true],
  ["a line that goes on as a member", collection(west, line(10, 5, 20, 5)), line(5, 5, 15, 5), true],
  ["an empty geometry", west, collection(line()), false],
  ["the origin in an empty geometry", { type: "Polygon", coordinates: [] }, point(0, 0), false],
  ["a point on the cut at the antimeridian", multi(box(170, 0, 180, 9), box(-180, 0, -170, 9)), point(180, 5), false],
])("%s", (_, outer, inner, expected) => {
  expect(contains(outer, inner)).toBe(expected);
  expect(within(inner, outer)).toBe(expected);
  expect(contains(prepare(outer), prepare(inner))).toBe(expected);
});

test("equals jsts on the whole union, although it takes only the members nearby", () => {
  const reader = new GeoJSONReader(new GeometryFactory());
  const union = (geoJson) => UnaryUnionOp.union(reader.read(geoJson));
  const place = fc.tuple(fc.nat(6), fc.nat(6), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 3 }));
  const boxes = place.map(([x, y, width, height]) => box(x, y, x + width, y + height));
  const lines = place.map(([x, y, width, height]) => line(x, y, x + width, y, x + width, y + height));
  const single = fc.oneof(boxes, lines);
  const inner = fc.oneof(
    single,
    place.map(([x, y]) => point(x, y)),
    fc.tuple(single, single).map((members) => collection(...members)),
  );
  const members = fc.array(boxes, { minLength: 1, maxLength: 80, size: "max" });
  fc.assert(
    fc.property(members, fc.array(inner, { minLength: 8 }), (members, inners) => {
      const outer = collection(...members);
      const [fence, whole] = [prepare(outer), union(outer)];
      const expected = inners.map((inner) => RelateOp.relate(whole, union(inner)).isContains());
      expect(inners.map((inner) => contains(fence, inner))).toEqual(expected);
    }),
    { numRuns: 25 },
  );
});

test("finds the zones around a point or a line among many, before and after it has indexed them", () => {
  const tiles = Array.from({ length: 400 }, (_, index) => [index % 20, Math.floor(index / 20)]);
  const fence = prepare(collection(...tiles.filter(([x]) => x !== 10).map(([x, y]) => box(x, y, x + 1, y + 1))));
  for (let x = 1; x < 19; x++) {
    expect(contains(fence, point(x, x))).toBe(x !== 10 && x !== 11);
    expect(contains(fence, line(x - 0.5, x, x + 1.5, x + 1))).toBe(x < 9 || x > 11);
  }
});

test("a change to the caller's object reaches the next call, but not a prepared shape", () => {
  const fence = box(0, 0, 10, 10);
  const prepared = prepare(fence);
  expect(contains(fence, point(5, 5))).toBe(true);
  for (const position of fence.coordinates[0]) position[0] += 100;
  expect(contains(fence, point(5, 5))).toBe(false);
  expect(contains(prepared, point(5, 5))).toBe(true);
  expect(contains(prepared, line(4, 4, 5, 5))).toBe(true);
});

test("an error names the argument", () => {
  expect(() => contains(west, point())).toThrow(new GeometryError("argument 2: the Point has no coordinates"));
  expect(() => within(point(), west)).toThrow(new GeometryError("argument 1: the Point has no coordinates"));
});
