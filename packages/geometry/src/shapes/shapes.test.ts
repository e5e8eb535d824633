import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as geo from "../public.ts";

const line = (...coordinates) => ({ type: "LineString", coordinates });
const wkt = geo.wktToGeoJSON;
const HOLED = wkt(
  "POLYGON ((100 0, 101 0, 101 1, 100 1, 100 0), (100.2 0.2, 100.8 0.2, 100.8 0.8, 100.2 0.8, 100.2 0.2))",
);
const position = fc.tuple(fc.integer({ min: -20, max: 20 }), fc.integer({ min: -20, max: 20 }));

describe("boxes", () => {
  test("of a polygon", () => {
    expect(geo.bbox(HOLED)).toEqual([100, 0, 101, 1]);
    expect(geo.envelope(HOLED)).toEqual({ x: 100, y: 0, w: 1, h: 1 });
    expect(geo.boxToPolygon([100, 0, -5, 101, 1, 5]).coordinates).toEqual([HOLED.coordinates[0]]);
  });

  test("an envelope too wide for a number is an error", () => {
    expect(() => geo.envelope(line([-1e308, 0], [1e308, 1]))).toThrow("out of range");
  });

  test("a box made from its corners holds the valley and not the origin", () => {
    const box = geo.boxToPolygon([-112.074279, 40.52215, -111.610107, 40.853293]);
    expect(geo.contains(box, geo.point(0, 0))).toBe(false);
    expect(geo.contains(box, geo.point(-111.873779, 40.647303))).toBe(true);
  });

  test("across the antimeridian", () => {
    const fiji = geo.boxToPolygon([177, -20, -178, -16]);
    expect(geo.area(fiji)).toBe(20);
    expect(geo.bbox(fiji)).toEqual([-180, -20, 180, -16]);
    expect(geo.bbox(fiji, { wrap: true })).toEqual([177, -20, -178, -16]);
    expect(geo.bbox(line([170, 0], [190, 1]), { wrap: true })).toEqual([170, 0, -170, 1]);
    expect(geo.bbox(line([-170, 0], [170, 1]), { wrap: true })).toEqual([-170, 0, 170, 1]);
    expect(geo.bbox(line([-200, 0], [200, 1]), { wrap: true })).toEqual([-180, 0, 180, 1]);
  });
});

describe("clipToBox", () => {
  test("cuts a line into pieces, in its direction and with its altitudes", () => {
    const clipped = geo.clipToBox(line([15, 2, 0], [5, 2, 10], [5, 20, 28], [2, 20, 0], [2, 5, 3]), [0, 0, 10, 10]);
    expect(geo.toWkt(clipped)).toBe("MULTILINESTRING Z ((10 2 5, 5 2 10, 5 10 18), (2 10 2, 2 5 3))");
  });

  test("cuts a U into two valid polygons", () => {
    const clipped = geo.clipToBox(wkt("POLYGON ((0 0, 9 0, 9 9, 6 9, 6 3, 3 3, 3 9, 0 9, 0 0))"), [-1, 5, 10, 10]);
    expect([clipped.type, geo.isValid(clipped), geo.area(clipped)]).toEqual(["MultiPolygon", true, 24]);
  });

  test("keeps a feature that lies outside, without its old box", () => {
    const feature = { type: "Feature", id: 7, properties: { a: 1 }, geometry: HOLED };
    expect(geo.clipToBox({ ...feature, bbox: [100, 0, 101, 1] }, [0, 0, 1, 1])).toEqual({
      ...feature,
      geometry: { type: "GeometryCollection", geometries: [] },
    });
  });

  test("agrees with overlay on the length of an edge", () => {
    const box = [-7, -5, 9, 11];
    fc.assert(
      fc.property(position, position, (a, b) => {
        const expected = geo.length(geo.intersection(line(a, b), geo.boxToPolygon(box)));
        expect(geo.length(geo.clipToBox(line(a, b), box))).toBeCloseTo(expected, 9);
      }),
    );
  });
});

describe("rings and repeats", () => {
  test("closeRings, rewind and holes leave their input alone", () => {
    const open = { type: "Polygon", coordinates: HOLED.coordinates.map((ring) => ring.slice(0, -1)) };
    const before = structuredClone([open, HOLED]);
    expect(geo.closeRings(open)).toEqual(HOLED);
    expect(geo.rewind(HOLED).coordinates).toEqual([HOLED.coordinates[0], HOLED.coordinates[1].toReversed()]);
    expect(geo.holes(geo.rewind(HOLED))).toEqual([{ type: "Polygon", coordinates: [HOLED.coordinates[1]] }]);
    expect([open, HOLED]).toEqual(before);
  });

  test("dropRepeated keeps the ends", () => {
    expect(geo.dropRepeated(wkt("LINESTRING (0 0, 0.1 0, 5 0, 8.9 0, 9 0)"), 0.2)).toEqual(
      wkt("LINESTRING (0 0, 5 0, 9 0)"),
    );
    const overPole = line([0, 80], [0, 89.99999], [180, 89.99999], [180, 80]);
    expect(geo.dropRepeated(overPole, 3, { unit: "metres" }).coordinates).toHaveLength(3);
    expect(geo.dropRepeated(overPole, 2, { unit: "metres" }).coordinates).toHaveLength(4);
  });

  test("a ring equals itself from any vertex, either way round", () => {
    fc.assert(
      fc.property(fc.array(position, { minLength: 3 }), fc.nat(), fc.boolean(), (corners, start, reverses) => {
        const ring = (list) => ({ type: "Polygon", coordinates: [[...list, list[0]]] });
        const turned = corners.map((_, at) => corners[(at + start) % corners.length]).map(([x, y]) => [x + 0.1, y]);
        const other = ring(reverses ? turned.reverse() : turned);
        expect([0.11, 0.09].map((tolerance) => geo.equalsWithin(ring(corners), other, tolerance))).toEqual([
          true,
          false,
        ]);
      }),
    );
  });

  test("a line's direction and repeats count", () => {
    expect(geo.equalsWithin(line([0, 0], [1, 1]), line([1, 1], [0, 0]), 0.1)).toBe(false);
    expect(geo.equalsWithin(line([0, 0], [1, 1]), line([0, 0], [1, 1], [1, 1]), 0.1)).toBe(false);
  });
});

describe("curves", () => {
  test("a spline passes through the vertices and closes smoothly", () => {
    const [ring] = geo.cardinalSpline(geo.boxToPolygon([0, 0, 8, 8]), { nodes: 1 }).coordinates;
    expect(ring.join(" ")).toBe("0,0 4,-1 8,0 9,4 8,8 4,9 0,8 -1,4 0,0");
    expect(geo.cardinalSpline(line([0, 0], [8, 0], [8, 8]), { closed: true }).coordinates).toHaveLength(49);
  });

  const expectFit = (points, tolerance) => {
    const curves = geo.fitBezier(line(...points), tolerance);
    if (curves.length === 0) return curves;
    const drawn = geo.prepare(geo.fromSvgPath(geo.toSvgPath(curves), { tolerance: tolerance / 100 }));
    const misses = points.map((coordinates) => geo.distance(drawn, { type: "Point", coordinates }));
    expect(Math.max(...misses)).toBeLessThanOrEqual(tolerance * 1.01);
    return curves;
  };

  test.each([1, 1e-5])("few Bézier curves follow a wave at the scale %d", (scale) => {
    const wave = Array.from({ length: 1000 }, (_, at) => [13 + (scale * at) / 50, 52 + scale * Math.sin(at / 50)]);
    expect(expectFit(wave, scale / 100).length).toBeLessThan(40);
  });

  test("Bézier curves follow any scribble", () => {
    fc.assert(fc.property(fc.array(position, { minLength: 2 }), (points) => void expectFit(points, 0.5)));
    expectFit(wkt("LINESTRING (0 0, 5 0, 0 0, 5 0, 5 0, 0 0)").coordinates, 0.1);
  });
});

test.each([
  [() => geo.bbox(line()), "an empty geometry has no box"],
  [() => geo.bbox(HOLED, { warp: true }), 'the option "warp" is unknown'],
  [() => geo.boxToPolygon([0, 1, 1, 0]), "south is above its north"],
  [() => geo.boxToPolygon([500, 0, 400, 1]), "west is above its east"],
  [() => geo.clipToBox(HOLED, [0, 0, 1]), "a box must be"],
  [() => geo.dropRepeated(HOLED, 5), "fewer than 3 corners"],
  [() => geo.equalsWithin(HOLED, HOLED, -1), "the tolerance must be"],
  [() => geo.closeRings({ type: "Polygon", coordinates: [[[0, 0]]] }), "a ring needs at least 4"],
  [() => geo.cardinalSpline(line(...Array(300).fill([0, 0])), { nodes: 1000 }), "more than 200000 vertices"],
  [() => geo.fitBezier(HOLED, 1), "one line or ring"],
])("refuses bad input %#", (call, message) => {
  expect(call).toThrow(geo.GeometryError);
  expect(call).toThrow(message);
});
