// A web map repeats the world sideways, and what is drawn on a copy has longitudes that are off by a multiple of 360.
import type { Position } from "geojson";

/** Further out, the numbers are more likely metres. */
const MOST_TURNS = 5;
/** A longer edge may be meant either way round, unless it only steps from 360 to 0 in longitudes counted eastwards. */
const [LONGEST_EDGE, LEAST_STEP] = [180, 350];

export function isOnWorldCopy([x, y]: Position, slack: number): boolean {
  if (typeof x !== "number" || typeof y !== "number") return false;
  return Math.abs(x) > 180 + slack && Math.abs(x) <= 180 + 360 * MOST_TURNS && Math.abs(y) <= 90;
}

/** Whether every edge goes the short way round, so that moving each position by itself keeps the shape. */
export function hasShortEdges(path: readonly Position[]): boolean {
  return path.every(([x], index) => {
    const ends = [Number(x), Number((path[index - 1] ?? [x])[0])];
    const [west, east] = [Math.min(...ends), Math.max(...ends)];
    return east - west < LONGEST_EDGE || (west >= 0 && east <= 360 && east - west >= LEAST_STEP && east - west < 360);
  });
}

export function ontoWorld([x, ...rest]: Position): Position {
  // Rounded, so that 371.1 becomes 11.1 and not 11.100000000000023.
  return [Number((x! - 360 * Math.round(x! / 360)).toFixed(12)), ...rest];
}
