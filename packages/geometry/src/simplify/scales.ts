import type { Path } from "../figure.ts";
import { metresPerDegreeEast, metresPerDegreeNorth } from "../geodesy/ellipsoid.ts";
import type { Scale } from "./side/plane.ts";

const SHORTEST_DEGREE_NORTH = 110_500;

/** A scale that understates no length within `reach` metres of a range of latitudes. */
export function largestScale(south: number, north: number, reach: number): Scale {
  const margin = reach / SHORTEST_DEGREE_NORTH;
  return {
    east: metresPerDegreeEast(Math.max(south - margin, -north - margin, 0)),
    north: metresPerDegreeNorth(Math.min(Math.max(north, -south) + margin, 90)),
  };
}

/** Metres in a degree east and north at each vertex. */
export function localScales(path: Path): Float64Array {
  const scales = new Float64Array(path.length);
  for (let at = 0; at < path.length; at += 2) {
    scales[at] = metresPerDegreeEast(path[at + 1]!);
    scales[at + 1] = metresPerDegreeNorth(path[at + 1]!);
  }
  return scales;
}

/**
 * For each vertex, the largest scale within `reach` of its two edges. If both ends of an edge are that near to a
 * chord by these scales, then all of the edge is on the ground.
 */
export function boundingScales(path: Path, reach: number): Float64Array {
  const scales = new Float64Array(path.length);
  for (let at = 0; at < path.length; at += 2) {
    const lat = path[at + 1]!;
    const [before, after] = [path[at - 1] ?? lat, path[at + 3] ?? lat];
    const { east, north } = largestScale(Math.min(before, lat, after), Math.max(before, lat, after), reach);
    scales[at] = east;
    scales[at + 1] = north;
  }
  return scales;
}
