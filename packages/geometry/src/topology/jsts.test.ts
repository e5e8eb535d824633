import { expect, test } from "vitest";
import { GeometryError, prepare } from "../index.ts";
import { fromJsts, relate } from "./jsts.ts";

const SHELL = "[[0,0],[9,0],[9,9],[0,0]]";
const HOLE = "[[5,1],[8,1],[8,4],[5,1]]";
const geometry = (type, coordinates) => ({ type, coordinates: JSON.parse(coordinates) });

test.each([
  geometry("Point", "[0,0]"),
  geometry("MultiPoint", SHELL),
  geometry("LineString", SHELL),
  geometry("MultiLineString", `[${SHELL},${HOLE}]`),
  geometry("Polygon", `[${SHELL},${HOLE}]`),
  geometry("MultiPolygon", `[[${SHELL}],[]]`),
  ...["MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon"].map((type) => geometry(type, "[]")),
  { type: "GeometryCollection", geometries: [geometry("Point", "[1,2]"), geometry("Polygon", "[]")] },
])("a $type comes back from jsts as it went in (%#)", (geoJson) => {
  expect(fromJsts(prepare(geoJson).jsts)).toEqual(geoJson);
});

test("an empty Point of jsts comes back as an empty collection", () => {
  const empty = prepare(geometry("Point", "[0,0]")).jsts.getFactory().createPoint();
  expect(fromJsts(empty)).toEqual({ type: "GeometryCollection", geometries: [] });
});

test("a failure of jsts names no position", () => {
  const overlapping = prepare(geometry("MultiPolygon", `[[${SHELL}],[[[4,0],[13,0],[13,9],[4,0]]]]`)).jsts;
  expect(() => relate(overlapping, overlapping)).toThrow(
    new GeometryError("the topology cannot be computed: look for rings that cross or nearly coincide"),
  );
});
