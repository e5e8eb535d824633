import { describe, expect, test } from "vitest";
import {
  geodesicDistance,
  GeometryError,
  point,
  prepare,
  resample,
  simplify,
  simplifyIndices,
  within,
} from "../public.ts";

const pairs = (text) => text.split(",").map((pair) => pair.trim().split(" ").map(Number));
const line = (coordinates) => ({
  type: "LineString",
  coordinates: typeof coordinates === "string" ? pairs(coordinates) : coordinates,
});
const polygon = (...rings) => ({ type: "Polygon", coordinates: rings.map(pairs) });
const WALK = line("0 0, 5 4, 11 5.5, 17.3 3.2, 27.8 0.1");
const PEAK = line("5 2, 3 8, 6 20, 7 25, 10 10");
const BAY = polygon("0 0, 10 0, 10 10, 5 11, 0 10, 0 0", "4.8 10.2, 5 10.6, 5.2 10.2, 4.8 10.2");

describe("methods", () => {
  test("Douglas-Peucker", () => {
    expect(simplify(WALK, 1)).toEqual(line("0 0, 5 4, 11 5.5, 27.8 0.1"));
    expect(simplifyIndices(WALK, 1)).toEqual([0, 1, 2, 4]);
    expect(simplifyIndices(line("1 0, 2 1, 3 1, 4 1, 5 0"), 1)).toEqual([0, 4]);
    expect(simplifyIndices(line("0 0, 9 0, 5 0"), 1)).toEqual([0, 1, 2]);
  });

  test("Visvalingam", () => {
    expect(simplify(PEAK, 30, { method: "visvalingam" })).toEqual(line("5 2, 7 25, 10 10"));
    expect(simplifyIndices(PEAK, 30, { method: "visvalingam", preserveTopology: true })).toEqual([0, 3, 4]);
    expect(simplifyIndices(PEAK, { method: "visvalingam", maxVertices: 4 })).toEqual([0, 1, 3, 4]);
  });

  test("radial", () => {
    expect(simplifyIndices(line("0 0, 1 0, 2 0, 3 0, 4 0, 5 0"), 1.5, { method: "radial" })).toEqual([0, 2, 4, 5]);
  });

  test("corridor looks past a point that cannot end an edge", () => {
    expect(simplifyIndices(line("0 3, 1 4, 2 5, 5 0"), 0.5, { method: "corridor" })).toEqual([0, 2, 3]);
    expect(simplifyIndices(line("0 0, 1 0.9, 2 -0.9, 3 0, 4 9"), 1, { method: "corridor" })).toEqual([0, 3, 4]);
  });
});

describe("metres", () => {
  test.each([
    ["at the equator", "0 0, 0.01 0.001, 0.02 0"],
    ["in the far north", "10 80, 10.005 80.01, 10 80.02"],
    ["across the antimeridian", "179.9 -60, 180.01 -59.9505, 180.1 -59.9"],
    ["on an edge over many latitudes", "0 -40, 0.002 0, 0 75"],
    ["at the pole", "0 89.999, 5 90, 10 89.999"],
  ])("agree with the geodesic distance %s", (_, text) => {
    const [a, b, c] = pairs(text);
    const metres = geodesicDistance(point(b[0], b[1]), line([a, c]));
    expect(simplifyIndices(line(text), metres * 1.002, { unit: "metres" })).toEqual([0, 2]);
    expect(simplifyIndices(line(text), metres * 0.999, { unit: "metres" })).toEqual([0, 1, 2]);
  });

  test.each([
    ["the chord is nearer the equator than the vertex", "10 70, 10.5 70.3, 11.5 70.4"],
    ["an edge strays farther than its ends", "0 0, 1 80, 0 81"],
  ])("bound the whole line where %s", (_, text) => {
    const [a, b, c] = pairs(text);
    const onLine = resample(line([a, b]), 50).coordinates;
    const metres = Math.max(...onLine.map(([x, y]) => geodesicDistance(point(x, y), line([a, c]))));
    expect(simplifyIndices(line(text), metres * 0.99999, { unit: "metres" })).toEqual([0, 1, 2]);
  });

  test.each([
    ["radial", 558, 557],
    ["visvalingam", 31_100, 31_000],
  ])("apply to %s", (method, above, below) => {
    const corner = line("0 60, 0.01 60, 0.01 60.001");
    expect(simplifyIndices(corner, above + 1, { method, unit: "metres" })).toEqual([0, 2]);
    expect(simplifyIndices(corner, below, { method, unit: "metres" })).toEqual([0, 1, 2]);
  });
});

describe("in place of a tolerance", () => {
  test("maxVertices keeps the weightiest, over the whole input", () => {
    expect(simplifyIndices(WALK, { maxVertices: 3 })).toEqual([0, 2, 4]);
    expect(simplifyIndices(WALK, null, { maxVertices: 150 })).toEqual([0, 1, 2, 3, 4]);
    const lines = { type: "MultiLineString", coordinates: [pairs("0 0, 1 1, 2 0"), [], pairs("0 5, 1 9, 2 5")] };
    expect(simplifyIndices(lines, { maxVertices: 5 })).toEqual([[0, 2], [], [0, 1, 2]]);
  });

  test("quality 1 drops only what is collinear", () => {
    expect(simplify(line("0 0, 10 0, 20 0, 20 10, 20 20"), { quality: 1 })).toEqual(line("0 0, 20 0, 20 20"));
  });

  test.each(["douglas-peucker", "visvalingam", "radial", "corridor"])("quality is relative, for %s", (method) => {
    const wave = (scale) => line(Array.from({ length: 999 }, (_, x) => [x * scale, 200 * Math.sin(x / 50) * scale]));
    const kept = (scale, quality) => simplifyIndices(wave(scale), { quality, method });
    expect(kept(2 ** -30, 0.5)).toEqual(kept(1, 0.5));
    expect(kept(1, 0.1).length).toBeLessThan(kept(1, 0.8).length);
  });
});

describe("topology", () => {
  test("a hole is not left outside, unless asked", () => {
    expect(simplify(BAY, 2)).toEqual(BAY);
    expect(simplifyIndices(BAY, 2, { preserveTopology: false })[0]).toEqual([0, 1, 2, 4, 5]);
  });

  test("lines may come to cross, unless asked", () => {
    const lines = { type: "MultiLineString", coordinates: [pairs("0 0, 5 1, 10 0"), pairs("5 0.5, 5 -3")] };
    expect(simplifyIndices(lines, 2)[0]).toEqual([0, 2]);
    expect(simplifyIndices(lines, 2, { preserveTopology: true })[0]).toEqual([0, 1, 2]);
  });

  test("side applies to each polygon", () => {
    const zone = {
      type: "Feature",
      id: 1,
      properties: {},
      geometry: polygon("0 0, 5 0.1, 10 0, 10 10, 5 10.1, 0 10, 0 0"),
    };
    expect(within(simplify(zone, 1, { side: "inner" }), zone)).toBe(true);
    expect(within(zone, simplify(zone, 1, { side: "outer" }))).toBe(true);
    expect(simplify(zone, 1, { side: "outer" })).toMatchObject({ id: 1, geometry: { type: "Polygon" } });
  });
});

test("keeps ids, properties, points and further numbers, drops bbox, and changes nothing", () => {
  const collection = (track, extra) => ({
    type: "FeatureCollection",
    features: [
      { type: "Feature", id: 7, properties: { a: 1 }, geometry: line(track), ...extra },
      { type: "Feature", properties: null, geometry: null },
      {
        type: "Feature",
        properties: {},
        geometry: { type: "GeometryCollection", geometries: [point(1, 2), line([])] },
      },
    ],
  });
  const make = () => collection("0 0 5 100, 1 0 6 200, 2 0 7 300", { bbox: [0, 0, 2, 0] });
  const input = make();
  const result = simplify(input, 1);
  expect(result).toEqual(collection("0 0 5 100, 2 0 7 300", {}));
  result.features[0].geometry.coordinates[0][0] = 9;
  expect(input).toEqual(make());
  expect(simplify(prepare(WALK), 1)).toEqual(simplify(WALK, 1));
});

test("200,000 points of a zigzag need no deep stack and no quadratic time", () => {
  const zigzag = line(Array.from({ length: 200_000 }, (_, x) => [x, (x % 2 ? 1 : -1) * (2 + x / 1e5)]));
  expect(simplifyIndices(zigzag, 0.1)).toHaveLength(200_000);
});

test.each([
  [() => simplify(WALK, -1), "the tolerance must be a finite number"],
  [() => simplify(WALK, "1"), "the tolerance must be a finite number"],
  [() => simplify(WALK, undefined), "exactly one of"],
  [() => simplify(WALK, 1, { quality: 1 }), "exactly one of"],
  [() => simplify(WALK, { quality: 2 }), "from 0 to 1"],
  [() => simplify(WALK, { maxVertices: 2.5 }), "a whole number"],
  [() => simplify(BAY, { maxVertices: 7 }), "too low"],
  [() => simplify(WALK, 1, { units: "metres" }), 'unknown option "units"'],
  [() => simplify(WALK, 1, { unit: "meters" }), '"unit" must be one of "coordinates", "metres"'],
  [() => simplify(line("0 0, 0 91"), 1, { unit: "metres" }), "latitude"],
  [() => simplify(line("0 0, 0 1e200"), 1), "past ±1e+60"],
  [() => simplify(line("0 0"), 1), "a line needs at least 2"],
  [() => simplify(PEAK, 1, { method: "corridor" }), "at position 1"],
  [
    () => simplify({ type: "GeometryCollection", geometries: [WALK] }, 1, { side: "inner" }),
    'geometry 0: "side" is for',
  ],
  [() => simplify(BAY, 1, { side: "inner", method: "radial" }), "does not go with"],
  [() => simplify(BAY, { side: "inner", quality: 1 }), "needs a tolerance"],
  [() => simplifyIndices(BAY, 1, { side: "inner" }), "no indices"],
  [() => simplifyIndices(point(0, 0), 1), "expected lines or polygons"],
])("refuses bad input %#", (call, message) => {
  expect(call).toThrow(GeometryError);
  expect(call).toThrow(message);
});
