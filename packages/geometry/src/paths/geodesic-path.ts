import type { Position } from "geojson";
import { GeometryError } from "../error.ts";
import { LONGEST_DEGREE, metresPerDegreeEast, travel } from "../geodesy/ellipsoid.ts";
import type { GeometryInput } from "../shape.ts";
import type { Rebuilt } from "../shapes/rebuild.ts";
import { normaliseLongitude } from "./angles.ts";
import { splitLine } from "./antimeridian.ts";
import { mix, wayOf, withAltitude } from "./edge.ts";
import { redraw, vertexBudget } from "./redraw.ts";
import { splitPolygon } from "./split-polygon.ts";
import { spansMap } from "./turns.ts";

export const LEAST_TOLERANCE = 0.001;
/** Across the equator a geodesic is an S, whose middle lies on the straight edge. */
const PROBES = [0.5, 0.25, 0.75];
/** The share of the tolerance that a probe may use: the widest gap may lie between two of them. */
const MARGIN = 0.8;

/** Redraws each edge as the shortest way between its ends, within `tolerance` metres, cut at the antimeridian. */
export function geodesicPath<T extends GeometryInput>(geometry: T, tolerance = 10): Rebuilt<T> {
  if (!Number.isFinite(tolerance) || tolerance < LEAST_TOLERANCE) {
    throw new GeometryError(`the tolerance must be at least ${LEAST_TOLERANCE} metres`);
  }
  const spend = vertexBudget("allow a greater tolerance");
  const draw = (path: Position[], isRing: boolean): Position[] =>
    path.flatMap((to, index) =>
      index === 0 || (isRing && spansMap(path, index)) ? [to] : [...bend(path[index - 1]!, to, tolerance, spend), to],
    );
  return redraw(geometry, {
    line: (line) => splitLine(draw(line, false)),
    polygon: (rings) => splitPolygon(rings.map((ring) => draw(ring, true))),
  });
}

/** The vertices to put between two positions. */
function bend(from: Position, to: Position, tolerance: number, spend: (vertices: number) => void): Position[] {
  const { s12, azi1 } = wayOf(from, to);
  const at = (t: number): Position => {
    const { lon, lat } = travel(from[0]!, from[1]!, azi1, t * s12);
    return withAltitude(lon + 0, lat + 0, from, to, t);
  };
  const vertices: Position[] = [];
  // The depth is at most log2(20,000 km / 0.1 mm), below 40.
  const refine = (t0: number, start: Position, t1: number, end: Position): void => {
    if ((t1 - t0) * s12 <= tolerance / 2) return;
    if (PROBES.every((share) => gap(start, end, share, at(mix(t0, t1, share))) <= MARGIN * tolerance)) return;
    spend(1);
    const t = (t0 + t1) / 2;
    const middle = at(t);
    refine(t0, start, t, middle);
    vertices.push(middle);
    refine(t, middle, t1, end);
  };
  refine(0, from, 1, to);
  return vertices;
}

/** At least the metres from a place to the point that lies a share along the straight edge. */
function gap(start: Position, end: Position, share: number, [lon, lat]: Position): number {
  const straightLat = mix(start[1]!, end[1]!, share);
  const east = normaliseLongitude(lon! - start[0]! - share * normaliseLongitude(end[0]! - start[0]!));
  const widest = Math.max(metresPerDegreeEast(lat!), metresPerDegreeEast(straightLat));
  return Math.hypot(east * widest, (lat! - straightLat) * LONGEST_DEGREE);
}
