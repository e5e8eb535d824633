import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import {
  closestPoint,
  densify,
  destination,
  geodesicPath,
  type GeometryInput,
  heading,
  interpolate,
  mercatorHeading,
  normaliseLatitude,
  normaliseLongitude,
  pointAlong,
  pointsAlong,
  regularPolygon,
  resample,
  rotate,
  splitAtAntimeridian,
  unwrapAntimeridian,
} from "@geosapl/geometry";
import { geometry } from "./geometry-parameter.ts";
import { plain } from "./plain-parameter.ts";

const line = (coordinates: string): string => `{"type": "LineString", "coordinates": ${coordinates}}`;
const EQUATOR = line("[[0, 0], [1, 0]]");
const PACIFIC = line("[[170, 0], [-170, 10]]");
const ORIGIN = "geo.point(0, 0)";
const tolerance = 0.001;

const from = plain<GeometryInput>("from", "geometry", "A Point.");
const to = plain<GeometryInput>("to", "geometry", "Another Point.");
const path = plain<GeometryInput>("path", "geometry", "A geometry. Its lines and rings are taken in order.");
const changed = plain<GeometryInput>("geometry", "geometry", "A geometry. Features keep their properties.");
const angle = param.number("degrees", "Any angle.");

export const paths: readonly FunctionDefinition[] = [
  defineFunction({
    name: "heading",
    description:
      "The direction in which the shortest way sets out, in degrees clockwise from north, from 0 up to 360. " +
      "Equal points are an error.",
    parameters: [from, to],
    examples: [{ expression: `geo.heading(${ORIGIN}, geo.point(-1, 0))`, result: 270 }],
    run: heading,
  }),
  defineFunction({
    name: "mercatorHeading",
    description: "The direction of the straight line on a Web Mercator map, the short way round.",
    parameters: [from, to],
    examples: [{ expression: "geo.mercatorHeading(geo.point(0, 60), geo.point(90, 60))", result: 90 }],
    run: mercatorHeading,
  }),
  defineFunction({
    name: "destination",
    description: "The Point reached along the geodesic that sets out on a heading.",
    parameters: [
      from,
      param.number("heading", "Degrees clockwise from north."),
      param.number("metres", "How far. Negative metres go back."),
    ],
    examples: [{ expression: `geo.destination(${ORIGIN}, 90, 111319.49).coordinates`, result: [1, 0], tolerance }],
    run: destination,
  }),
  defineFunction({
    name: "interpolate",
    description: "The Point a fraction along the shortest way between two points.",
    parameters: [from, to, param.optional(param.number("fraction", "From 0 to 1; 0.5 if left out."))],
    examples: [
      { expression: `geo.interpolate(${ORIGIN}, geo.point(8, 0), 0.25).coordinates`, result: [2, 0], tolerance },
    ],
    run: interpolate,
  }),
  defineFunction({
    name: "closestPoint",
    description: "The nearest Point on a geometry's points, lines and boundary. From inside an area it is on the edge.",
    parameters: [geometry("geometry", "A geometry that is not empty."), geometry("point", "A Point.")],
    examples: [
      { expression: `geo.closestPoint(${EQUATOR}, geo.point(0.3, 2)).coordinates`, result: [0.3, 0], tolerance },
    ],
    run: closestPoint,
  }),
  defineFunction({
    name: "pointAlong",
    description:
      "The Point Feature that far along a path, with `heading` and `distance` as properties. Past the end, the end.",
    parameters: [path, param.number("metres", "From the start.")],
    examples: [{ expression: `geo.pointAlong(${EQUATOR}, 500).properties`, result: { heading: 90, distance: 500 } }],
    run: pointAlong,
  }),
  defineFunction({
    name: "pointsAlong",
    description: "A FeatureCollection of evenly spaced points as `geo.pointAlong` gives them, both ends included.",
    parameters: [path, param.integer("count", "At least 2.")],
    examples: [
      { expression: `geo.pointsAlong(${EQUATOR}, 5).features[1].geometry.coordinates`, result: [0.25, 0], tolerance },
    ],
    run: pointsAlong,
  }),
  defineFunction({
    name: "densify",
    description: "Divides each edge evenly so that none is longer than `metres`. The shape and its vertices stay.",
    parameters: [changed, param.number("metres", "The greatest length of an edge.")],
    examples: [{ expression: `geo.densify(${EQUATOR}, 60000).coordinates[1]`, result: [0.5, 0], tolerance }],
    run: densify,
  }),
  defineFunction({
    name: "resample",
    description: "Replaces each line and ring with evenly spaced positions on it. Corners between them are cut.",
    parameters: [changed, param.integer("count", "Positions in each: at least 2, or 4 with a ring's closing one.")],
    examples: [{ expression: `geo.resample(${EQUATOR}, 5).coordinates[3]`, result: [0.75, 0], tolerance }],
    run: resample,
  }),
  defineFunction({
    name: "geodesicPath",
    description: "Redraws each edge as the shortest way between its ends, cut at the antimeridian.",
    parameters: [changed, param.optional(param.number("tolerance", "Metres that it may be off; 10 if left out."))],
    examples: [
      {
        expression: `geo.geodesicLength(geo.geodesicPath(${line("[[0, 60], [90, 60]]")})) / 1000`,
        result: 4621.3,
        tolerance: 0.1,
      },
    ],
    run: geodesicPath,
  }),
  defineFunction({
    name: "splitAtAntimeridian",
    description: "Reads each edge as going the short way round, and cuts lines and polygons into parts within ±180.",
    parameters: [changed],
    examples: [{ expression: `geo.splitAtAntimeridian(${PACIFIC}).coordinates[1][0]`, result: [-180, 5] }],
    run: splitAtAntimeridian,
  }),
  defineFunction({
    name: "unwrapAntimeridian",
    description: "Reads each edge as going the short way round, and lets longitudes run on past ±180.",
    parameters: [changed],
    examples: [{ expression: `geo.unwrapAntimeridian(${PACIFIC}).coordinates[1]`, result: [190, 10] }],
    run: unwrapAntimeridian,
  }),
  defineFunction({
    name: "regularPolygon",
    description: "A polygon with evenly spaced corners round a centre, cut at the antimeridian.",
    parameters: [
      geometry("centre", "A Point."),
      param.number("metres", "From the centre to each corner, at most 9,000 km."),
      param.integer("sides", "From 3 to 3,600."),
      param.optional(param.number("heading", "Of the first corner; north if left out.")),
    ],
    examples: [{ expression: `geo.geodesicArea(geo.regularPolygon(${ORIGIN}, 100, 4))`, result: 20000, tolerance }],
    run: regularPolygon,
  }),
  defineFunction({
    name: "rotate",
    description: "Turns each vertex about a pivot, at its distance in metres. The result is cut at the antimeridian.",
    parameters: [changed, param.number("degrees", "Clockwise."), geometry("pivot", "A Point.")],
    examples: [{ expression: `geo.rotate(geo.point(1, 0), 180, ${ORIGIN}).coordinates`, result: [-1, 0], tolerance }],
    run: rotate,
  }),
  defineFunction({
    name: "normaliseLongitude",
    description: "The same meridian within ±180.",
    parameters: [angle],
    examples: [{ expression: "geo.normaliseLongitude(190)", result: -170 }],
    run: normaliseLongitude,
  }),
  defineFunction({
    name: "normaliseLatitude",
    description: "The latitude within ±90 that is reached by going on over the pole.",
    parameters: [angle],
    examples: [{ expression: "geo.normaliseLatitude(100)", result: 80 }],
    run: normaliseLatitude,
  }),
];
