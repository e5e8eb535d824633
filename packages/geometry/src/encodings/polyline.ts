// Google's encoded polyline: latitude then longitude, each as the zigzagged step from the last, in groups of 5 bits.
// Arithmetic stands in for bit operators, which would overflow above 6 decimals.
import type { LineString, Point, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { prepareLonLat } from "../geodesy/lon-lat.ts";
import { GEOMETRY_LIMITS } from "../limits.ts";
import type { GeometryInput } from "../shape.ts";
import { check, whole } from "../shapes/options.ts";
import { listPaths } from "../shapes/rebuild.ts";

const FIRST_CHARACTER = 63;
const MORE = 32;

function scaleOf(precision: number): number {
  check(precision, "the precision", whole(0, 10));
  return 10 ** precision;
}

/** One line, ring or list of points. The precision is in decimals: Google uses 5, and Valhalla 6. */
export function encodePolyline(geometry: GeometryInput, precision = 5): string {
  const scale = scaleOf(precision);
  const paths = listPaths(prepareLonLat(geometry, 1));
  if (paths.length > 1) throw new GeometryError("a polyline holds just one line or ring");
  const last = [0, 0];
  let text = "";
  for (const position of paths[0]?.path ?? []) {
    for (const axis of [1, 0]) {
      const value = Math.sign(position[axis]!) * Math.round(Math.abs(position[axis]!) * scale);
      const step = value - last[axis]!;
      last[axis] = value;
      let rest = step < 0 ? -2 * step - 1 : 2 * step;
      for (; rest >= MORE; rest = Math.floor(rest / MORE)) {
        text += String.fromCharCode(FIRST_CHARACTER + MORE + (rest % MORE));
      }
      text += String.fromCharCode(FIRST_CHARACTER + rest);
    }
  }
  return text;
}

/** A LineString, or a Point if the text holds one position. */
export function decodePolyline(text: string, precision = 5): LineString | Point {
  const scale = scaleOf(precision);
  check(text, "the polyline", [(value) => typeof value === "string", "a string"]);
  const end = text.trimEnd().length;
  let at = text.length - text.trimStart().length;
  const step = (): number => {
    for (let value = 0, weight = 1; weight < 2 ** 50; weight *= MORE) {
      if (at >= end) throw new GeometryError("the polyline ends in the middle of a position");
      const group = text.charCodeAt(at++) - FIRST_CHARACTER;
      if (group < 0 || group >= 2 * MORE) throw new GeometryError(`character ${at} cannot be part of a polyline`);
      value += (group % MORE) * weight;
      if (group < MORE) return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
    }
    throw new GeometryError(`the number at character ${at} of the polyline is too long`);
  };
  const positions: Position[] = [];
  for (let lat = 0, lon = 0; at < end;) {
    lat += step();
    lon += step();
    if (Math.abs(lat) > 90 * scale || Math.abs(lon) > 360 * scale) {
      throw new GeometryError(`position ${positions.length} is not on the Earth: is the precision higher?`);
    }
    if (positions.push([lon / scale, lat / scale]) > GEOMETRY_LIMITS.vertices) {
      throw new GeometryError(`more than ${GEOMETRY_LIMITS.vertices} positions in all`);
    }
  }
  return positions.length === 1
    ? { type: "Point", coordinates: positions[0]! }
    : { type: "LineString", coordinates: positions };
}
