import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { describe, expect, test, vi } from "vitest";
import "../../../../test/support/seed.ts";
import * as geo from "../public.ts";

vi.setConfig({ testTimeout: 60_000 });

const earth = geographiclib.Geodesic.WGS84;
const way = (a, b) => earth.Inverse(a[1], a[0], b[1], b[0]);
const at = (coordinates) => ({ type: "Point", coordinates });
const pairs = (numbers) => numbers.flatMap((x, index) => (index % 2 ? [] : [[x, numbers[index + 1]]]));
const line = (...numbers) => ({ type: "LineString", coordinates: pairs(numbers) });
const ring = (...numbers) => pairs([...numbers, numbers[0], numbers[1]]);
const polygon = (...coordinates) => ({ type: "Polygon", coordinates });
const box = (w, s, e, n) => ring(w, s, e, s, e, n, w, n);
const degrees = (limit) => fc.integer({ min: -limit * 1000, max: limit * 1000 }).map((value) => value / 1000);
const place = fc.tuple(degrees(180), degrees(90));
const apart = fc.tuple(place, place).filter(([a, b]) => way(a, b).s12 > 1);
const isOnMap = ({ coordinates }) => coordinates.flat(3).every((value) => Math.abs(value) <= 180);
const edgeLengths = ({ coordinates }) =>
  coordinates.slice(1).map((to, index) => geo.geodesicLength(line(...coordinates[index], ...to)));

describe("between points", () => {
  test("heading, destination and interpolate agree with GeographicLib", () => {
    fc.assert(
      fc.property(apart, ([a, b]) => {
        const { s12, azi1 } = way(a, b);
        const heading = geo.heading(at(a), at(b));
        expect(heading).toBeCloseTo((azi1 + 360) % 360, 9);
        expect(way(geo.destination(at(a), heading, s12).coordinates, b).s12).toBeLessThan(1e-6);
        const { coordinates } = geo.interpolate(at(a), at(b), 0.3);
        expect(way(a, coordinates).s12).toBeCloseTo(0.3 * s12, 5);
        expect(way(coordinates, b).s12).toBeCloseTo(0.7 * s12, 5);
      }),
    );
  });

  test("altitudes are carried along", () => {
    expect(geo.interpolate(at([0, 0, 10]), at([1, 0, 30])).coordinates[2]).toBe(20);
    expect(geo.destination({ type: "Feature", geometry: at([0, 0, 7]) }, 0, 5).coordinates[2]).toBe(7);
  });

  test("a Mercator heading goes the short way", () => {
    expect(geo.mercatorHeading(at([-179, 60]), at([179, 60]))).toBe(270);
    // Web Mercator is square: its corner lies at 45 degrees from its middle.
    expect(geo.mercatorHeading(at([0, 0]), at([180, 85.0511287798]))).toBeCloseTo(45, 8);
  });

  test("angles are normalised", () => {
    expect([190, -190, 180, -180, 720, -360].map(geo.normaliseLongitude)).toEqual([-170, 170, 180, -180, 0, 0]);
    expect([100, -100, 90, 270, 180].map(geo.normaliseLatitude)).toEqual([80, -80, 90, -90, 0]);
  });
});

describe("closestPoint", () => {
  test("lies on the geometry, at its geodesic distance", () => {
    fc.assert(
      fc.property(fc.array(place, { minLength: 2, maxLength: 5 }), place, (coordinates, from) => {
        const path = { type: "LineString", coordinates };
        const found = geo.closestPoint(path, at(from));
        expect(geo.geodesicDistance(path, found)).toBeLessThan(0.001);
        expect(Math.abs(way(from, found.coordinates).s12 - geo.geodesicDistance(path, at(from)))).toBeLessThan(0.001);
      }),
    );
  });

  test("from inside is on the edge, which a cut at the antimeridian is not", () => {
    const island = geo.splitAtAntimeridian(polygon(box(179, -5, -178, 5)));
    const [lon, lat] = geo.closestPoint(island, at([-179.9, 0])).coordinates;
    expect([lon, Math.abs(lat) < 1e-9]).toEqual([179, true]);
    expect(geo.closestPoint({ ...line(0, 0, 179, 0), type: "MultiPoint" }, at([-170, 0]))).toEqual(at([179, 0]));
  });
});

describe("along a path", () => {
  test("a point is as far along as geodesicLength says", () => {
    fc.assert(
      fc.property(apart, fc.nat(100), ([a, b], percent) => {
        const metres = (geo.geodesicLength(line(...a, ...b)) * percent) / 100;
        const { coordinates } = geo.pointAlong(line(...a, ...b), metres).geometry;
        expect(geo.geodesicLength(line(...a, ...coordinates))).toBeCloseTo(metres, 3);
      }),
    );
  });

  test("points have the heading of their edge, and stop at the end", () => {
    const path = line(0, 0, 0, 0, 1, 0, 1, -1);
    const { features } = geo.pointsAlong(path, 4);
    expect(features.map(({ properties }) => properties.heading)).toEqual([90, 90, 180, 180]);
    expect(features[3].geometry).toEqual(at([1, -1]));
    expect(geo.pointAlong(path, 1e9)).toEqual(features[3]);
  });

  // GeoJSON-Tools gives 76.321 km before and after, on a sphere.
  test("densify keeps the length of the example of GeoJSON-Tools", () => {
    const simple = line(30, 20, 29.5, 20.5);
    const dense = geo.densify(simple, 500);
    expect(Math.abs(geo.geodesicLength(simple) / 76_321 - 1)).toBeLessThan(0.003);
    expect(geo.geodesicLength(dense)).toBeCloseTo(geo.geodesicLength(simple), 5);
    expect(dense.coordinates).toHaveLength(154);
    expect(Math.max(...edgeLengths(dense))).toBeLessThanOrEqual(500);
  });

  test("resample spaces evenly, also towards a pole, and keeps rings closed", () => {
    const lengths = edgeLengths(geo.resample(line(-170, 90, 170, -20), 9));
    for (const length of lengths) expect(length).toBeCloseTo(lengths[0], 3);
    const [outline] = geo.resample(polygon(box(0, 0, 1, 1)), 7).coordinates;
    expect([outline.length, outline[6]]).toEqual([7, [0, 0]]);
  });
});

describe("geodesicPath", () => {
  const check = ([a, b]) => {
    const path = geo.prepare(geo.geodesicPath(line(...a, ...b), 100));
    const { s12, azi1 } = way(a, b);
    for (let step = 0; step <= 37; step++) {
      const { lon2, lat2 } = earth.Direct(a[1], a[0], azi1, (s12 * step) / 37);
      expect(geo.geodesicDistance(path, at([lon2, lat2]))).toBeLessThanOrEqual(100);
    }
    expect(Math.abs(geo.geodesicLength(path) - s12)).toBeLessThan(500 + s12 / 1e4);
    expect(isOnMap(geo.geodesicPath(line(...a, ...b), 100))).toBe(true);
  };

  test("keeps to GeographicLib's line", () => fc.assert(fc.property(apart, check), { numRuns: 40 }));

  test("is right over and from a pole, between antipodes and across the antimeridian", () => {
    const cases = [line(0, 80, 180, 80), line(0, 90, 50, 10), line(0, 0, 180, 0), line(140, 35, -122, 37)];
    for (const { coordinates } of [...cases, line(-40, -40, 40, 40)]) check(coordinates);
  });
});

describe("the antimeridian", () => {
  test("a line is cut with its altitude, and unwrapped", () => {
    const flight = {
      type: "LineString",
      coordinates: [
        [170, 0, 100],
        [-170, 10, 200],
      ],
    };
    expect(geo.splitAtAntimeridian(flight).coordinates.flat(2)).toEqual([
      170, 0, 100, 180, 5, 150, -180, 5, 150, -170, 10, 200,
    ]);
    expect(geo.unwrapAntimeridian(flight).coordinates[1]).toEqual([190, 10, 200]);
  });

  test("a line that touches or jumps gets no empty part", () => {
    expect(geo.splitAtAntimeridian(line(170, 0, -180, 1, 170, 2))).toEqual(line(170, 0, 180, 1, 170, 2));
    expect(geo.splitAtAntimeridian(line(180, 0, -170, 0))).toEqual(line(-180, 0, -170, 0));
    expect(geo.splitAtAntimeridian(line(170, 0, 180, 0, -180, 0, -170, 0)).coordinates).toEqual([
      pairs([170, 0, 180, 0]),
      pairs([-180, 0, -170, 0]),
    ]);
  });

  test("a cut keeps a line's length, and a second cut changes nothing", () => {
    fc.assert(
      fc.property(fc.array(place, { minLength: 2, maxLength: 3 }), (coordinates) => {
        const cut = geo.splitAtAntimeridian({ type: "LineString", coordinates });
        const whole = geo.unwrapAntimeridian({ type: "LineString", coordinates });
        fc.pre(whole.coordinates.every(([lon]) => Math.abs(lon) <= 360));
        expect(isOnMap(cut)).toBe(true);
        expect(geo.geodesicLength(cut)).toBeCloseTo(geo.geodesicLength(whole), 2);
        expect(geo.splitAtAntimeridian(cut)).toEqual(cut);
      }),
    );
  });

  test("a polygon keeps its holes, vertices and altitudes", () => {
    const rings = [box(170.1, 0, -170.1, 10), box(-175, 2, -172, 4), box(178, 6, -178, 8)];
    const zone = polygon(...rings.map((path) => path.map((position) => [...position, 50])));
    const cut = geo.splitAtAntimeridian(zone);
    expect([cut.coordinates.length, geo.isValid(cut)]).toEqual([2, true]);
    expect(geo.area(cut)).toBeCloseTo(198 - 6 - 8, 9);
    expect(cut.coordinates.flat(2)).toEqual(expect.arrayContaining(zone.coordinates.flat()));
    expect(cut.coordinates.flat(2).every((position) => position[2] === 50)).toBe(true);
    expect(geo.rewind(cut)).toEqual(cut);
    expect(geo.unwrapAntimeridian(zone).coordinates[1][0]).toEqual([185, 2, 50]);
  });

  test.each([80, -80])("a ring at latitude %d holds its pole, in either direction", (lat) => {
    const round = (y) => ring(10, y, 130, y, -110, y);
    for (const outline of [round(lat), round(lat).reverse()]) {
      const cap = geo.splitAtAntimeridian(polygon(outline));
      expect([cap.type, geo.area(cap), geo.contains(cap, at([10, lat * 1.1]))]).toEqual(["Polygon", 3600, true]);
      expect(geo.splitAtAntimeridian(cap)).toEqual(cap);
      expect(geo.area(geo.splitAtAntimeridian(polygon(outline, round(lat + Math.sign(lat)))))).toBe(360);
    }
  });

  test("bands and caps that are cut already stay", () => {
    for (const shape of [polygon(box(-180, -10, 180, 10)), geo.circle(at([30, 89]), 500_000)]) {
      expect(geo.splitAtAntimeridian(shape)).toEqual(shape);
      expect(geo.unwrapAntimeridian(shape)).toEqual(shape);
    }
  });
});

describe("regularPolygon and rotate", () => {
  test("corners are at the radius, the first on the heading", () => {
    const [corners] = geo.regularPolygon(at([10, 53]), 500, 6, 30).coordinates;
    expect(corners).toHaveLength(7);
    for (const corner of corners) expect(way([10, 53], corner).s12).toBeCloseTo(500, 6);
    expect(way([10, 53], corners[0]).azi1).toBeCloseTo(30, 6);
  });

  test("the area is GeographicLib's anywhere on Earth", () => {
    const radius = fc.constantFrom(100, 300_000, 9_000_000);
    const centre = fc.oneof(place, fc.tuple(fc.constantFrom(-180, 0, 180), fc.constantFrom(-90, -89, 0, 90)));
    fc.assert(
      fc.property(centre, radius, fc.integer({ min: 3, max: 9 }), ([lon, lat], metres, sides) => {
        const expected = earth.Polygon(false);
        for (let side = 0; side < sides; side++) {
          const { lat2, lon2 } = earth.Direct(lat, lon, (-360 * side) / sides, metres);
          expected.AddPoint(lat2, lon2);
        }
        const shape = geo.regularPolygon(at([lon, lat]), metres, sides);
        expect([isOnMap(shape), geo.isValid(shape)]).toEqual([true, true]);
        expect(Math.abs(geo.geodesicArea(shape) / expected.Compute(false, true).area - 1)).toBeLessThan(0.02);
      }),
    );
  });

  test("union mends the seam of a cut shape that was turned", () => {
    for (const centre of [
      [180, 0],
      [0, 89],
    ]) {
      const circle = geo.circle(at(centre), 500_000);
      const mended = geo.union(geo.rotate(circle, 60, at([170, 0])));
      expect([mended.type, mended.coordinates.length, geo.isValid(mended)]).toEqual(["Polygon", 1, true]);
    }
  });

  test("rotation is clockwise, keeps distances and cuts at the antimeridian", () => {
    const turned = geo.rotate(at([10, 54]), 90, at([10, 53])).coordinates;
    expect(way([10, 53], turned).azi1).toBeCloseTo(90, 9);
    expect(way([10, 53], turned).s12).toBeCloseTo(way([10, 53], [10, 54]).s12, 6);
    expect(geo.rotate(polygon(box(179.8, 0, 179.9, 1)), 90, at([179.8, 0])).type).toBe("MultiPolygon");
    expect(geo.length(geo.rotate(line(-100, 0, 100, 0), 0, at([0, 0])))).toBeCloseTo(200, 6);
  });
});

test.each([
  ["densify", 50_000],
  ["resample", 5],
  ["geodesicPath"],
  ["splitAtAntimeridian"],
  ["unwrapAntimeridian"],
  ["rotate", 10, at([0, 0])],
])("%s keeps features, drops a stale box and changes no input", (name, ...rest) => {
  const road = { type: "Feature", id: 7, properties: { a: 1 }, bbox: [0, 0, 1, 1], geometry: line(0, 0, 1, 1) };
  const input = { type: "FeatureCollection", features: [road, { type: "Feature", properties: {}, geometry: null }] };
  const before = structuredClone(input);
  const { features } = geo[name](input, ...rest);
  expect(features).toEqual([{ ...road, bbox: undefined, geometry: expect.anything() }, input.features[1]]);
  expect(geo[name](geo.prepare(road), ...rest)).toEqual(features[0].geometry);
  features[0].geometry.coordinates[0][0] = 99;
  expect(input).toEqual(before);
});

test.each([
  [() => geo.heading(at([180, 1]), at([-180, 1])), "no heading"],
  [() => geo.mercatorHeading(at([0, 90]), at([0, 0])), "pole"],
  [() => geo.destination(at([0, 91]), 0, 1), "argument 1: a latitude"],
  [() => geo.destination(at([0, 0]), NaN, 1), "the heading"],
  [() => geo.interpolate(at([0, 0]), at([1, 0]), 2), "fraction"],
  [() => geo.closestPoint(line(), at([0, 0])), "no point, line or boundary"],
  [() => geo.pointAlong(at([0, 0]), 1), "no line or ring"],
  [() => geo.pointAlong(line(0, 0, 1, 0), -1), "negative"],
  [() => geo.pointsAlong(line(0, 0, 1, 0), 1e9), "from 2 to 200000"],
  [() => geo.densify(line(0, 0, 1, 0), 1e-9), "more than 200000 new vertices"],
  [() => geo.resample(polygon(box(0, 0, 1, 1)), 3), "for a ring"],
  [() => geo.geodesicPath(line(0, 0, 1, 0), 0), "tolerance"],
  [() => geo.regularPolygon(at([0, 0]), 1, 2), "sides"],
  [() => geo.splitAtAntimeridian(polygon(ring(0, 1, 120, 1, -120, 1, 0, 2, 120, 2, -120, 2))), "more than once"],
])("bad input is refused: %#", (call, message) => {
  expect(call).toThrow(geo.GeometryError);
  expect(call).toThrow(message);
});
