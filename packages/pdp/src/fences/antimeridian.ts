import { GeometryError } from "@geosapl/geometry";
import type { Position } from "geojson";
import { boundsOf, closed, type Ring } from "./rings.ts";

/** An edge this short across the antimeridian is taken to cross it, rather than to go round the rest of the world. */
const SHORT_DEGREES = 10;

/**
 * A path with longitudes that run on past ±180 where it jumps across the antimeridian, or the same array if it does
 * not. Throws a GeometryError where either way round may be meant.
 */
function unwrap(path: Position[], isRing: boolean, isOnGlobe: boolean): Position[] {
  const jumps = new Map<number, number>();
  let winding = 0;
  let isFrameOnly = true;
  for (let index = 1; index < path.length; index++) {
    const from = path[index - 1]!;
    const to = path[index]!;
    const span = Math.abs(to[0]! - from[0]!);
    if (span <= 180 || (Math.abs(to[1]!) === 90 && to[1] === from[1])) continue;
    if (!isOnGlobe && 360 - span > SHORT_DEGREES) {
      throw new GeometryError(
        `the edge from longitude ${from[0]!} to ${to[0]!} may go either way round the world: ` +
          "cut the shape at longitude 180, or add a position along the way",
      );
    }
    isFrameOnly &&= span === 360;
    jumps.set(index, (winding += Math.sign(from[0]! - to[0]!)));
  }
  if (jumps.size === 0) return path;
  let turns = 0;
  const unwrapped = path.map(([x, ...rest], index) => [x! + 360 * (turns = jumps.get(index) ?? turns), ...rest]);
  const [west, , east] = boundsOf(unwrapped);
  // An edge from -180 to 180 is the side of a band or a polar cap, unless the shape goes on at both of its ends.
  if (isFrameOnly && (west === east || east - west >= 360)) return path;
  if (isRing && winding !== 0) {
    throw new GeometryError("a ring goes round a pole: close it along longitude 180 and latitude 90 or -90");
  }
  return unwrapped;
}

/** The parts of a polygon on each side, or undefined if it does not cross. They may have spurs along the cut. */
export function cutPolygon(rings: Ring[], isOnGlobe: boolean): Ring[][] | undefined {
  const unwrapped = rings.map((ring) => unwrap(ring, true, isOnGlobe));
  if (unwrapped.every((ring, index) => ring === rings[index])) return undefined;
  const [west, , east] = boundsOf(unwrapped[0]!);
  if (east - west > 360) throw new GeometryError("a ring goes more than once round the world");
  const aligned = unwrapped.map((ring) => shifted(ring, Math.round(((west + east) / 2 - ring[0]![0]!) / 360)));
  aligned[0] = unwrapped[0]!;
  return [-1, 0, 1].flatMap((turns) => {
    const parts = aligned.map((ring) => clip(clip(shifted(ring, turns), 180), -180));
    const hasArea = (ring: Ring): boolean => ring.length > 3 && ring.some(([x]) => x !== ring[0]![0]);
    return hasArea(parts[0]!) ? [parts.filter(hasArea)] : [];
  });
}

/** The parts of a line on each side, or undefined if it does not cross. */
export function cutLine(line: Position[], isOnGlobe: boolean): Position[][] | undefined {
  if (unwrap(line, false, isOnGlobe) === line) return undefined;
  const parts = [[line[0]!]];
  for (let index = 1; index < line.length; index++) {
    const [from, to] = [line[index - 1]!, line[index]!];
    if (Math.abs(to[0]! - from[0]!) > 180) {
      const side = 180 * Math.sign(from[0]!);
      const [, y] = crossing(from, [to[0]! + 2 * side, to[1]!], side);
      parts.at(-1)!.push([side, y!]);
      parts.push([[-side, y!]]);
    }
    parts.at(-1)!.push(to);
  }
  return parts;
}

function shifted(ring: Ring, turns: number): Ring {
  return ring.map(([x, ...rest]) => [x! + 360 * turns, ...rest]);
}

/** Sutherland and Hodgman's clipping, keeping the side of a meridian that faces Greenwich. */
function clip(ring: Ring, meridian: number): Ring {
  const beyond = ([x]: Position): number => (x! - meridian) * Math.sign(meridian);
  const kept: Ring = [];
  ring.forEach((to, index) => {
    const from = ring[index - 1];
    if (from && beyond(from) * beyond(to) < 0) kept.push(crossing(from, to, meridian));
    if (beyond(to) <= 0) kept.push(to);
  });
  return closed(kept);
}

function crossing([x0, y0]: Position, [x1, y1]: Position, x: number): Position {
  return [x, x0 === x1 ? y0! : y0! + ((y1! - y0!) * (x - x0!)) / (x1! - x0!)];
}
