// TopoJSON for d3 is drawn on a sphere, where the coast of Antarctica is a ring that simply goes round the pole.
import type { Geometry, Position } from "geojson";
import { boundsOf, closed, type Ring } from "../rings.ts";

/** A longer edge may go either way round the world. */
const LEAST_JUMP = 350;

/** The geometry with each ring round a pole closed along longitude 180, as a flat map needs it. */
export function withPolarCaps(geometry: Geometry | null): Geometry | null {
  if (geometry?.type === "Polygon") return { ...geometry, coordinates: flattened(geometry.coordinates) };
  return geometry?.type === "MultiPolygon"
    ? { ...geometry, coordinates: geometry.coordinates.map(flattened) }
    : geometry;
}

/** One such ring bounds a cap, and two bound a band. */
function flattened(rings: Ring[]): Ring[] {
  const paths = rings.map(acrossTheMap);
  const [outline, ...others] = paths;
  const sides = others.filter((path) => path !== undefined);
  if (!outline || sides.length > 1) return rings;
  const [, south, , north] = boundsOf(outline);
  if (sides.length === 0 && south * north <= 0) return rings;
  const side = sides[0] ?? [-180, 180].map((x) => [x, 90 * Math.sign(south)]);
  return [closed([...outline, ...side.toReversed()]), ...rings.filter((_, index) => !paths[index])];
}

/** A ring round a pole as a path from longitude -180 to 180. Undefined for any other. */
function acrossTheMap(ring: Ring): Position[] | undefined {
  const jumps = ring.flatMap(([x], index) => (index > 0 && Math.abs(x! - ring[index - 1]![0]!) > 180 ? index : []));
  if (jumps.length !== 1) return undefined;
  const [west, south, east, north] = boundsOf(ring);
  if (Math.max(-west, east) > 180 + 1e-6 || Math.max(-south, north) > 90) return undefined;
  const path = [...ring.slice(jumps[0]), ...ring.slice(1, jumps[0])];
  if (path[0]![0]! > 0) path.reverse();
  const [[x0, y0], [x1, y1]] = [path[0], path.at(-1)] as [[number, number], [number, number]];
  const isClosedAlready = path[1]![0] === x0 && path.at(-2)![0] === x1;
  if (x1 - x0 < LEAST_JUMP || isClosedAlready) return undefined;
  const gap = 360 - (x1 - x0);
  const y = gap > 0 ? y1 + ((y0 - y1) * (180 - x1)) / gap : y1;
  return [...(x0 > -180 ? [[-180, y]] : []), ...path, ...(x1 < 180 ? [[180, y]] : [])];
}
