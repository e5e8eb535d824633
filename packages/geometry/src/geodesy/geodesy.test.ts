import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { describe, expect, test, vi } from "vitest";
import { contains } from "../topology/contains.ts";
import { prepare } from "../shape.ts";
import { circle, geodesicBuffer } from "./buffer.ts";
import { distanceToBoundary, geodesicDistance, isWithinGeodesicDistance } from "./distance.ts";
import { point } from "./lon-lat.ts";
import { geodesicArea, geodesicLength } from "./measures.ts";
import { nearest } from "./nearest.ts";
import { geoDistance } from "./projected.ts";

// Brute force is slow on a busy machine.
vi.setConfig({ testTimeout: 60_000 });

type At = number[];
const earth = geographiclib.Geodesic.WGS84;
const between = (a: At, b: At) => earth.Inverse(a[1]!, a[0]!, b[1]!, b[0]!).s12!;
const mix = (a: At, b: At, t: number) => [a[0]! + t * (b[0]! - a[0]!), a[1]! + t * (b[1]! - a[1]!)];
const at = (coordinates: At) => ({ type: "Point" as const, coordinates });
const line = (...coordinates: At[]) => ({ type: "LineString" as const, coordinates });
const box = (w: number, s: number, e: number, n: number) => ({
  type: "Polygon" as const,
  coordinates: [
    [
      [w, s],
      [e, s],
      [e, n],
      [w, n],
      [w, s],
    ],
  ],
});
const all = (...geometries: ReturnType<typeof box>[]) => ({ type: "GeometryCollection" as const, geometries });
const features = (geometries: (ReturnType<typeof box> | ReturnType<typeof line>)[]) => ({
  type: "FeatureCollection" as const,
  features: geometries.map((geometry, id) => ({ type: "Feature" as const, properties: { id }, geometry })),
});

/** Samples an edge, then again and again round the best sample. */
function leastAlong(a: At, b: At, measure: (place: At) => number, samples = 200): number {
  let [from, to, least] = [0, 1, Infinity];
  for (let round = 0; round < 18; round++, samples = 8) {
    const step = (to - from) / samples;
    const values = Array.from({ length: samples + 1 }, (_, index) => measure(mix(a, b, from + index * step)));
    least = Math.min(...values);
    const t = from + values.indexOf(least) * step;
    [from, to] = [Math.max(0, t - step), Math.min(1, t + step)];
  }
  return least;
}

const unit = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 1000);
const place = fc.tuple(unit, unit).map(([x, y]) => [180 * x, 90 * y]);
/** Places that lie together, at any scale, often at a pole or the antimeridian. */
const cluster = (count: number) =>
  fc
    .tuple(
      place,
      fc.constantFrom(0.001, 0.3, 5, 150),
      fc.array(fc.tuple(unit, unit), { minLength: count, maxLength: count }),
    )
    .map(([[lon, lat], size, offsets]) =>
      offsets.map(([x, y]) => [lon! + x * size, Math.max(-90, Math.min(90, lat! + y * size))]),
    );

describe("distance", () => {
  test("from a point to a line equals brute force, and the test of nearness agrees", () => {
    const cases = fc.oneof(
      cluster(8),
      fc.tuple(place, cluster(7)).map(([far, rest]) => [far, ...rest]),
    );
    fc.assert(
      fc.property(cases, ([from, ...path]) => {
        const edges = path.slice(1).map((end, index) => leastAlong(path[index]!, end, (to) => between(from!, to)));
        const metres = geodesicDistance(at(from!), line(...path));
        expect(metres).toBeCloseTo(Math.min(...edges), 3);
        expect(isWithinGeodesicDistance(line(...path), at(from!), metres)).toBe(true);
        expect(isWithinGeodesicDistance(line(...path), at(from!), metres - 0.001)).toBe(false);
      }),
    );
  });

  test("between two edges is the least from any point of one", () => {
    fc.assert(
      fc.property(fc.oneof(cluster(4), fc.array(place, { minLength: 4, maxLength: 4 })), ([a, b, c, d]) => {
        const other = prepare(line(c!, d!));
        const expected = leastAlong(a!, b!, (from) => geodesicDistance(at(from), other));
        expect(geodesicDistance(line(a!, b!), other)).toBeCloseTo(expected, 2);
      }),
      { numRuns: 30 },
    );
  });

  test("knows a place under any name of its longitude", () => {
    expect(geodesicDistance(box(170, 0, 190, 10), point(-175, 5))).toBe(0);
    expect(geodesicDistance(line([170, 0], [190, 0]), line([-175, -1], [-175, 1]))).toBe(0);
  });

  test("between parallels round the Earth is the meridian between them", () => {
    const metres = geodesicDistance(line([-180, 60], [180, 60]), line([-180, -50], [180, -50]));
    expect(metres).toBeCloseTo(between([0, 60], [0, -50]), 3);
  });

  test("refuses swapped axes and empty geometry", () => {
    expect(() => point(52, 113)).toThrow("axes swapped");
    expect(() => geodesicDistance(at([0, 0]), line([0, 0], [0, 91]))).toThrow("argument 2: a latitude is past ±90");
    expect(() => isWithinGeodesicDistance(all(), at([0, 0]), 1)).toThrow("argument 1 is empty");
  });

  test("follows edges that are straight on a grid, also round a pole", () => {
    expect(geoDistance(line([3e5, 55e5], [7e5, 55e5]), at([51e4, 55e5]), "EPSG:32632")).toBeLessThan(0.02);
    expect(geoDistance(box(199e4, 199e4, 201e4, 201e4), at([2000100, 2000100]), "EPSG:5041")).toBe(0);
  });

  test("to a boundary ignores inner edges, the antimeridian and the pole", () => {
    expect(distanceToBoundary(all(box(0, 0, 5, 9), box(5, 0, 9, 9)), at([5, 1]))).toBeCloseTo(
      between([5, 1], [5, 0]),
      3,
    );
    const cut = all(box(170, 0, 180, 9), box(-180, 0, -170, 9));
    expect(distanceToBoundary(at([180, 1]), cut)).toBeCloseTo(between([0, 1], [0, 0]), 3);
    expect(distanceToBoundary(box(170, 0, 180, 9), at([180, 1]))).toBe(0);
    expect(distanceToBoundary(box(-180, -90, 180, -80), at([0, -90]))).toBeCloseTo(between([0, -90], [0, -80]), 3);
    expect(() => distanceToBoundary(line([0, 0], [1, 1]), at([0, 0]))).toThrow("no boundary");
  });
});

describe("nearest", () => {
  test("is as near as the nearest of a scan", () => {
    fc.assert(
      fc.property(cluster(21), ([from, ...ends]) => {
        const lines = ends.slice(10).map((end, index) => line(ends[index]!, end));
        const distances = lines.map((edge) => geodesicDistance(edge, at(from!)));
        const id = nearest(features(lines), at(from!)).properties!.id as number;
        expect(distances[id]).toBeCloseTo(Math.min(...distances), 4);
      }),
    );
  });

  test("is the first zone that holds the point, and the original object", () => {
    const zones = features([box(20, 0, 21, 1), box(0, 0, 10, 10), box(4, 4, 6, 6)]);
    expect(nearest(zones, at([5, 5]))).toBe(zones.features[1]);
    expect(() => nearest(features([]), at([5, 5]))).toThrow("empty");
  });
});

test("length and area equal GeographicLib's on finely divided edges", () => {
  fc.assert(
    fc.property(cluster(3), (corners) => {
      const ring = [...corners, corners[0]!];
      const polygon = earth.Polygon(false);
      for (let step = 0; step < 3000; step++) {
        const [lon, lat] = mix(
          ring[Math.floor(step / 1000)]!,
          ring[Math.floor(step / 1000) + 1]!,
          (step % 1000) / 1000,
        );
        polygon.AddPoint(lat!, lon!);
      }
      const { perimeter, area } = polygon.Compute(false, true);
      const triangle = { type: "Polygon" as const, coordinates: [ring] };
      expect(Math.abs(geodesicLength(triangle) - perimeter)).toBeLessThan(1e-5 * perimeter + 1e-4);
      expect(Math.abs(geodesicArea(triangle) - Math.abs(area!))).toBeLessThan(1e-6 * perimeter ** 2 + 0.1);
    }),
    { numRuns: 30 },
  );
});

test("an overlap counts once towards the area", () => {
  expect(geodesicArea(all(box(0, 0, 2, 1), box(1, 0, 3, 1))) / geodesicArea(box(0, 0, 3, 1))).toBeCloseTo(1, 12);
});

describe("buffer", () => {
  function expectEdgeAt(geometry: Parameters<typeof prepare>[0], metres: number, origins: At[]) {
    const [shape, buffer] = [prepare(geometry), prepare(geodesicBuffer(geometry, metres))];
    for (const [lon, lat] of origins) {
      for (let azimuth = 1; azimuth < 360; azimuth += 23) {
        for (const share of [0.3, 0.994, 1.006]) {
          const { lon2, lat2 } = earth.Direct(lat!, lon!, azimuth, metres * share);
          const probe = at([lon2!, lat2!]);
          const off = geodesicDistance(shape, probe) / metres - 1;
          if (Math.abs(off) > 0.005) expect(contains(buffer, probe)).toBe(off < 0);
        }
      }
    }
  }

  test("of a point is right to 0.5% anywhere", () => {
    fc.assert(
      fc.property(place, fc.constantFrom(1, 500, 2e5, 3e6, 1e7, 1.5e7, 1.9e7), (centre, metres) => {
        expectEdgeAt(at(centre), metres, [centre]);
      }),
    );
  });

  test("of a line is right to 0.5% anywhere", () => {
    fc.assert(
      fc.property(cluster(4), fc.constantFrom(20, 3e3, 2e5, 4e6), (path, metres) => {
        expectEdgeAt(line(...path), metres, [...path, mix(path[1]!, path[2]!, 0.37)]);
      }),
      { numRuns: 25 },
    );
  });

  test("of negative width shrinks an area, but not from its cut", () => {
    const shrunk = geodesicBuffer(all(box(179, 0, 180, 1), box(-180, 0, -179, 1)), -11_057);
    expect(contains(shrunk, at([179.999, 0.101]))).toBe(true);
    expect(contains(shrunk, at([179.999, 0.099]))).toBe(false);
    expect(geodesicBuffer(box(0, 0, 1, 1), -1e5)).toEqual({ type: "Polygon", coordinates: [] });
  });

  test("refuses a circle without a radius, and a width past its limit", () => {
    expect(() => circle(at([0, 0]), 0)).toThrow("radius");
    expect(() => geodesicBuffer(line([0, 0], [1, 1]), 1e7)).toThrow("9000000 metres");
  });
});
