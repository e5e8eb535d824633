import { createRequire } from "node:module";
import fc from "fast-check";
import { feature } from "topojson-client";
import { describe, expect, test } from "vitest";
import { geodesicDistance } from "../../geodesy/distance.ts";
import { point } from "../../geodesy/lon-lat.ts";
import { prepare } from "../../shape.ts";
import { difference, union } from "../../topology/overlay.ts";
import { repairPolygon } from "../../topology/repair.ts";
import { isValid } from "../../topology/validity.ts";
import { relate } from "../../topology/jsts.ts";
import { largestDeviation } from "./deviation.ts";
import { simplifyToSide } from "./index.ts";

const SIDES = ["inner", "outer"];
const multi = (coordinates) => ({ type: "MultiPolygon", coordinates });
const line = (...coordinates) => ({ type: "LineString", coordinates });
const polygonsOf = ({ type, coordinates }) =>
  type === "Polygon" ? [coordinates] : type === "MultiPolygon" ? coordinates : [];
const count = (polygons) => polygons.flat(2).length;
const close = (ring) => [...ring, ring[0]];
const box = (x, y, w, h) =>
  close([
    [x, y],
    [x + w, y],
    [x + w, y + h],
    [x, y + h],
  ]);
const star = (radii, x = 0, y = 0) =>
  close(
    radii.map((r, i) => [
      x + r * Math.cos((2 * Math.PI * i) / radii.length),
      y + r * Math.sin((2 * Math.PI * i) / radii.length),
    ]),
  );

/** The vertices, and places along each edge. */
const samples = (polygons, shares) =>
  polygons
    .flat()
    .flatMap((ring) =>
      ring.slice(1).flatMap(([x, y], i) => shares.map((t) => [x + t * (ring[i][0] - x), y + t * (ring[i][1] - y)])),
    );

function planarGap(from, to) {
  let most = 0;
  for (const [x, y] of samples(from, [0, 0.2, 0.5, 0.8])) {
    let least = Infinity;
    for (const ring of to.flat()) {
      for (let i = 1; i < ring.length; i++) {
        const [dx, dy, px, py] = [
          ring[i][0] - ring[i - 1][0],
          ring[i][1] - ring[i - 1][1],
          x - ring[i - 1][0],
          y - ring[i - 1][1],
        ];
        const t = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
        least = Math.min(least, Math.hypot(px - t * dx, py - t * dy));
      }
    }
    most = Math.max(most, least);
  }
  return most;
}

function geodesicGap(from, to) {
  const outline = prepare({ type: "MultiLineString", coordinates: to.flat() });
  return samples(from, [0, 0.5]).reduce((most, [x, y]) => Math.max(most, geodesicDistance(outline, point(x, y))), 0);
}

/** Asks jsts directly, since our own predicates may snap. */
function expectOnSide(original, result, side) {
  expect(isValid(multi(result))).toBe(true);
  const [large, small] = side === "outer" ? [result, original] : [original, result];
  expect(relate(prepare(multi(large)).jsts, prepare(multi(small)).jsts).isCovers()).toBe(true);
  expect(result.map((rings) => rings.length)).toEqual(original.map((rings) => rings.length));
}

function check(polygons, side, tolerance) {
  const result = simplifyToSide(polygons, { side, tolerance, unit: "coordinates" });
  expectOnSide(polygons, result, side);
  expect(Math.max(planarGap(polygons, result), planarGap(result, polygons))).toBeLessThanOrEqual(tolerance + 1e-9);
  expect(count(result)).toBeLessThanOrEqual(count(polygons));
  return result;
}

describe.each(SIDES)("%s", (side) => {
  const tolerances = fc.constantFrom(0, 0.05, 0.3, 1, 3, 100);
  const radii = (min, max) =>
    fc.array(
      fc.integer({ min: min * 100, max: max * 100 }).map((r) => r / 100),
      { minLength: 6, maxLength: 60, size: "max" },
    );

  test("holds for a jagged shell with a hole, and an island in that", () => {
    fc.assert(
      fc.property(radii(6, 10), radii(2.5, 5), radii(0.1, 2), tolerances, (shell, hole, island, tolerance) => {
        check([[star(shell), star(hole)], [star(island).reverse()]], side, tolerance);
      }),
    );
  });

  test("holds on a grid, where rings touch, necks are narrow and vertices are in line", () => {
    const cells = fc.array(fc.tuple(fc.nat(8), fc.nat(8)), { minLength: 1, maxLength: 70, size: "max" });
    fc.assert(
      fc.property(cells, tolerances, (places, tolerance) => {
        check(polygonsOf(union(multi(places.map(([x, y]) => [box(x, y, 1, 1)])))), side, tolerance);
      }),
    );
  });

  test("holds for the even-odd reading of a scribble", () => {
    const scribble = fc.array(fc.tuple(fc.nat(12), fc.nat(12)), { minLength: 4, maxLength: 14 });
    fc.assert(
      fc.property(scribble, tolerances, (ring, tolerance) => {
        const repaired = polygonsOf(repairPolygon([close(ring)])?.geometry ?? multi([[close(ring)]]));
        fc.pre(repaired.length > 0);
        check(repaired, side, tolerance);
        const result = simplifyToSide([[close(ring)]], { side, tolerance, unit: "coordinates" });
        const [large, small] = side === "outer" ? [result, repaired] : [repaired, result];
        expect(relate(prepare(multi(large)).jsts, prepare(multi(small)).jsts).isCovers()).toBe(true);
      }),
    );
  });

  test("reduces a fine circle to within twice the fewest vertices possible", () => {
    const result = check([[star(Array(5000).fill(100), 1000, -300)]], side, 1);
    expect(count(result)).toBeLessThanOrEqual(2 * Math.ceil(Math.PI / Math.acos(0.99)));
  });

  test("keeps a neck and a gap that are narrower than the tolerance", () => {
    const discs = [0, 30].map((x) => [star(Array(200).fill(10), x)]);
    const joined = union(multi([...discs, [box(0, -0.01, 30, 0.02)]]));
    const slit = difference(joined, multi([[box(-20, 3, 22, 0.01)]]));
    expect(count(check(polygonsOf(slit), side, 1))).toBeLessThan(70);
  });

  test("keeps altitudes and the direction of rings, and shares nothing with its input", () => {
    const ring = close([
      [0, 0, 5],
      [0, 4, 6],
      [4, 4, 7],
      [4, 2, 8],
      [4, 0, 9],
    ]);
    const [[result]] = simplifyToSide([[ring]], { side, tolerance: 0, unit: "coordinates" });
    expect(result).toEqual(ring.filter(([, y]) => y !== 2));
    expect(result[0]).not.toBe(ring[0]);
  });

  test("stays on the globe, and keeps the cut at the antimeridian", () => {
    const half = star(Array(400).fill(1), 180, 88.999).filter(([x]) => x < 179.999);
    const polygons = [[close([[180, 89.999], ...half, [180, 87.999]])]];
    const result = simplifyToSide(polygons, { side, tolerance: 5000, unit: "metres" });
    expectOnSide(polygons, result, side);
    expect(result.flat(2).filter(([x, y]) => x > 180 || y > 90)).toEqual([]);
    expect(result.flat(2)).toEqual(
      expect.arrayContaining([
        [180, 89.999],
        [180, 87.999],
      ]),
    );
  });

  const world = createRequire(import.meta.url)("world-atlas/countries-50m.json");
  const { features } = feature(world, world.objects.countries);

  test.each(["Brazil", "Norway", "South Africa", "Fiji"])("holds for %s at 10 km, by GeographicLib", (name) => {
    const given = polygonsOf(features.find(({ properties }) => properties.name === name).geometry);
    const border = isValid(multi(given)) ? given : simplifyToSide(given, { side, tolerance: 0, unit: "metres" });
    const result = simplifyToSide(given, { side, tolerance: 10_000, unit: "metres" });
    expectOnSide(border, result, side);
    expect(count(result)).toBeLessThan(0.6 * count(border));
    const sampled = Math.max(geodesicGap(border, result), geodesicGap(result, border));
    const reported = largestDeviation(multi(border), multi(result));
    expect(sampled).toBeLessThanOrEqual(Math.min(10_000, reported * 1.001));
    expect(reported).toBeLessThanOrEqual(10_000);
  });
});

test.each([-1, NaN, Infinity])("refuses the tolerance %d", (tolerance) => {
  expect(() => simplifyToSide([], { side: "inner", tolerance, unit: "metres" })).toThrow(/tolerance/);
});

test("the largest deviation may lie between vertices, and on either geometry", () => {
  const ends = {
    type: "MultiLineString",
    coordinates: [
      [
        [0, 0],
        [0.001, 0],
      ],
      [
        [0.008, 0],
        [0.01, 0],
      ],
    ],
  };
  const expected = geodesicDistance(point(0.001, 0), point(0.0045, 0));
  expect(largestDeviation(ends, line([0, 0], [0.01, 0]))).toBeCloseTo(expected, 1);
  expect(largestDeviation(line([0, 0], [0.01, 0]), ends)).toBeCloseTo(expected, 1);
});
