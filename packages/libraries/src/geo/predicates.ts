import { defineFunction, type FunctionDefinition } from "@geosapl/engine";
import { contains, within } from "@geosapl/geometry";
import { geometry } from "./geometry-parameter.ts";

const SQUARE = '{"type": "Polygon", "coordinates": [[[0, 0], [10, 0], [10, 10], [0, 10], [0, 0]]]}';
const NEXT_SQUARE = '{"type": "Polygon", "coordinates": [[[10, 0], [20, 0], [20, 10], [10, 10], [10, 0]]]}';
const BOTH_SQUARES = `{"type": "GeometryCollection", "geometries": [${SQUARE}, ${NEXT_SQUARE}]}`;
const CENTRE = '{"type": "Point", "coordinates": [5, 5]}';
const ON_EDGE = '{"type": "Point", "coordinates": [10, 5]}';
const LEAVING = '{"type": "LineString", "coordinates": [[5, 5], [15, 5]]}';

const outer = geometry("outer", "The geometry that may hold the other, such as a fence.");
const inner = geometry("inner", "The geometry that may lie in the other, such as a position.");

export const predicates: readonly FunctionDefinition[] = [
  defineFunction({
    name: "contains",
    description:
      "True if no point of `inner` lies outside `outer`, and some point lies in its interior. " +
      "A point on a polygon's boundary is not contained; one on the edge between two zones of a collection is.",
    parameters: [outer, inner],
    examples: [
      { expression: `geo.contains(${SQUARE}, ${CENTRE})`, result: true },
      { expression: `geo.contains(${SQUARE}, ${ON_EDGE})`, result: false },
      { expression: `geo.contains(${BOTH_SQUARES}, ${ON_EDGE})`, result: true },
    ],
    run: contains,
  }),
  defineFunction({
    name: "within",
    description: "True if `outer` contains `inner`: `geo.contains` with its arguments swapped.",
    parameters: [inner, outer],
    examples: [
      { expression: `geo.within(${CENTRE}, ${SQUARE})`, result: true },
      { expression: `geo.within(${LEAVING}, ${SQUARE})`, result: false },
    ],
    run: within,
  }),
];
