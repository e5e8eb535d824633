import fc from "fast-check";
import { expect, test } from "vitest";
import { featuresAt, intersects, prepareFeatures } from "../index.ts";

const triangle = ([x, y, size]) => [
  [
    [x, y],
    [x + size, y],
    [x, y + size],
    [x, y],
  ],
];
const point = (coordinates) => ({ type: "Point", coordinates });

test("the index finds what asking each feature finds, in the same order", () => {
  const corner = fc.tuple(fc.nat(40), fc.nat(40), fc.integer({ min: 1, max: 12 }));
  const geometry = fc.oneof(
    corner.map((one) => ({ type: "Polygon", coordinates: triangle(one) })),
    fc.tuple(corner, corner).map((two) => ({ type: "MultiPolygon", coordinates: two.map(triangle) })),
    fc.constant(null),
  );
  const places = fc.array(fc.tuple(fc.nat(100), fc.nat(100)), { minLength: 30, maxLength: 30 });
  fc.assert(
    fc.property(fc.array(geometry, { maxLength: 300, size: "max" }), places, (geometries, doubled) => {
      const features = geometries.map((each, id) => ({ type: "Feature", id, geometry: each, properties: {} }));
      const set = prepareFeatures({ type: "FeatureCollection", features });
      for (const place of doubled.map(([x, y]) => point([x / 2, y / 2]))) {
        const expected = features.filter((feature) => feature.geometry && intersects(feature, place));
        expect(featuresAt(set, place).map(({ id }) => id)).toEqual(expected.map(({ id }) => id));
      }
    }),
    { numRuns: 25 },
  );
});

test.each([1, 0.1, 5e-324, 1e-300, 1e100])("rings asked often answer as a scan does, at a scale of %d", (scale) => {
  const ring = fc.array(fc.tuple(fc.nat(16), fc.nat(16)), { minLength: 3, maxLength: 7 });
  const scaled = (position) => position.map((value) => value * scale);
  // Every corner, side and middle of a cell, twice: first the cell learns its side, then it answers.
  const places = Array.from({ length: 2 * 33 * 33 }, (_, at) =>
    point(scaled([(at % 33) / 2, (Math.floor(at / 33) % 33) / 2])),
  );
  fc.assert(
    fc.property(fc.array(ring, { minLength: 1, maxLength: 3 }), (rings) => {
      const features = rings.map((open, id) => {
        const geometry = { type: "Polygon", coordinates: [[...open, open[0]].map(scaled)] };
        return { type: "Feature", id, geometry, properties: {} };
      });
      const set = prepareFeatures({ type: "FeatureCollection", features });
      const indexed = places.map((place) => featuresAt(set, place).map(({ id }) => id));
      const scanned = places.map((place) => features.filter((each) => intersects(each, place)).map(({ id }) => id));
      expect(indexed.join(";")).toBe(scanned.join(";"));
    }),
    { numRuns: 15 },
  );
});

test("a place that is no Point is an error, not an empty answer", () => {
  const zone = { type: "Polygon", coordinates: triangle([0, 0, 9]) };
  expect(featuresAt(zone, point([1, 1]))).toEqual([{ type: "Feature", geometry: zone, properties: {} }]);
  expect(() => featuresAt(zone, zone)).toThrow("argument 2: expected a Point");
  expect(() => featuresAt(zone, point([]))).toThrow("argument 2: the Point has no coordinates");
});

test("holes, lines and points are found like small polygons", () => {
  const geometries = [
    { type: "Polygon", coordinates: [...triangle([0, 0, 9]), ...triangle([1, 1, 3])] },
    { type: "LineString", coordinates: triangle([0, 0, 9])[0] },
    point([2, 2]),
  ];
  const features = geometries.map((geometry, id) => ({ type: "Feature", id, geometry, properties: {} }));
  const idsAt = (...place) => featuresAt({ type: "FeatureCollection", features }, point(place)).map(({ id }) => id);
  expect([idsAt(2, 2), idsAt(0, 4), idsAt(6, 1), idsAt(8, 8)]).toEqual([[2], [0, 1], [0], []]);
});
