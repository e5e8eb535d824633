import type { MultiPolygon, Polygon, Position } from "geojson";
import { boundsOf } from "../bounds.ts";
import { GeometryError } from "../error.ts";
import { pathsOf } from "../figure.ts";
import { checkLonLat } from "../geodesy/lon-lat.ts";
import { type GeometryInput, prepare, type Shape } from "../shape.ts";
import { checkOptions, FLAG } from "./options.ts";

export type Box = [west: number, south: number, east: number, north: number];

/** The least box round a geometry. With `wrap` it may cross the antimeridian, and then its west is above its east. */
export function bbox(geometry: GeometryInput, options: { readonly wrap?: boolean } = {}): Box {
  const { wrap } = checkOptions(options, { wrap: FLAG });
  const shape = prepare(geometry);
  const { minX, minY, maxX, maxY } = shape.bounds;
  if (minX > maxX) throw new GeometryError("an empty geometry has no box");
  const [west, east] = wrap ? narrowestLongitudes(shape) : [minX, maxX];
  return [west, minY, east, maxY];
}

/** What is left of the circle of longitudes without the widest stretch that the shape leaves free. */
function narrowestLongitudes(shape: Shape): [number, number] {
  checkLonLat(shape);
  const spans: [number, number][] = [];
  const add = (min: number, max: number): void => {
    const shift = min >= -180 && max <= 180 ? 0 : 360 * Math.floor((min + 180) / 360);
    spans.push([min - shift, Math.min(max - shift, 180)]);
    if (max - shift > 180) spans.push([-180, Math.min(max - shift - 360, 180)]);
  };
  for (const { figure } of shape.parts) {
    for (const path of pathsOf(figure)) {
      if (figure.type === "MultiPoint") {
        for (let at = 0; at < path.length; at += 2) add(path[at]!, path[at]!);
      } else if (path.length > 0) {
        const { minX, maxX } = boundsOf([path]);
        add(minX, maxX);
      }
    }
  }
  spans.sort((a, b) => a[0] - b[0]);
  const first = spans[0]![0];
  let [reached, widest, west, east] = [first, 0, 0, 0];
  for (const [min, max] of spans) {
    if (min - reached > widest) [widest, west, east] = [min - reached, min, reached];
    reached = Math.max(reached, max);
  }
  return first + 360 - reached >= widest ? [first, reached] : [west, east];
}

/** The box of a geometry as its least corner, width and height, the form that many spatial indexes take. */
export function envelope(geometry: GeometryInput): { x: number; y: number; w: number; h: number } {
  const [x, y, east, north] = bbox(geometry);
  const [w, h] = [east - x, north - y];
  if (Math.max(w, h) === Infinity) throw new GeometryError("the size of the box is out of range");
  return { x, y, w, h };
}

/** Checks a GeoJSON bbox. One that crosses the antimeridian is two boxes. */
export function readBox(box: readonly number[]): Box[] {
  const given: unknown = box;
  if (!Array.isArray(given) || (box.length !== 4 && box.length !== 6) || !Array.from(box).every(Number.isFinite)) {
    throw new GeometryError("a box must be [west, south, east, north], or six numbers with altitudes");
  }
  const [west, south, east, north] = [box[0]!, box[1]!, box[box.length / 2]!, box[box.length / 2 + 1]!];
  if (south > north) throw new GeometryError("the box's south is above its north");
  if (west > east && (west > 180 || east < -180 || south < -90 || north > 90)) {
    throw new GeometryError("the box's west is above its east, and it is not in longitude and latitude");
  }
  const halves: Box[] = [
    [west, south, 180, north],
    [-180, south, east, north],
  ];
  const boxes: Box[] = west > east ? halves.filter((half) => half[0] < half[2]) : [[west, south, east, north]];
  if (west === east || south === north || boxes.length === 0) throw new GeometryError("the box has no area");
  return boxes;
}

/** A box as a counter-clockwise polygon, or two if it crosses the antimeridian. */
export function boxToPolygon(box: readonly number[]): Polygon | MultiPolygon {
  const polygons = readBox(box).map(([west, south, east, north]): Position[][] => [
    [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ],
  ]);
  return polygons.length === 1
    ? { type: "Polygon", coordinates: polygons[0]! }
    : { type: "MultiPolygon", coordinates: polygons };
}
