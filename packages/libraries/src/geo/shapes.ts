import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import {
  bbox,
  boxToPolygon,
  cardinalSpline,
  clipToBox,
  closeRings,
  dropRepeated,
  envelope,
  equalsWithin,
  fitBezier,
  holes,
  rewind,
  type SplineOptions,
  type ToleranceOptions,
} from "@geosapl/geometry";
import { geometry } from "./geometry-parameter.ts";
import { optionsOf, plain, wholeGeometry } from "./plain-parameter.ts";
import { LEAVING, SQUARE } from "./planar-examples.ts";

const line = (positions: string): string => `{"type": "LineString", "coordinates": ${positions}}`;
const polygon = (rings: string): string => `{"type": "Polygon", "coordinates": ${rings}}`;
const TRIANGLE = "[[0, 0], [9, 0], [0, 9], [0, 0]]";

const box = plain<number[]>("box", "array", "`[west, south, east, north]`. West above east crosses the antimeridian.");
const tolerance = param.number("tolerance", "A distance in the units of the coordinates.");
const unit = optionsOf<ToleranceOptions>('`{"unit": "metres"}` takes the tolerance in metres.');

export const shapes: readonly FunctionDefinition[] = [
  defineFunction({
    name: "bbox",
    description: "The least box round a geometry, as `[west, south, east, north]`. An empty geometry is an error.",
    parameters: [
      geometry("geometry", "A geometry."),
      optionsOf<{ wrap?: boolean }>('`{"wrap": true}` lets the box cross the antimeridian, if it is narrower so.'),
    ],
    examples: [
      { expression: `geo.bbox(${LEAVING})`, result: [5, 5, 15, 5] },
      {
        expression: 'geo.bbox({"type": "MultiPoint", "coordinates": [[179, 0], [-179, 1]]}, {"wrap": true})',
        result: [179, 0, -179, 1],
      },
    ],
    run: bbox,
  }),
  defineFunction({
    name: "envelope",
    description: "The least box round a geometry, as its least corner, width and height.",
    parameters: [geometry("geometry", "A geometry.")],
    examples: [{ expression: `geo.envelope(${LEAVING})`, result: { x: 5, y: 5, w: 10, h: 0 } }],
    run: envelope,
  }),
  defineFunction({
    name: "boxToPolygon",
    description: "A box as a Polygon, or as a MultiPolygon if it crosses the antimeridian. It must have an area.",
    parameters: [box],
    examples: [{ expression: `geo.boxToPolygon([0, 0, 10, 10]) == ${SQUARE}`, result: true }],
    run: boxToPolygon,
  }),
  defineFunction({
    name: "clipToBox",
    description: "What lies in a box. Polygons stay valid, and lines keep their direction.",
    parameters: [wholeGeometry, box],
    examples: [
      { expression: `geo.toWkt(geo.clipToBox(${LEAVING}, [0, 0, 10, 10]))`, result: "LINESTRING (5 5, 10 5)" },
    ],
    run: clipToBox,
  }),
  defineFunction({
    name: "dropRepeated",
    description:
      "Drops each vertex within the tolerance of the last one kept. A line keeps its ends. " +
      "A ring with fewer than 3 corners left is an error.",
    parameters: [wholeGeometry, param.optional(param.number("tolerance", "In coordinate units; 0 by default.")), unit],
    examples: [
      {
        expression: `geo.toWkt(geo.dropRepeated(${line("[[0, 0], [0, 0], [1, 1]]")}))`,
        result: "LINESTRING (0 0, 1 1)",
      },
    ],
    run: dropRepeated,
  }),
  defineFunction({
    name: "equalsWithin",
    description:
      "Whether both have the same parts in the same order, and each vertex lies within the tolerance of its " +
      "counterpart. A ring may start at any vertex and run either way. A repeated vertex counts.",
    parameters: [geometry("a", "A geometry."), geometry("b", "Another geometry."), tolerance, unit],
    examples: [
      {
        expression: `geo.equalsWithin(${polygon(`[${TRIANGLE}]`)}, ${polygon("[[[9, 0], [0, 9.01], [0, 0], [9, 0]]]")}, 0.1)`,
        result: true,
      },
      { expression: 'geo.equalsWithin(geo.point(0, 0), geo.point(0, 0.001), 100, {"unit": "metres"})', result: false },
    ],
    run: equalsWithin,
  }),
  defineFunction({
    name: "closeRings",
    description: "Repeats the first position at the end of each ring that lacks it.",
    parameters: [wholeGeometry],
    examples: [
      {
        expression: `geo.toWkt(geo.closeRings(${polygon("[[[0, 0], [9, 0], [0, 9]]]")}))`,
        result: "POLYGON ((0 0, 9 0, 0 9, 0 0))",
      },
    ],
    run: closeRings,
  }),
  defineFunction({
    name: "holes",
    description: "An array with a Polygon for each hole.",
    parameters: [wholeGeometry],
    examples: [
      {
        expression: `geo.area(geo.holes(${polygon(`[${TRIANGLE}, [[1, 1], [1, 3], [3, 1], [1, 1]]]`)})[0])`,
        result: 2,
      },
    ],
    run: holes,
  }),
  defineFunction({
    name: "rewind",
    description: "Turns shells counter-clockwise and holes clockwise, as RFC 7946 asks.",
    parameters: [wholeGeometry],
    examples: [
      {
        expression: `geo.toWkt(geo.rewind(${polygon("[[[0, 0], [0, 9], [9, 0], [0, 0]]]")}))`,
        result: "POLYGON ((0 0, 9 0, 0 9, 0 0))",
      },
    ],
    run: rewind,
  }),
  defineFunction({
    name: "cardinalSpline",
    description: "A smooth curve through the vertices of each line and ring, in the plane of the coordinates.",
    parameters: [
      wholeGeometry,
      optionsOf<SplineOptions>(
        "`tension` (0.5; 0 is straight), `nodes` added to each edge (15), and `closed` to lead a line back to its start.",
      ),
    ],
    examples: [
      {
        expression: `geo.cardinalSpline(${line("[[0, 0], [8, 8], [16, 0]]")}, {"nodes": 1}).coordinates[1]`,
        result: [3.5, 4.5],
      },
    ],
    run: cardinalSpline,
  }),
  defineFunction({
    name: "fitBezier",
    description:
      "Cubic Bézier curves that join smoothly and pass within the tolerance of each vertex. " +
      "Each is `[start, control, control, end]`, and `geo.toSvgPath` writes them.",
    parameters: [geometry("line", "One line or ring."), tolerance],
    examples: [
      { expression: `geo.toSvgPath(geo.fitBezier(${line("[[0, 0], [9, 0]]")}, 1))`, result: "M0 0 C3 0 6 0 9 0" },
    ],
    run: fitBezier,
  }),
];
