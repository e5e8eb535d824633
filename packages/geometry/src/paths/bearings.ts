import type { Point, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { RADIANS, travel } from "../geodesy/ellipsoid.ts";
import { checkMetres, preparePoint } from "../geodesy/lon-lat.ts";
import { type GeometryInput, Shape } from "../shape.ts";
import { compass, normaliseLongitude } from "./angles.ts";
import { wayOf, withAltitude } from "./edge.ts";
import { checkFinite } from "./numbers.ts";

const NO_HEADING = "the points are the same, so there is no heading";

/** The position of a Point or of a Feature with one. A prepared shape has no altitude. */
function positionOf(input: GeometryInput, ordinal: number): Position {
  const { x, y } = preparePoint(input, ordinal);
  if (input instanceof Shape) return [x, y];
  return ((input.type === "Feature" ? input.geometry : input) as Point).coordinates.map(Number);
}

/** The direction in which the shortest way sets out, in degrees clockwise from north, from 0 up to 360. */
export function heading(from: GeometryInput, to: GeometryInput): number {
  const { s12, azi1 } = wayOf(positionOf(from, 1), positionOf(to, 2));
  if (s12 === 0) throw new GeometryError(NO_HEADING);
  return compass(azi1);
}

/** The direction of the straight line on a Web Mercator map, the short way round. */
export function mercatorHeading(from: GeometryInput, to: GeometryInput): number {
  const [a, b] = [preparePoint(from, 1), preparePoint(to, 2)];
  if (Math.abs(a.y) === 90 || Math.abs(b.y) === 90) throw new GeometryError("a pole is not on a Mercator map");
  const east = normaliseLongitude(b.x - a.x) * RADIANS;
  const north = Math.asinh(Math.tan(b.y * RADIANS)) - Math.asinh(Math.tan(a.y * RADIANS));
  if (east === 0 && north === 0) throw new GeometryError(NO_HEADING);
  return compass(Math.atan2(east, north) / RADIANS);
}

/** Where the geodesic that sets out on a heading is after `metres`, at the same altitude. Negative metres go back. */
export function destination(from: GeometryInput, degrees: number, metres: number): Point {
  const [x, y, ...altitude] = positionOf(from, 1);
  checkFinite(degrees, "the heading");
  checkMetres(metres);
  const { lon, lat } = travel(x!, y!, degrees, metres);
  return { type: "Point", coordinates: [lon + 0, lat + 0, ...altitude] };
}

/** The point a fraction, from 0 to 1, along the shortest way between two points. */
export function interpolate(from: GeometryInput, to: GeometryInput, fraction = 0.5): Point {
  const [a, b] = [positionOf(from, 1), positionOf(to, 2)];
  if (!(Number.isFinite(fraction) && fraction >= 0 && fraction <= 1)) {
    throw new GeometryError("the fraction must be a number from 0 to 1");
  }
  if (fraction === 0 || fraction === 1) return { type: "Point", coordinates: fraction === 0 ? a : b };
  const { s12, azi1 } = wayOf(a, b);
  const { lon, lat } = travel(a[0]!, a[1]!, azi1, fraction * s12);
  return { type: "Point", coordinates: withAltitude(lon + 0, lat + 0, a, b, fraction) };
}
