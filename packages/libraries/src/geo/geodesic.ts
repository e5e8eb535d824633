import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import {
  circle,
  distanceToBoundary,
  geodesicArea,
  geodesicBuffer,
  geodesicDistance,
  geodesicLength,
  geoDistance,
  isWithinGeodesicDistance,
  nearest,
  point,
} from "@geosapl/geometry";
import { featureCollection, geometry } from "./geometry-parameter.ts";

const BERLIN = "geo.point(13.405, 52.52)";
const PARIS = "geo.point(2.3522, 48.8566)";
const EQUATOR = '{"type": "LineString", "coordinates": [[0, 0], [1, 0]]}';
const SQUARE = '{"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}';
const city = (name: string, place: string): string =>
  `{"type": "Feature", "properties": {"name": "${name}"}, "geometry": ${place}}`;
const CITIES = `{"type": "FeatureCollection", "features": [${city("Berlin", BERLIN)}, ${city("Paris", PARIS)}]}`;

const first = geometry("a", "A geometry.");
const second = geometry("b", "Another geometry.");
const measured = geometry("geometry", "A geometry in longitude and latitude.");

function withinDistance(name: string, description: string): FunctionDefinition {
  return defineFunction({
    name,
    description,
    parameters: [first, second, param.number("metres", "The greatest distance that counts as within.")],
    examples: [
      { expression: `geo.${name}(geo.point(0, 0), geo.point(0.001, 0.001), 157)`, result: true },
      { expression: `geo.${name}(geo.point(0.5, 0.01), ${EQUATOR}, 1000)`, result: false },
    ],
    run: isWithinGeodesicDistance,
  });
}

function conversion(name: string, units: string, description: string, metres: number): FunctionDefinition {
  return defineFunction({
    name,
    description,
    parameters: [param.number(units, `A length in ${units}.`)],
    examples: [{ expression: `geo.${name}(1)`, result: metres }],
    // Rounded, so that 3 yards are 2.7432 metres and not 2.7432000000000003.
    run: (value) => Number((value * metres).toPrecision(15)),
  });
}

export const geodesic: readonly FunctionDefinition[] = [
  defineFunction({
    name: "point",
    description: "A GeoJSON Point. A latitude past ±90 is an error.",
    parameters: [param.number("longitude", "Degrees east."), param.number("latitude", "Degrees north.")],
    examples: [{ expression: BERLIN, result: { type: "Point", coordinates: [13.405, 52.52] } }],
    run: point,
  }),
  defineFunction({
    name: "geodesicDistance",
    description:
      "The shortest distance in metres between any points of two geometries, on the WGS84 ellipsoid. " +
      "It is 0 if they intersect, and an error if one is empty.",
    parameters: [first, second],
    examples: [{ expression: `geo.geodesicDistance(${BERLIN}, ${PARIS})`, result: 879699.316, tolerance: 0.001 }],
    run: geodesicDistance,
  }),
  defineFunction({
    name: "geoDistance",
    description:
      "`geo.geodesicDistance` for geometries in any coordinate reference system. x is always the easting or " +
      "longitude, and the result is metres on the ellipsoid, not on the grid.",
    parameters: [first, second, param.optional(param.text("crs", 'Such as "EPSG:25832". WGS84 if left out.'))],
    examples: [
      { expression: `geo.geoDistance(${BERLIN}, ${PARIS})`, result: 879699.316, tolerance: 0.001 },
      {
        expression:
          'geo.geoDistance({"type": "Point", "coordinates": [0, 0]}, {"type": "Point", "coordinates": [750, 0]}, "EPSG:3857")',
        result: 750,
        tolerance: 0.001,
      },
    ],
    run: geoDistance,
  }),
  withinDistance(
    "isWithinGeodesicDistance",
    "True if `geo.geodesicDistance` is at most `metres`. Much quicker than comparing the distance.",
  ),
  withinDistance("isWithinGeoDistance", "Another name for `geo.isWithinGeodesicDistance`."),
  defineFunction({
    name: "distanceToBoundary",
    description:
      "The distance in metres to the edge of an area, from inside or outside. Edges between the zones of a " +
      "collection do not count, nor does a cut at the antimeridian. A Point may also come first.",
    parameters: [geometry("area", "A geometry with polygons."), geometry("other", "A geometry, such as a position.")],
    examples: [
      { expression: `geo.distanceToBoundary(${SQUARE}, geo.point(0.5, 0.01))`, result: 1105.74, tolerance: 0.01 },
    ],
    run: distanceToBoundary,
  }),
  defineFunction({
    name: "nearest",
    description:
      "The Feature at the least geodesic distance from a point, with its properties. " +
      "Of several that are equally near, the first. An empty collection is an error.",
    parameters: [featureCollection("collection", "The features to choose from."), geometry("point", "A Point.")],
    examples: [{ expression: `geo.nearest(${CITIES}, geo.point(4.35, 50.85)).properties.name`, result: "Paris" }],
    run: nearest,
  }),
  defineFunction({
    name: "geodesicLength",
    description: "The length in metres of all lines and rings, on the WGS84 ellipsoid.",
    parameters: [measured],
    examples: [{ expression: `geo.geodesicLength(${EQUATOR})`, result: 111319.491, tolerance: 0.001 }],
    run: geodesicLength,
  }),
  defineFunction({
    name: "geodesicArea",
    description: "The area in square metres, on the WGS84 ellipsoid. Where polygons overlap, it counts once.",
    parameters: [measured],
    examples: [{ expression: `geo.geodesicArea(${SQUARE}) / 1000000`, result: 12308.46, tolerance: 0.01 }],
    run: geodesicArea,
  }),
  defineFunction({
    name: "geodesicBuffer",
    description:
      "The area within `metres` of a geometry, also over a pole, and cut at the antimeridian. " +
      "Its edge is off by at most 0.5% of `metres`; `geo.isWithinGeodesicDistance` is exact and quicker.",
    parameters: [measured, param.number("metres", "The width. A negative one shrinks polygons.")],
    examples: [
      { expression: `geo.contains(geo.geodesicBuffer(${EQUATOR}, 1200), geo.point(0.5, 0.01))`, result: true },
      { expression: `geo.contains(geo.geodesicBuffer(${SQUARE}, -1200), geo.point(0.5, 0.01))`, result: false },
    ],
    run: geodesicBuffer,
  }),
  defineFunction({
    name: "circle",
    description: "The area within `metres` of a point: its `geo.geodesicBuffer`.",
    parameters: [geometry("centre", "A Point."), param.number("metres", "The radius, more than 0.")],
    examples: [{ expression: `geo.contains(geo.circle(${BERLIN}, 900000), ${PARIS})`, result: true }],
    run: circle,
  }),
  conversion("milesToMeter", "miles", "International miles in metres.", 1609.344),
  conversion("yardToMeter", "yards", "International yards in metres.", 0.9144),
  conversion("degreeToMeter", "degrees", "Degrees of the WGS84 equator in metres.", 111319.490793274),
];
