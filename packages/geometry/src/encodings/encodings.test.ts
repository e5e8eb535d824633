import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as geo from "../public.ts";

const wkt = geo.wktToGeoJSON;
const svg = (text, options?) => geo.toWkt(geo.fromSvgPath(text, options));
const LATLON = { format: "latlon" };

describe("vertices", () => {
  test.each([
    ["[[20, 30]]", "Point", "POINT (30 20)"],
    ["[[20, 30], [20.5, 29.5]]", "LineString", "LINESTRING (30 20, 29.5 20.5)"],
    ["[[20, 30], [20.5, 29.5], [21, 30.5]]", "Polygon", "POLYGON ((30 20, 29.5 20.5, 30.5 21, 30 20))"],
  ])("%s, latitude first, is a %s and back", (list, type, expected) => {
    expect(geo.fromVertices(JSON.parse(list), type, LATLON)).toEqual(wkt(expected));
    expect(geo.vertices(wkt(expected), { ...LATLON, closing: false })).toEqual(JSON.parse(list));
  });

  test("takes a bare position, objects and holes", () => {
    expect(geo.fromVertices([20, 30], "Point", LATLON)).toEqual(geo.point(30, 20));
    const objects = JSON.parse('[{"x":0,"y":10},{"x":1,"y":20},{"x":2,"y":30}]');
    expect(geo.vertices(geo.fromVertices(objects, "LineString"), { format: "xy" })).toEqual(objects);
    const rings = JSON.parse("[[[0,0],[9,0],[0,9]], [[1,1],[1,3],[3,1]]]");
    expect(geo.area(geo.fromVertices(rings, "Polygon"))).toBe(38.5);
  });
});

describe("polylines", () => {
  test("the format's published example", () => {
    const route = wkt("LINESTRING (-120.2 38.5, -120.95 40.7, -126.453 43.252)");
    expect(geo.encodePolyline(route)).toBe("_p~iF~ps|U_ulLnnqC_mqNvxq`@");
    expect(geo.decodePolyline("\uFEFF_p~iF~ps|U_ulLnnqC_mqNvxq`@\r\n")).toEqual(route);
  });

  test("come back at every precision", () => {
    const degrees = (most) => fc.double({ min: -most, max: most, noNaN: true });
    const positions = fc.array(fc.tuple(degrees(180), degrees(90)), { minLength: 2 });
    fc.assert(
      fc.property(positions, fc.nat(10), (coordinates, precision) => {
        const line = { type: "LineString", coordinates };
        const back = geo.decodePolyline(geo.encodePolyline(line, precision), precision);
        expect(geo.equalsWithin(line, back, 0.71 * 10 ** -precision)).toBe(true);
      }),
    );
  });
});

describe("SVG", () => {
  test.each([
    ["M0 0 h10 h10 v10 v10", "LINESTRING (0 0, 10 0, 20 0, 20 10, 20 20)"],
    ["0 10 1 20", "LINESTRING (0 10, 1 20)"],
    ["M0 0 100 200z", "LINESTRING (0 0, 100 200, 0 0)"],
    ["\uFEFF m1,1\r\n.5.5-1e0-1", "LINESTRING (1 1, 1.5 1.5, 0.5 0.5)"],
    ["M1 1H5V5zl-1 0", "GEOMETRYCOLLECTION (POLYGON ((1 1, 5 1, 5 5, 1 1)), LINESTRING (1 1, 0 1))"],
    ["M0 0A0 5 0 0 0 4 4", "LINESTRING (0 0, 4 4)"],
  ])("reads %j", (text, expected) => expect(svg(text)).toBe(expected));

  test("rooms, a courtyard and a point list", () => {
    expect(geo.area(geo.fromSvgPath("M0 0h10v10H0z M2 2h2v2H2z M20 0h5v5h-5z"))).toBe(121);
    expect(svg("0,0 9,0 0,9", { closed: true })).toBe("POLYGON ((0 0, 9 0, 0 9, 0 0))");
    expect(geo.vertices(geo.fromSvgPath("m0 0 .1 0 .2 1 -.3 -1z"))).toHaveLength(4);
  });

  test.each([
    ["M-5 0a5 5 0 1010 0a5 5 0 10-10 0z", 25 * Math.PI, [-5, -5, 5, 5]],
    ["M0 0A1 1 0 0 1 10 0z", 12.5 * Math.PI, [0, -5, 10, 0]],
    ["M0 0H5A5 5 0 0 1 0 5z", 6.25 * Math.PI, [0, 0, 5, 5]],
    ["M0 0H5A5 5 0 1 0 0 5z", 18.75 * Math.PI, [-5, -5, 5, 5]],
    ["M0 0V6A6 2 90 0 1-2 0z", 3 * Math.PI, [-2, 0, 0, 6]],
    ["M0 0q3 6 6 0t6 0z", 24, [0, -3, 12, 3]],
    ["M0 0c0 4 5 4 5 0s5-4 5 0z", 24, [0, -3, 10, 3]],
  ])("draws the curves of %s", (text, area, box) => {
    const shape = geo.fromSvgPath(text, { tolerance: 1e-4 });
    expect(geo.area(shape)).toBeCloseTo(area, 2);
    expect(geo.bbox(shape)).toEqual(box.map((side) => expect.closeTo(side, 3)));
  });

  test("what it writes comes back, compact or not", () => {
    const tenth = fc.integer({ min: -30, max: 30 }).map((value) => value / 10);
    const path = fc.uniqueArray(fc.tuple(tenth, tenth), { minLength: 2, selector: String });
    fc.assert(
      fc.property(fc.array(path, { minLength: 1 }), fc.boolean(), (coordinates, compact) => {
        const lines = { type: "MultiLineString", coordinates };
        expect(geo.equalsWithin(lines, geo.fromSvgPath(geo.toSvgPath(lines, { compact })), 1e-9)).toBe(true);
      }),
    );
  });

  test("writes holes, points and point lists", () => {
    const holed = wkt("POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 3 1, 1 3, 1 1))");
    expect(geo.toSvgPath(holed, { compact: true })).toBe("m0 0h9l-9 9zm1 1v2l2-2z");
    expect(svg(geo.toSvgPath(wkt("MULTIPOINT (1 2, 3 4)")))).toBe(geo.toWkt(wkt("MULTIPOINT (1 2, 3 4)")));
    expect(geo.toSvgPath(geo.boxToPolygon([0, 0, 1.26, 2]), { format: "points", decimals: 1 })).toBe(
      "0,0 1.3,0 1.3,2 0,2",
    );
  });
});

test.each([
  [() => geo.fromVertices([[120, 30]], "Point", LATLON), "a latitude is past"],
  [() => geo.fromVertices([{ x: 1, y: "2" }], "MultiPoint"), "vertex 0 must be"],
  [() => geo.fromVertices([[1, 2]], "LineString"), "a line needs at least 2"],
  [() => geo.decodePolyline("_p~iF~ps|"), "ends in the middle"],
  [() => geo.decodePolyline("_p~iF ps|U"), "character 6"],
  [() => geo.decodePolyline("~".repeat(99)), "too long"],
  [() => geo.decodePolyline(geo.encodePolyline(geo.point(13, 52), 6)), "is the precision higher"],
  [() => svg("M0 0 L5"), "character 8 of the path: expected a finite number"],
  [() => svg("L0 0 1 1"), "starts with M"],
  [() => svg("M0 0h1v1z 4"), "expected a command"],
  [() => svg("M0 0a1 1 0 2 0 1 1"), "flag"],
  [() => svg(""), "draws nothing"],
  [() => svg("M0 0a9 9 0 1 0 1 1", { tolerance: 1e-300 }), "more than 200000 vertices"],
  [() => geo.toSvgPath([[1, 2]]), "curve 0"],
])("refuses bad input %#", (call, message) => {
  expect(call).toThrow(geo.GeometryError);
  expect(call).toThrow(message);
});
