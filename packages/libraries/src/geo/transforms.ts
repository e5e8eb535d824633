import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import {
  applyAffine,
  fitAffine,
  fromPixels,
  type PixelOptions,
  toPixels,
  reproject,
  type Vertex,
} from "@geosapl/geometry";
import { optionsOf, plain, wholeGeometry } from "./plain-parameter.ts";

const zoom = param.number("zoom", "From 0 to 30, with fractions.");
const tiles = optionsOf<PixelOptions>("`tileSize` is the width of the world at zoom 0; 256 by default.");

export const transforms: readonly FunctionDefinition[] = [
  defineFunction({
    name: "reproject",
    description: "Converts each vertex to another coordinate system. x is always the easting or the longitude.",
    parameters: [
      wholeGeometry,
      param.text("from", 'Its system, such as "EPSG:4326" for longitude and latitude.'),
      param.text("to", 'The system wanted, such as "EPSG:3857" for Web Mercator.'),
    ],
    examples: [
      {
        expression: 'geo.reproject(geo.point(9, 0), "EPSG:4326", "EPSG:32632").coordinates',
        result: [500000, 0],
        tolerance: 0.001,
      },
    ],
    run: reproject,
  }),
  defineFunction({
    name: "toPixels",
    description: "Web Mercator pixels from the top left corner of the world, not rounded. A pole is an error.",
    parameters: [wholeGeometry, zoom, tiles],
    examples: [{ expression: "geo.toPixels(geo.point(90, 0), 1).coordinates", result: [384, 256] }],
    run: toPixels,
  }),
  defineFunction({
    name: "fromPixels",
    description: "Longitude and latitude from Web Mercator pixels.",
    parameters: [wholeGeometry, zoom, tiles],
    examples: [
      { expression: 'geo.fromPixels({"type": "Point", "coordinates": [384, 256]}, 1).coordinates', result: [90, 0] },
    ],
    run: fromPixels,
  }),
  defineFunction({
    name: "fitAffine",
    description:
      "The affine transform that takes control points nearest to their targets, as `{matrix, inverse, maxError}`. " +
      "`maxError` is the farthest miss, in the units of the targets.",
    parameters: [
      plain<Vertex[]>("sources", "array", "At least 3 positions that are not on one line, such as on a floor plan."),
      plain<Vertex[]>("targets", "array", "Where each belongs."),
    ],
    examples: [
      {
        expression: "geo.fitAffine([[0, 0], [3, 0], [0, 3]], [[10, 50], [16, 50], [10, 44]]).matrix",
        result: [2, 0, 0, -2, 10, 50],
        tolerance: 1e-9,
      },
    ],
    run: fitAffine,
  }),
  defineFunction({
    name: "applyAffine",
    description: "Moves each vertex by a matrix: x becomes ax + cy + e, and y becomes bx + dy + f.",
    parameters: [wholeGeometry, plain<number[]>("matrix", "array", "`[a, b, c, d, e, f]`, as in SVG.")],
    examples: [{ expression: "geo.applyAffine(geo.point(1, 2), [2, 0, 0, -2, 10, 50]).coordinates", result: [12, 46] }],
    run: applyAffine,
  }),
];
