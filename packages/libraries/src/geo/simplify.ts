import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import { type GeometryInput, simplify, type SimplifyAmount, simplifyIndices } from "@geosapl/geometry";
import { plain } from "./plain-parameter.ts";

const LINE = '{"type": "LineString", "coordinates": [[0, 0], [1, 0.001], [2, 0], [2, 2]]}';
const CORNER = {
  type: "LineString",
  coordinates: [
    [0, 0],
    [2, 0],
    [2, 2],
  ],
};

const geometry = plain<GeometryInput>("geometry", "geometry", "What to simplify.");
const tolerance = plain<SimplifyAmount>(
  "tolerance",
  "number or object",
  'How far the result may stray; an area for "visvalingam". Or options that hold `maxVertices`, or a `quality` ' +
    "from 0 to 1.",
);
const options = param.optional(
  param.object(
    "options",
    '`method`: "douglas-peucker" (the default), "visvalingam", "radial" or "corridor". `unit`: "coordinates" (the ' +
      'default) or "metres". `preserveTopology`: on by default for polygons.',
  ),
);

export const simplification: readonly FunctionDefinition[] = [
  defineFunction({
    name: "simplify",
    description:
      "The geometry with fewer vertices. A valid polygon stays valid, and features keep their properties. With the " +
      'option `side`, a polygon ends up wholly inside the original ("inner") or wholly covers it ("outer").',
    parameters: [geometry, tolerance, options],
    examples: [
      { expression: `geo.simplify(${LINE}, 200, {"unit": "metres"})`, result: CORNER },
      { expression: `geo.simplify(${LINE}, {"maxVertices": 3})`, result: CORNER },
    ],
    run: simplify,
  }),
  defineFunction({
    name: "simplifyIndices",
    description:
      "The indices of the positions that `geo.simplify` keeps, nested as the coordinates are. " +
      "Points and collections are an error.",
    parameters: [geometry, tolerance, options],
    examples: [{ expression: `geo.simplifyIndices(${LINE}, 0.01)`, result: [0, 2, 3] }],
    run: simplifyIndices,
  }),
];
