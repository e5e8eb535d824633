import fc from "fast-check";
import GeoJSONReader from "jsts/org/locationtech/jts/io/GeoJSONReader.js";
import RelateOp from "jsts/org/locationtech/jts/operation/relate/RelateOp.js";
import { describe, expect, test } from "vitest";
import "../../../../test/support/seed.ts";
import * as geo from "../index.ts";
import { invalidPlace } from "./jsts.ts";

const point = (coordinates) => ({ type: "Point", coordinates });
const line = (text) => ({ type: "LineString", coordinates: JSON.parse(text) });
const closed = (ring) => [...ring, ring[0]];
const polygon = (...rings) => ({ type: "Polygon", coordinates: rings.map(closed) });
const box = (w, s, e, n) => polygon(JSON.parse(`[[${w},${s}],[${w},${n}],[${e},${n}],[${e},${s}]]`));
const bag = (...geometries) => ({ type: "GeometryCollection", geometries });
const isValidByJsts = (geometry) => invalidPlace(geo.prepare(geometry).jsts) === undefined;

function nudged(value, ulps) {
  if (value === 0) return 0;
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += BigInt(ulps);
  return new Float64Array(bits.buffer)[0];
}

const gridPosition = fc.tuple(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 7 }));
const scribble = fc.array(fc.array(gridPosition, { minLength: 3, maxLength: 8 }), { minLength: 1, maxLength: 3 });
const radii = fc.array(fc.integer({ min: 4, max: 9 }), { minLength: 6, maxLength: 40 });
const star = (lengths, scale) =>
  lengths.map((radius, index) => {
    const angle = (2 * Math.PI * index) / lengths.length;
    return [20 + scale * radius * Math.cos(angle), 50 + scale * radius * Math.sin(angle)];
  });
const holedStar = fc.tuple(radii, radii).map(([shell, hole]) => polygon(star(shell, 1), star(hole, 0.25)));
const midpoint = ([x, y], [nextX, nextY]) => [(x + nextX) / 2, (y + nextY) / 2];

function expectAsJsts(a, b, prepared = a) {
  const [first, second] = [a, b].map((geometry) => new GeoJSONReader().read(geometry));
  const matrix = RelateOp.relate(first, second);
  const dimensions = [first.getDimension(), second.getDimension()];
  const names = ["contains", "within", "intersects", "disjoint", "touches", "crosses", "overlaps"];
  expect(names.map((name) => geo[name](prepared, b))).toEqual(
    names.map((name) => matrix[`is${name[0].toUpperCase()}${name.slice(1)}`](...dimensions)),
  );
}

describe("predicates equal jsts", () => {
  test("for points on and one ulp off the vertices and edges of a prepared polygon with a hole", () => {
    const ulps = fc.integer({ min: -1, max: 1 });
    const property = fc.property(holedStar, ulps, ulps, (fence, dx, dy) => {
      const prepared = geo.prepare(fence);
      const places = fence.coordinates.flatMap((ring) =>
        ring.slice(1).flatMap((end, at) => [end, midpoint(ring[at], end)]),
      );
      for (const [x, y] of [...places, [20, 50], [23, 50]]) {
        const probe = point([nudged(x, dx), nudged(y, dy)]);
        expectAsJsts(fence, probe, prepared);
        expectAsJsts(probe, fence);
      }
    });
    fc.assert(property, { numRuns: 12 });
  }, 60_000);

  test("for points, segments and triangles on a small grid", () => {
    const of = (type, count) =>
      fc
        .uniqueArray(gridPosition, { minLength: count, maxLength: count, selector: String })
        .map((coordinates) => ({ type, coordinates }));
    const triangle = of("", 3)
      .map(({ coordinates }) => polygon(coordinates))
      .filter(isValidByJsts);
    const any = fc.oneof(gridPosition.map(point), of("MultiPoint", 3), of("LineString", 2), triangle);
    fc.assert(
      fc.property(any, any, (a, b) => expectAsJsts(a, b)),
      { numRuns: 400 },
    );
  }, 60_000);
});

describe("overlay", () => {
  test("of shapes that nearly coincide is valid, and its areas add up", () => {
    const property = fc.property(holedStar, fc.infiniteStream(fc.integer({ min: -3, max: 3 })), (a, noise) => {
      const shaken = (ring) =>
        ring
          .slice(1)
          .flatMap((end, at) => [midpoint(ring[at], end), end])
          .map((position) => position.map((value) => nudged(value, noise.next().value)));
      const b = polygon(...a.coordinates.map(shaken));
      const results = [geo.union(a, b), geo.intersection(a, b), geo.difference(a, b), geo.symDifference(a, b)];
      expect(results.map(isValidByJsts)).toEqual([true, true, true, true]);
      expect(results.map(geo.area)).toEqual([geo.area(a), geo.area(a), 0, 0].map((size) => expect.closeTo(size, 7)));
    });
    fc.assert(property, { numRuns: 30 });
  }, 60_000);

  test("gives one form, however the same place is cut up or written", () => {
    const reversed = { type: "Polygon", coordinates: [box(1, 0, 2, 1).coordinates[0].toReversed()] };
    expect(geo.union(reversed, box(0, 0, 1, 1), point([1, 1]))).toEqual(box(0, 0, 2, 1));
    expect(geo.union(line("[[3,0],[1,0]]"), line("[[0,0],[2,0]]"))).toEqual(line("[[0,0],[3,0]]"));
    expect(geo.intersection(point([0, 0]), point([1, 1]))).toEqual(bag());
  });

  test("gives up on a few edges that cross millions of times, and works afterwards", () => {
    const zigzag = Array.from({ length: 3000 }, (_, index) => [index, (index % 2) * 3000]);
    const lines = [zigzag, zigzag.map(([x, y]) => [y, x])].map((coordinates) => ({ type: "LineString", coordinates }));
    expect(() => geo.union(...lines)).toThrow("too intricate");
    expect(geo.area(geo.buffer(point([0, 0]), 1))).toBeCloseTo(Math.PI, 1);
  }, 60_000);
});

test("repairPolygon leaves valid polygons alone, and gives the valid even-odd reading of all others", () => {
  const probes = Array.from({ length: 49 }, (_, at) => point([1.1371 + (at % 7), 1.4193 + Math.floor(at / 7)]));
  const property = fc.property(scribble, (rings) => {
    const drawn = polygon(...rings);
    const repair = geo.repairPolygon(drawn.coordinates);
    expect(repair === undefined).toBe(isValidByJsts(drawn));
    if (!repair) return;
    expect(isValidByJsts(repair.geometry)).toBe(true);
    expect(probes.map((probe) => geo.contains(repair.geometry, probe))).toEqual(
      probes.map((probe) => geo.contains(drawn, probe)),
    );
  });
  fc.assert(property, { numRuns: 500 });
}, 60_000);

test("repairPolygon names where a bow tie crosses", () => {
  expect(geo.repairPolygon([line("[[0,0],[2,2],[2,0],[0,2],[0,0]]").coordinates]).crossing).toEqual([1, 1]);
});

test("an empty geometry is near nothing: its distance is an error", () => {
  expect(() => geo.isWithinDistance(point([0, 0]), bag(), 1)).toThrow("argument 2: an empty geometry has no distance");
});

test("a bag's members are compared as sets of points", () => {
  expect(geo.geometryIsIn(line("[[2,0],[1,0],[0,0]]"), bag(line("[[0,0],[2,0]]")))).toBe(true);
  expect(() => geo.geometryIsIn(point([0, 0]), point([0, 0]))).toThrow("argument 2: expected a collection");
  expect(() => geo.oneAndOnly(bag())).toThrow("expected exactly 1 member, got 0");
});

test("lines that draw a stretch twice are not simple", () => {
  const { coordinates } = line("[[0,0],[3,1]]");
  expect(geo.isSimple({ type: "MultiLineString", coordinates: [coordinates, coordinates] })).toBe(false);
  expect(geo.isSimple(line("[[0,0],[3,1],[6,2]]"))).toBe(true);
});

test("a limit that is no number is an error, and not an answer", () => {
  const here = point([0, 0]);
  for (const limit of [undefined, null, NaN, "1", true, [1]]) {
    expect(() => geo.isWithinDistance(here, here, limit)).toThrow("the distance is not a number");
  }
  expect(geo.isWithinDistance(here, here, Infinity)).toBe(true);
});
