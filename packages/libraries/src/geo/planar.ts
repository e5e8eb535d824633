import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import {
  area,
  boundary,
  buffer,
  centroid,
  convexHull,
  difference,
  distance,
  intersection,
  length,
  symDifference,
  union,
} from "@geosapl/geometry";
import { geometry } from "./geometry-parameter.ts";
import { CENTRE, LEAVING, NEXT_SQUARE, OUTSIDE, SHIFTED_SQUARE, SQUARE } from "./planar-examples.ts";

const a = geometry("a", "One geometry.");
const b = geometry("b", "The other geometry.");
const source = geometry("geometry", "Any geometry.");

function box(west: number, south: number, east: number, north: number): number[][][] {
  return [
    [
      [west, south],
      [west, north],
      [east, north],
      [east, south],
      [west, south],
    ],
  ];
}

export const planar: readonly FunctionDefinition[] = [
  defineFunction({
    name: "union",
    description: "All that lies in any of the geometries, in normal form.",
    parameters: [param.rest(geometry("geometries", "The geometries to merge."))],
    examples: [
      {
        expression: `geo.union(${SQUARE}, ${NEXT_SQUARE})`,
        result: { type: "Polygon", coordinates: box(0, 0, 20, 10) },
      },
    ],
    run: (geometries) => union(...geometries),
  }),
  defineFunction({
    name: "intersection",
    description: "What lies in both geometries, in normal form.",
    parameters: [a, b],
    examples: [
      {
        expression: `geo.intersection(${SQUARE}, ${SHIFTED_SQUARE})`,
        result: { type: "Polygon", coordinates: box(5, 0, 10, 10) },
      },
      { expression: `geo.intersection(${SQUARE}, ${OUTSIDE})`, result: { type: "GeometryCollection", geometries: [] } },
    ],
    run: intersection,
  }),
  defineFunction({
    name: "difference",
    description: "What lies in `a` and not in `b`, with its boundary, in normal form.",
    parameters: [geometry("a", "The geometry to cut from."), geometry("b", "The geometry to take away.")],
    examples: [
      {
        expression: `geo.difference(${SQUARE}, ${SHIFTED_SQUARE})`,
        result: { type: "Polygon", coordinates: box(0, 0, 5, 10) },
      },
    ],
    run: difference,
  }),
  defineFunction({
    name: "symDifference",
    description: "What lies in just one of the geometries, with its boundary, in normal form.",
    parameters: [a, b],
    examples: [
      {
        expression: `geo.symDifference(${SQUARE}, ${SHIFTED_SQUARE})`,
        result: { type: "MultiPolygon", coordinates: [box(0, 0, 5, 10), box(10, 0, 15, 10)] },
      },
    ],
    run: symDifference,
  }),
  defineFunction({
    name: "buffer",
    description:
      "The area within `width` of the geometry, in normal form, with 8 edges to a quarter circle. For metres, use " +
      "`geo.geodesicBuffer`.",
    parameters: [source, param.number("width", "In coordinate units. A negative width shrinks an area.")],
    examples: [{ expression: `geo.buffer(${SQUARE}, -2)`, result: { type: "Polygon", coordinates: box(2, 2, 8, 8) } }],
    run: buffer,
  }),
  defineFunction({
    name: "boundary",
    description:
      "The rings of an area as lines, and the ends of lines as points, in normal form. Points and closed lines " +
      "have none.",
    parameters: [source],
    examples: [
      {
        expression: `geo.boundary(${LEAVING})`,
        result: {
          type: "MultiPoint",
          coordinates: [
            [5, 5],
            [15, 5],
          ],
        },
      },
    ],
    run: boundary,
  }),
  defineFunction({
    name: "centroid",
    description: "The planar centre of mass of the parts of the highest dimension. It may lie outside the geometry.",
    parameters: [source],
    examples: [{ expression: `geo.centroid(${SQUARE})`, result: { type: "Point", coordinates: [5, 5] } }],
    run: centroid,
  }),
  defineFunction({
    name: "convexHull",
    description:
      "The smallest convex polygon around the geometry, in normal form; a line or a point if it has no area.",
    parameters: [source],
    examples: [
      {
        expression: `geo.convexHull({"type": "MultiPoint", "coordinates": [[0, 0], [4, 0], [1, 1], [4, 4], [0, 4]]})`,
        result: { type: "Polygon", coordinates: box(0, 0, 4, 4) },
      },
    ],
    run: convexHull,
  }),
  defineFunction({
    name: "area",
    description:
      "The planar area in square coordinate units, summed over the members of a collection. For square metres, " +
      "use `geo.geodesicArea`.",
    parameters: [source],
    examples: [{ expression: `geo.area(${SQUARE})`, result: 100 }],
    run: area,
  }),
  defineFunction({
    name: "length",
    description: "The planar length of all lines and rings, in coordinate units. For metres, use `geo.geodesicLength`.",
    parameters: [source],
    examples: [{ expression: `geo.length(${SQUARE})`, result: 40 }],
    run: length,
  }),
  defineFunction({
    name: "distance",
    description:
      "The shortest planar distance in coordinate units; 0 if the geometries intersect. An empty geometry is an " +
      "error. For metres, use `geo.geodesicDistance`.",
    parameters: [a, b],
    examples: [
      { expression: `geo.distance(${SQUARE}, ${OUTSIDE})`, result: 5 },
      { expression: `geo.distance(${SQUARE}, ${CENTRE})`, result: 0 },
    ],
    run: distance,
  }),
];
