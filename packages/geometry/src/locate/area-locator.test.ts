import { createRequire } from "node:module";
import fc from "fast-check";
import IndexedPointInAreaLocator from "jsts/org/locationtech/jts/algorithm/locate/IndexedPointInAreaLocator.js";
import Coordinate from "jsts/org/locationtech/jts/geom/Coordinate.js";
import { feature } from "topojson-client";
import { describe, expect, test } from "vitest";
import { prepare } from "../shape.ts";
import { union } from "../topology/overlay.ts";
import { BOUNDARY, EXTERIOR, INTERIOR, SCANS_BEFORE_INDEX } from "./location.ts";

const polygon = (...rings) => ({ type: "Polygon", coordinates: rings.map((ring) => [...ring, ring[0]]) });
const collection = (geometries) => ({ type: "GeometryCollection", geometries });
const box = (left, bottom, right, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

function ulps(value, steps) {
  if (value === 0) return steps * Number.MIN_VALUE;
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0] += BigInt(steps);
  return double[0];
}

/** The start and middle of an edge, each also one ulp off in every direction, and two points beside it. */
function probes([x1, y1], [x2, y2]) {
  const around = (x, y) => [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => [ulps(x, dx), ulps(y, dy)]));
  return [...around(x1, y1), ...around((x1 + x2) / 2, (y1 + y2) / 2), [x1, y2], [x2, y1]];
}

const probesOf = (ring) => ring.slice(1).flatMap((end, index) => probes(ring[index], end));

function byJsts(geometry, points) {
  const locator = new IndexedPointInAreaLocator(geometry);
  return points.map(([x, y]) => [INTERIOR, BOUNDARY, EXTERIOR][locator.locate(new Coordinate(x, y))]);
}

/** Each point is the first that its shape is asked about. */
const byScan = (geoJson, points) => points.map(([x, y]) => prepare(geoJson).locator.locate(x, y));

/** Asks until every index that the points need is built, and has learnt from them. */
function byIndex(geoJson, points) {
  const { locator } = prepare(geoJson);
  const ask = () => points.map(([x, y]) => locator.locate(x, y));
  for (let round = 0; round < SCANS_BEFORE_INDEX; round++) ask();
  return ask();
}

describe("index, scan and jsts agree", () => {
  // Away from 0, because jsts underflows one ulp beside it.
  const lattice = fc.tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 12 }));
  const fraction = fc.integer({ min: 0, max: 1e9 }).map((value) => value / 1e9);

  test("on rings that cross, double back and repeat vertices", () => {
    const rings = fc.array(fc.array(lattice, { minLength: 3, maxLength: 30, size: "max" }), {
      minLength: 1,
      maxLength: 3,
    });
    fc.assert(
      fc.property(rings, (rings) => {
        const fence = polygon(box(0.5, 0.5, 13, 13), ...rings);
        const points = fence.coordinates.flatMap(probesOf);
        const expected = byJsts(prepare(fence).jsts, points);
        expect(byScan(fence, points)).toEqual(expected);
        expect(byIndex(fence, points)).toEqual(expected);
      }),
      { numRuns: 25 },
    );
  });

  test("on stars with a hole", () => {
    const radii = fc.array(fraction, { minLength: 8, maxLength: 60, size: "max" });
    const star = (radii, least) =>
      radii.map((radius, index) => {
        const angle = (2 * Math.PI * index) / radii.length;
        return [11.5 + least * (1 + radius) * Math.cos(angle), -48.1 + least * (1 + radius) * Math.sin(angle)];
      });
    const anywhere = fc.array(fc.tuple(fraction, fraction), { minLength: 200, maxLength: 200 });
    fc.assert(
      fc.property(radii, radii, anywhere, (shell, hole, anywhere) => {
        const fence = polygon(star(shell, 1), star(hole, 0.4));
        const points = [...fence.coordinates.flatMap(probesOf), ...anywhere.map(([x, y]) => [9.5 + 4 * x, 4 * y - 50])];
        const expected = byJsts(prepare(fence).jsts, points);
        expect(byScan(fence, points)).toEqual(expected);
        expect(byIndex(fence, points)).toEqual(expected);
      }),
      { numRuns: 20 },
    );
  });

  test("on the union of triangles that touch and overlap", () => {
    // Halves of cells cross only at the centres, so the union that jsts computes is exact.
    const cell = fc.integer({ min: 1, max: 4 });
    const triangle = fc.tuple(cell, cell, fc.nat(3), fc.boolean()).map(([x, y, omitted, clockwise]) => {
      const corners = box(x, y, x + 1, y + 1).toSpliced(omitted, 1);
      return polygon(clockwise ? corners.reverse() : corners);
    });
    const points = Array.from({ length: 121 }, (_, index) => [
      (1 + (index % 11)) / 2,
      (1 + Math.floor(index / 11)) / 2,
    ]);
    fc.assert(
      fc.property(fc.array(triangle, { minLength: 1, maxLength: 200, size: "max" }), (triangles) => {
        const expected = byJsts(prepare(union(...triangles)).jsts, points);
        expect(byScan(collection(triangles), points)).toEqual(expected);
        expect(byIndex(collection(triangles), points)).toEqual(expected);
      }),
      { numRuns: 15 },
    );
  });
});

describe("real borders", () => {
  const world = createRequire(import.meta.url)("world-atlas/countries-50m.json");
  const { features } = feature(world, world.objects.countries);
  const country = (name) => features.find(({ properties }) => properties.name === name).geometry;
  const ringsOf = ({ type, coordinates }) => (type === "Polygon" ? coordinates : coordinates.flat());

  test.each(["Brazil", "South Africa", "Norway", "Switzerland"])("%s is located as jsts does", (name) => {
    const border = country(name);
    const points = ringsOf(border).flatMap(probesOf);
    const expected = byJsts(prepare(border).jsts, points);
    const some = (_, index) => index % 101 === 0;
    expect(byIndex(border, points)).toEqual(expected);
    expect(byScan(border, points.filter(some))).toEqual(expected.filter(some));
  });

  test("a landlocked country's border is inside the union with its neighbours", () => {
    const alps = ["Switzerland", "France", "Germany", "Austria", "Liechtenstein", "Italy"].map(country);
    const points = ringsOf(alps[0]).flatMap(probesOf);
    expect(new Set(byIndex(collection(alps), points))).toEqual(new Set([INTERIOR]));
    expect(new Set(byIndex(collection(alps.slice(0, -1)), points))).toEqual(new Set([INTERIOR, BOUNDARY, EXTERIOR]));
  });
});

describe("extremes", () => {
  test.each([2 ** -1070, 2 ** -600, 2 ** 600, 2 ** 1020])("scaling by %d changes no answer", (factor) => {
    const teeth = Array.from({ length: 40 }, (_, index) => [Math.floor(index / 2) - 10, index % 2 ? 12 : -3]);
    const ring = [...teeth, [12, -12], [-12, -11]];
    const points = Array.from({ length: 625 }, (_, index) => [(index % 25) - 12, Math.floor(index / 25) - 12]);
    const scaled = (positions) => positions.map(([x, y]) => [x * factor, y * factor]);
    expect(byIndex(polygon(scaled(ring)), scaled(points))).toEqual(byScan(polygon(ring), points));
  });

  test("a polygon of no height has only a boundary", () => {
    const flat = Array.from({ length: 40 }, (_, index) => [index, 1]);
    expect(byIndex(polygon(flat), probes([5, 1], [6, 1]).slice(3, 6))).toEqual([EXTERIOR, BOUNDARY, EXTERIOR]);
  });

  test("a zigzag of 100,000 long edges is indexed without running out of memory", () => {
    const teeth = Array.from({ length: 100_001 }, (_, index) => [index, index % 2 ? 1000 : 1]);
    const fence = polygon([...teeth, [100_000, 0], [0, 0]]);
    const points = [777, 777.5, 778].map((x) => [x, 500.5]);
    expect(byIndex(fence, points)).toEqual([INTERIOR, BOUNDARY, EXTERIOR]);
  });
});
