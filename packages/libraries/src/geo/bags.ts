import { defineFunction, type FunctionDefinition, param, type Parameter } from "@geosapl/engine";
import {
  atLeastOneMemberOf,
  bagSize,
  geometryBag,
  geometryIsIn,
  oneAndOnly,
  readShape,
  type Shape,
  subset,
} from "@geosapl/geometry";
import { geometry } from "./geometry-parameter.ts";
import { bagOf, CENTRE, OUTSIDE, SQUARE } from "./planar-examples.ts";

const CENTRE_POINT = { type: "Point", coordinates: [5, 5] };
const OUTSIDE_POINT = { type: "Point", coordinates: [13, 14] };
const BOTH_POINTS = { type: "GeometryCollection", geometries: [CENTRE_POINT, OUTSIDE_POINT] };

const bag = geometry("bag", "A GeometryCollection, a FeatureCollection or a Multi geometry.");
const sought = geometry("members", "The bag whose members are looked for.");

const array = param.array("geometries", "An array of geometries or Features.");
const geometryArray: Parameter<Shape[]> = {
  ...array,
  read: (value, stable) =>
    array.read(value, stable).map((item, index) => {
      try {
        return readShape(item);
      } catch (cause) {
        throw new Error(`item ${index}: ${(cause as Error).message}`, { cause });
      }
    }),
};

export const bags: readonly FunctionDefinition[] = [
  defineFunction({
    name: "geometryBag",
    description: "A GeometryCollection of the arguments, in their order, without altitudes or properties.",
    parameters: [param.rest(geometry("geometries", "The members."))],
    examples: [{ expression: `geo.geometryBag(${CENTRE}, ${OUTSIDE})`, result: BOTH_POINTS }],
    run: geometryBag,
  }),
  defineFunction({
    name: "flattenGeometryBag",
    description: "`geo.geometryBag` of the items of an array.",
    parameters: [geometryArray],
    examples: [{ expression: `geo.flattenGeometryBag([${CENTRE}, ${OUTSIDE}])`, result: BOTH_POINTS }],
    run: geometryBag,
  }),
  defineFunction({
    name: "bagSize",
    description: "The number of members of a bag. A single geometry counts as 1.",
    parameters: [bag],
    examples: [{ expression: `geo.bagSize(${bagOf(CENTRE, OUTSIDE)})`, result: 2 }],
    run: bagSize,
  }),
  defineFunction({
    name: "oneAndOnly",
    description: "The only member of a bag. More members, or none, are an error.",
    parameters: [bag],
    examples: [{ expression: `geo.oneAndOnly(${bagOf(CENTRE)})`, result: CENTRE_POINT }],
    run: oneAndOnly,
  }),
  defineFunction({
    name: "geometryIsIn",
    description:
      "True if some member of the bag is the same set of points as the geometry. To ask whether it lies inside " +
      "one, use `geo.within`.",
    parameters: [geometry("geometry", "The geometry to look for."), bag],
    examples: [
      { expression: `geo.geometryIsIn(${CENTRE}, ${bagOf(CENTRE, OUTSIDE)})`, result: true },
      { expression: `geo.geometryIsIn(${CENTRE}, ${bagOf(SQUARE)})`, result: false },
    ],
    run: geometryIsIn,
  }),
  defineFunction({
    name: "subset",
    description: "True if each of `members` is in `bag`, as by `geo.geometryIsIn`.",
    parameters: [sought, bag],
    examples: [
      { expression: `geo.subset(${bagOf(CENTRE)}, ${bagOf(CENTRE, OUTSIDE)})`, result: true },
      { expression: `geo.subset(${bagOf(CENTRE, OUTSIDE)}, ${bagOf(CENTRE)})`, result: false },
    ],
    run: subset,
  }),
  defineFunction({
    name: "atLeastOneMemberOf",
    description: "True if some of `members` is in `bag`, as by `geo.geometryIsIn`.",
    parameters: [sought, bag],
    examples: [{ expression: `geo.atLeastOneMemberOf(${bagOf(CENTRE, OUTSIDE)}, ${bagOf(CENTRE)})`, result: true }],
    run: atLeastOneMemberOf,
  }),
];
