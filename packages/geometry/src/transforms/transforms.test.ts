import { describe, expect, test } from "vitest";
import * as geo from "../public.ts";

const wkt = geo.wktToGeoJSON;
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const corners = (text) => wkt(`LINESTRING (${text})`).coordinates;

describe("reproject", () => {
  test("to Web Mercator and back, with altitude, id and properties", () => {
    const feature = { type: "Feature", id: 1, properties: { a: 1 }, geometry: wkt("POINT Z (-122.27 45.65 7)") };
    const projected = geo.reproject(feature, "EPSG:4326", "EPSG:3857");
    const [x, y] = [(-122.27 * Math.PI) / 180, Math.atanh(Math.sin((45.65 * Math.PI) / 180))];
    const at = (coordinates) => ({ ...feature, geometry: { type: "Point", coordinates } });
    expect(projected).toEqual(at(near([6378137 * x, 6378137 * y, 7], 4)));
    expect(geo.reproject(projected, "EPSG:3857", "CRS84")).toEqual(at(near([-122.27, 45.65, 7], 9)));
  });

  test("a field on the antimeridian keeps its size and its hole", () => {
    const field = geo.fromSvgPath("M820000 100000h30000v10000h-30000z M840000 102000h5000v5000h-5000z");
    const result = geo.reproject(field, "EPSG:32660", "EPSG:4326");
    expect(geo.isValid(result)).toBe(true);
    expect(geo.geodesicArea(result) / geo.area(field)).toBeCloseTo(1, 2);
  });

  test("an edge that goes the long way round still does", () => {
    const band = geo.reproject(geo.boxToPolygon([-170, 0, 170, 10]), "EPSG:4326", "EPSG:3857");
    expect(geo.bbox(geo.reproject(band, "EPSG:3857", "EPSG:4326"))).toEqual(near([-170, 0, 170, 10], 8));
    const world = geo.reproject(geo.boxToPolygon([-180, -80, 180, 80]), "EPSG:4326", "EPSG:3857");
    expect(geo.bbox(geo.reproject(world, "EPSG:3857", "EPSG:4326"))).toEqual(near([-180, -80, 180, 80], 8));
  });
});

test("pixels", () => {
  expect(geo.toPixels(geo.point(-180, 85.0511287798066), 3).coordinates).toEqual(near([0, 0], 6));
  const berlin = geo.toPixels(geo.point(13.405, 52.52), 10);
  expect(berlin.coordinates.map((pixel) => Math.floor(pixel / 256))).toEqual([550, 335]);
  expect(geo.fromPixels(berlin, 9, { tileSize: 512 }).coordinates).toEqual(near([13.405, 52.52], 10));
});

describe("fitAffine", () => {
  const plan = corners("0 0, 800 0, 800 600, 0 600");
  const matrix = [6e-7, 2e-7, 3e-7, -4e-7, 13.4, 52.5];

  test("finds the place of a floor plan, and the way back", () => {
    const placed = geo.applyAffine({ type: "LineString", coordinates: plan }, matrix);
    const fit = geo.fitAffine(plan, placed.coordinates);
    expect(fit.matrix).toEqual(near(matrix, 12));
    expect(geo.applyAffine(placed, fit.inverse).coordinates).toEqual(plan.map((corner) => near(corner, 5)));
  });

  test("spreads one bad point over all four, and says by how much", () => {
    expect(geo.fitAffine(plan, corners("0 0, 800 0, 808 600, 0 600")).maxError).toBeCloseTo(2, 9);
  });
});

test.each([
  [() => geo.reproject(geo.point(0, 0), "EPSG:4326", "EPSG:99999"), "EPSG:99999 is unknown"],
  [() => geo.reproject(wkt("LINESTRING (170 0, 190 0)"), "EPSG:4326", "EPSG:3857"), "crosses the rim"],
  [() => geo.reproject(geo.boxToPolygon([-1e5, -1e5, 1e5, 1e5]), "EPSG:3031", "EPSG:4326"), "round a pole"],
  [() => geo.reproject(geo.point(0, 90), "EPSG:4326", "EPSG:3857"), "outside the area"],
  [() => geo.toPixels(geo.point(0, 90), 1), "a pole"],
  [() => geo.fromPixels({ type: "Point", coordinates: [9000, 0] }, 0), "off the map"],
  [() => geo.fitAffine(corners("0 0, 1 1, 2 2"), corners("0 0, 1 0, 0 1")), "the sources: they lie on one line"],
  [() => geo.fitAffine(corners("0 0, 1 0, 1 1, 0 1"), corners("0 0, 1 0, 0 1, 1 1")), "paired in the right order"],
  [() => geo.applyAffine(geo.point(0, 0), [1, 0, 0, 1]), "6 finite numbers"],
])("refuses bad input %#", (call, message) => {
  expect(call).toThrow(geo.GeometryError);
  expect(call).toThrow(message);
});
