import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import {
  contains,
  crosses,
  disjoint,
  equalsExact,
  intersects,
  isClosed,
  isSimple,
  isValid,
  isWithinDistance,
  overlaps,
  touches,
  within,
} from "@geosapl/geometry";
import { geometry } from "./geometry-parameter.ts";
import { bagOf, CENTRE, LEAVING, NEXT_SQUARE, ON_EDGE, OUTSIDE, SHIFTED_SQUARE, SQUARE } from "./planar-examples.ts";

const BOTH_SQUARES = bagOf(SQUARE, NEXT_SQUARE);
const BOW_TIE = "[[0, 0], [10, 10], [10, 0], [0, 10], [0, 0]]";

const a = geometry("a", "One geometry.");
const b = geometry("b", "The other geometry.");
const tested = geometry("geometry", "The geometry to test.");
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
  defineFunction({
    name: "intersects",
    description: "True if the geometries share at least one point. A point on a boundary counts.",
    parameters: [a, b],
    examples: [
      { expression: `geo.intersects(${SQUARE}, ${ON_EDGE})`, result: true },
      { expression: `geo.intersects(${SQUARE}, ${OUTSIDE})`, result: false },
    ],
    run: intersects,
  }),
  defineFunction({
    name: "disjoint",
    description: "True if the geometries share no point: the opposite of `geo.intersects`.",
    parameters: [a, b],
    examples: [{ expression: `geo.disjoint(${SQUARE}, ${OUTSIDE})`, result: true }],
    run: disjoint,
  }),
  defineFunction({
    name: "touches",
    description: "True if the geometries meet, but their interiors do not.",
    parameters: [a, b],
    examples: [
      { expression: `geo.touches(${SQUARE}, ${NEXT_SQUARE})`, result: true },
      { expression: `geo.touches(${SQUARE}, ${CENTRE})`, result: false },
    ],
    run: touches,
  }),
  defineFunction({
    name: "crosses",
    description:
      "True if the geometry of lower dimension lies partly inside the other and partly outside, or if the " +
      "interiors of two lines meet in points only.",
    parameters: [a, b],
    examples: [{ expression: `geo.crosses(${LEAVING}, ${SQUARE})`, result: true }],
    run: crosses,
  }),
  defineFunction({
    name: "overlaps",
    description:
      "True if two areas share an area, two lines a stretch or two sets of points a point, and neither covers the " +
      "other.",
    parameters: [a, b],
    examples: [
      { expression: `geo.overlaps(${SQUARE}, ${SHIFTED_SQUARE})`, result: true },
      { expression: `geo.overlaps(${SQUARE}, ${NEXT_SQUARE})`, result: false },
    ],
    run: overlaps,
  }),
  defineFunction({
    name: "equalsExact",
    description:
      "True if the geometries have the same type and the same vertices in the same order. Altitudes and " +
      "properties are ignored.",
    parameters: [a, b],
    examples: [
      { expression: `geo.equalsExact(${CENTRE}, ${CENTRE})`, result: true },
      { expression: `geo.equalsExact(${CENTRE}, ${bagOf(CENTRE)})`, result: false },
    ],
    run: equalsExact,
  }),
  defineFunction({
    name: "isWithinDistance",
    description: "True if `geo.distance` is at most `distance`. For metres, use `geo.isWithinGeodesicDistance`.",
    parameters: [a, b, param.number("distance", "The greatest distance, in coordinate units.")],
    examples: [{ expression: `geo.isWithinDistance(${SQUARE}, ${OUTSIDE}, 5)`, result: true }],
    run: isWithinDistance,
  }),
  defineFunction({
    name: "isSimple",
    description:
      "True if no line or ring crosses or touches itself, lines meet only at their ends, and no point repeats.",
    parameters: [tested],
    examples: [
      { expression: `geo.isSimple(${LEAVING})`, result: true },
      { expression: `geo.isSimple({"type": "LineString", "coordinates": ${BOW_TIE}})`, result: false },
    ],
    run: isSimple,
  }),
  defineFunction({
    name: "isValid",
    description:
      "True if the geometry is valid by the OGC Simple Features rules: for example, no ring crosses itself and " +
      "each hole lies in its shell. Malformed GeoJSON is an error.",
    parameters: [tested],
    examples: [
      { expression: `geo.isValid(${SQUARE})`, result: true },
      { expression: `geo.isValid({"type": "Polygon", "coordinates": [${BOW_TIE}]})`, result: false },
    ],
    run: isValid,
  }),
  defineFunction({
    name: "isClosed",
    description:
      "True if each line ends where it starts. Points count as closed; polygons and collections are an error.",
    parameters: [tested],
    examples: [
      { expression: `geo.isClosed({"type": "LineString", "coordinates": ${BOW_TIE}})`, result: true },
      { expression: `geo.isClosed(${LEAVING})`, result: false },
    ],
    run: isClosed,
  }),
];
