import { createRequire } from "node:module";
import fc from "fast-check";
import plainSimplify from "simplify-js";
import { feature } from "topojson-client";
import { expect, test } from "vitest";
import { distance, isSimple, isValid, repairPolygon, simplify, simplifyIndices } from "../public.ts";
import { largestDeviation } from "./side/deviation.ts";

const RUNS = { numRuns: Number(process.env.RUNS ?? 100) };
const line = (coordinates) => ({ type: "LineString", coordinates });
const count = ({ coordinates }) => coordinates.flat(Infinity).length / 2;
const method = fc.constantFrom("douglas-peucker", "visvalingam", "radial");
const tolerance = fc.constantFrom(0, 0.5, 1, 2, 4, 9, 1000);
const whole = (max) => fc.integer({ min: 0, max });
const positions = (max, maxLength) =>
  fc.array(fc.tuple(whole(max), whole(max)), { minLength: 4, maxLength, size: "max" });

// A repaired walk has many rings that touch, and a small grid makes many collinear vertices.
const scribble = positions(4, 60).map((steps) => {
  let [x, y] = [0, 0];
  const ring = steps.map(([dx, dy]) => [(x += dx - 2), (y += dy - 2)]);
  return repairPolygon([[...ring, ring[0]]])?.geometry;
});

// Jagged rings around one centre, as shell and hole in turn, with islets in what is left.
const jagged = fc.array(whole(9), { minLength: 12, maxLength: 40, size: "max" });
const nested = fc.tuple(jagged, jagged, jagged, positions(24, 6)).map(([a, b, c, islets]) => {
  const ring = (jags, radius) =>
    [...jags, jags[0]].map((jag, at) => {
      const angle = (2 * Math.PI * (at % jags.length)) / jags.length;
      return [12 + (radius + jag / 3) * Math.cos(angle), 12 + (radius + jag / 3) * Math.sin(angle)];
    });
  const polygons = [[ring(a, 9), ring(b, 5)], [ring(c, 1)]];
  for (const [x, y] of islets) {
    const islet = [0, 1, 2, 0].map((corner) => [x + (corner & 1) / 9, y + (corner >> 1) / 9]);
    for (const list of [polygons[0], polygons]) {
      list.push(list === polygons ? [islet] : islet);
      if (!isValid({ type: "MultiPolygon", coordinates: polygons })) list.pop();
    }
  }
  return { type: "MultiPolygon", coordinates: polygons };
});

test.each([
  ["touching rings", scribble],
  ["nested rings", nested],
])(
  "a valid area of %s stays valid",
  (_, areas) => {
    let dropped = 0;
    fc.assert(
      fc.property(areas, method, tolerance, (area, method, tolerance) => {
        fc.pre(area !== undefined && isValid(area));
        const result = simplify(area, tolerance, { method });
        expect(isValid(result)).toBe(true);
        dropped += count(area) - count(result);

        const maxVertices = Math.max(2, count(result), count(simplify(area, 1e9, { method })));
        const capped = simplify(area, { method, maxVertices });
        expect(count(capped)).toBeLessThanOrEqual(maxVertices);
        expect(isValid(capped)).toBe(true);
      }),
      RUNS,
    );
    expect(dropped).toBeGreaterThan(100);
  },
  120_000,
);

test("a simple line stays simple, and within the tolerance", () => {
  fc.assert(
    fc.property(positions(12, 8), tolerance, (coordinates, tolerance) => {
      const kept = simplifyIndices(line(coordinates), tolerance, { preserveTopology: true });
      const result = line(kept.map((index) => coordinates[index]));
      if (isValid(line(coordinates)) && isSimple(line(coordinates))) expect(isSimple(result)).toBe(true);
      for (const position of coordinates) {
        expect(distance({ type: "Point", coordinates: position }, result)).toBeLessThanOrEqual(tolerance + 1e-9);
      }
    }),
    RUNS,
  );
});

test("Douglas-Peucker agrees with simplify-js", () => {
  fc.assert(
    fc.property(fc.array(whole(99), { minLength: 2, maxLength: 200, size: "max" }), whole(60), (heights, tolerance) => {
      const points = heights.map((y, index) => ({
        x: index + Math.sin(index) / 3,
        y: y + Math.cos(index * index),
        index,
      }));
      expect(simplifyIndices(line(points.map(({ x, y }) => [x, y])), tolerance)).toEqual(
        plainSimplify(points, tolerance, true).map(({ index }) => index),
      );
    }),
    RUNS,
  );
});

test("each edge of a corridor ends at the farthest feasible point", () => {
  fc.assert(
    fc.property(fc.array(whole(9), { minLength: 2, maxLength: 30, size: "max" }), whole(5), (ys, tolerance) => {
      const isFeasible = (a, b) =>
        ys
          .slice(a, b)
          .every((y, run) => Math.abs((y - ys[a]) * (b - a) - (ys[b] - ys[a]) * run) <= tolerance * (b - a));
      const kept = simplifyIndices(line(ys.map((y, x) => [x, y])), tolerance, { method: "corridor" });
      kept.slice(1).forEach((end, at) => {
        expect(end).toBe(ys.findLastIndex((_, b) => b > kept[at] && isFeasible(kept[at], b)));
      });
    }),
    RUNS,
  );
});

test("a spiral that is split near the middle still holds the tolerance", () => {
  const spiral = Array.from({ length: 20_000 }, (_, at) => [at * Math.cos(at / 4), at * Math.sin(at / 4)]);
  const kept = simplifyIndices(line(spiral), 1000);
  expect(kept.length).toBeLessThan(10_000);
  kept.slice(1).forEach((end, at) => {
    const edge = line([spiral[kept[at]], spiral[end]]);
    for (const coordinates of spiral.slice(kept[at] + 1, end)) {
      expect(distance({ type: "Point", coordinates }, edge)).toBeLessThanOrEqual(1000);
    }
  });
});

test("the coast of Norway stays valid, which it does not without care", () => {
  const world = createRequire(import.meta.url)("world-atlas/countries-50m.json");
  const { geometry } = feature(
    world,
    world.objects.countries.geometries.find(({ properties }) => properties.name === "Norway"),
  );
  expect(isValid(geometry)).toBe(true);
  const result = simplify(geometry, 20_000, { unit: "metres" });
  expect(isValid(result)).toBe(true);
  expect(count(result)).toBeLessThan(count(geometry) / 3);
  expect(isValid(simplify(geometry, 20_000, { unit: "metres", preserveTopology: false }))).toBe(false);
  expect(largestDeviation(geometry, simplify(geometry, 5000, { unit: "metres" }))).toBeLessThanOrEqual(5000);
});
