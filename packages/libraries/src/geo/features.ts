import { defineFunction, type FunctionDefinition } from "@geosapl/engine";
import { featuresAt } from "@geosapl/geometry";
import { featureCollection, geometry } from "./geometry-parameter.ts";

const site = (name: string, west: number): string =>
  `{"type": "Feature", "properties": {"name": "${name}"}, "geometry": ` +
  `{"type": "Polygon", "coordinates": [[[${west}, 0], [${west + 9}, 0], [${west}, 9], [${west}, 0]]]}}`;
const SITES = `{"type": "FeatureCollection", "features": [${site("yard", 0)}, ${site("quay", 20)}]}`;

export const featureQueries: readonly FunctionDefinition[] = [
  defineFunction({
    name: "featuresAt",
    description:
      "The features that hold a point, inside or on their boundary, as an array in the order of the collection. " +
      "It answers through an index, so one policy can serve 100,000 zones.",
    parameters: [featureCollection("collection", "The zones, such as a fence file."), geometry("point", "A Point.")],
    examples: [
      { expression: `geo.featuresAt(${SITES}, geo.point(21, 1))[*].properties.name`, result: ["quay"] },
      { expression: `geo.featuresAt(${SITES}, geo.point(15, 1))`, result: [] },
    ],
    run: featuresAt,
  }),
];
