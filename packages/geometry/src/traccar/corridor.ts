import type { MultiLineString, Position } from "geojson";
import { GeometryError } from "../error.ts";

const RADIANS = Math.PI / 180;
const METRES_PER_DEGREE = 111_320;
/** How far the line may stray from the great circle, as a share of the corridor's reach. */
const TOLERANCE = 0.002;
const MOST_HALVINGS = 12;
const MOST_POINTS = 100_000;

/** Traccar joins a corridor's points by great circles, and GeoJSON by straight lines that end at the antimeridian. */
export function centreLine(points: readonly Position[], reachMetres: number): MultiLineString {
  const tolerance = (reachMetres * TOLERANCE) / METRES_PER_DEGREE;
  const line = [points[0]!];
  const follow = (from: Position, to: Position, halvings: number): void => {
    const middle = midpoint(from, to);
    if (halvings < MOST_HALVINGS && strays(from, middle, to, tolerance)) {
      follow(from, middle, halvings + 1);
      follow(middle, to, halvings + 1);
    } else if (line.push(to) > MOST_POINTS) {
      throw new GeometryError("the LINESTRING is too long for its width");
    }
  };
  for (const point of points.slice(1)) follow(line.at(-1)!, point, 0);
  return { type: "MultiLineString", coordinates: cutAtAntimeridian(line) };
}

function midpoint([x0, y0]: Position, [x1, y1]: Position): Position {
  const turn = (x1! - x0!) * RADIANS;
  const ahead = Math.cos(y0! * RADIANS) + Math.cos(y1! * RADIANS) * Math.cos(turn);
  const aside = Math.cos(y1! * RADIANS) * Math.sin(turn);
  const up = Math.sin(y0! * RADIANS) + Math.sin(y1! * RADIANS);
  return [wrap(x0! + Math.atan2(aside, ahead) / RADIANS), Math.atan2(up, Math.hypot(ahead, aside)) / RADIANS];
}

function strays([x0, y0]: Position, [x, y]: Position, [x1, y1]: Position, degrees: number): boolean {
  const span = wrap(x1! - x0!);
  // A long arc across the equator bends both ways, and its middle does not show it.
  if (Math.hypot(span, y1! - y0!) > 1) return true;
  return Math.hypot(wrap(x0! + span / 2 - x!) * Math.cos(y! * RADIANS), (y0! + y1!) / 2 - y!) > degrees;
}

function wrap(degrees: number): number {
  return Math.abs(degrees) > 180 ? degrees - 360 * Math.sign(degrees) : degrees;
}

function cutAtAntimeridian(line: readonly Position[]): Position[][] {
  const parts = [[line[0]!]];
  for (let index = 1; index < line.length; index++) {
    const [[x0, y0], [x1, y1]] = [line[index - 1], line[index]] as [[number, number], [number, number]];
    if (Math.abs(x1 - x0) > 180) {
      const side = 180 * Math.sign(x0);
      const y = x0 === side ? y0 : y0 + ((y1 - y0) * (side - x0)) / wrap(x1 - x0);
      parts.at(-1)!.push([side, y]);
      parts.push([[-side, y]]);
    }
    parts.at(-1)!.push([x1, y1]);
  }
  return parts;
}
