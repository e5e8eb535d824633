import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import {
  decodePolyline,
  encodePolyline,
  type FromSvgOptions,
  fromSvgPath,
  fromVertices,
  type ToSvgOptions,
  toSvgPath,
  type Vertex,
  vertices,
  type VerticesOptions,
  type VerticesType,
} from "@geosapl/geometry";
import { geometry } from "./geometry-parameter.ts";
import { optionsOf, plain, wholeGeometry } from "./plain-parameter.ts";
import { SQUARE } from "./planar-examples.ts";

const precision = param.optional(param.integer("precision", "Decimals, from 0 to 10; 5 by default."));

export const encodings: readonly FunctionDefinition[] = [
  defineFunction({
    name: "vertices",
    description: "All positions in one flat array, in the order of the input.",
    parameters: [
      wholeGeometry,
      optionsOf<VerticesOptions>(
        '`format` is `"lonlat"` (default), `"latlon"` or `"xy"`. `"closing": false` leaves out the end of each ring.',
      ),
    ],
    examples: [
      { expression: 'geo.vertices(geo.point(30, 20), {"format": "latlon"})', result: [[20, 30]] },
      { expression: 'geo.vertices(geo.point(30, 20), {"format": "xy"})', result: [{ x: 30, y: 20 }] },
    ],
    run: (value, options) => vertices(value, options),
  }),
  defineFunction({
    name: "fromVertices",
    description: "A geometry from its vertices. It closes rings.",
    parameters: [
      plain<Vertex[]>("vertices", "array", "Arrays of numbers or `{x, y}`; lists of those for several lines or rings."),
      plain<VerticesType>("type", "text", "Point, MultiPoint, LineString, MultiLineString or Polygon."),
      optionsOf<Pick<VerticesOptions, "format">>('`{"format": "latlon"}` reads arrays latitude first.'),
    ],
    examples: [
      {
        expression:
          'geo.toWkt(geo.fromVertices([[20, 30], [20.5, 29.5], [21, 30.5]], "Polygon", {"format": "latlon"}))',
        result: "POLYGON ((30 20, 29.5 20.5, 30.5 21, 30 20))",
      },
    ],
    run: fromVertices,
  }),
  defineFunction({
    name: "encodePolyline",
    description: "Writes an encoded polyline, the format of most routing services. It has no altitudes.",
    parameters: [geometry("line", "One line, ring or list of points."), precision],
    examples: [{ expression: "geo.encodePolyline(geo.point(-120.2, 38.5))", result: "_p~iF~ps|U" }],
    run: encodePolyline,
  }),
  defineFunction({
    name: "decodePolyline",
    description: "Reads an encoded polyline as a LineString, or as a Point if it holds one position.",
    parameters: [param.text("polyline", "The encoded text."), precision],
    examples: [
      {
        expression: 'geo.toWkt(geo.decodePolyline("_p~iF~ps|U_ulLnnqC"))',
        result: "LINESTRING (-120.2 38.5, -120.95 40.7)",
      },
    ],
    run: decodePolyline,
  }),
  defineFunction({
    name: "toSvgPath",
    description: "Writes the `d` of an SVG path, with the coordinates as they are.",
    parameters: [
      { ...wholeGeometry, description: "A geometry, or the curves of `geo.fitBezier`." },
      optionsOf<ToSvgOptions>(
        '`decimals` rounds, `compact` writes short relative commands, and `"format": "points"` a point list.',
      ),
    ],
    examples: [
      { expression: `geo.toSvgPath(${SQUARE})`, result: "M0 0 L10 0 L10 10 L0 10 Z" },
      { expression: `geo.toSvgPath(${SQUARE}, {"compact": true})`, result: "m0 0h10v10h-10z" },
    ],
    run: toSvgPath,
  }),
  defineFunction({
    name: "fromSvgPath",
    description:
      "Reads an SVG path or point list, with curves and arcs as straight edges. " +
      "Closed subpaths make an area by the even-odd rule, and open ones are lines.",
    parameters: [
      param.text("path", "The `d` or `points` attribute."),
      optionsOf<FromSvgOptions>(
        "`tolerance` is how far an edge may stray from a curve. `closed` closes every subpath.",
      ),
    ],
    examples: [
      { expression: 'geo.area(geo.fromSvgPath("M0 0 h10 v10 h-10 z m2 2 h2 v2 h-2 z"))', result: 96 },
      { expression: 'geo.toWkt(geo.fromSvgPath("0,10 1,20"))', result: "LINESTRING (0 10, 1 20)" },
    ],
    run: fromSvgPath,
  }),
];
