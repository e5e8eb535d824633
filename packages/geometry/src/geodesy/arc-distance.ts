import { orient2d } from "robust-predicates";
import type { Arc } from "./arc.ts";
import { metresPerDegreeEast, metresPerDegreeNorth, RADIANS, type Way, wayBetween } from "./ellipsoid.ts";

/** In degrees. Along an arc this short, the distance from a point has no more than one dip. */
export const SHORT_SPAN = 1;

const MOST_ITERATIONS = 40;
/** A dip is found once the way to it meets the arc this many metres from a right angle's foot. */
const SETTLED = 1e-6;

/** The geodesic distance between two short arcs that do not meet. Calls `onWay` for each geodesic that it solves. */
export function arcDistance(p: Arc, q: Arc, onWay: () => void): number {
  const wayTo = (arc: Arc, lon: number, lat: number): Way =>
    shortestAlong(arc, "azi2", (arcLon, arcLat) => {
      onWay();
      return wayBetween(lon, lat, arcLon, arcLat);
    });
  if (p.span === 0) return wayTo(q, p.lon0, p.lat0).s12;
  if (q.span === 0) return wayTo(p, q.lon0, q.lat0).s12;
  const fromP = shortestAlong(p, "azi1", (lon, lat) => wayTo(q, lon, lat));
  return Math.min(fromP.s12, wayTo(p, q.lon0, q.lat0).s12, wayTo(p, q.lon1, q.lat1).s12);
}

/** Finds where a way that starts (azi1) or ends (azi2) on the arc is shortest, by the Illinois method on its slope. */
function shortestAlong(arc: Arc, end: "azi1" | "azi2", wayAt: (lon: number, lat: number) => Way): Way {
  const { lon0, lat0, lon1, lat1 } = arc;
  let best = wayAt(lon0, lat0);
  if (arc.span === 0) return best;

  // How far the place lies past the foot of the perpendicular, were the Earth flat: nearly linear along the arc.
  const overshoot = (way: Way, lat: number): number => {
    const east = (lon1 - lon0) * metresPerDegreeEast(lat);
    const north = (lat1 - lat0) * metresPerDegreeNorth(lat);
    const cosine = Math.cos(way[end] * RADIANS - Math.atan2(east, north));
    return (end === "azi2" ? way.s12 : -way.s12) * cosine;
  };
  const last = wayAt(lon1, lat1);
  let [low, atLow, high, atHigh] = [0, overshoot(best, lat0), 1, overshoot(last, lat1)];
  if (last.s12 < best.s12) best = last;

  let previous = 0;
  for (let iteration = 0; iteration < MOST_ITERATIONS && atLow < 0 && atHigh > 0; iteration++) {
    const t = low + ((high - low) * atLow) / (atLow - atHigh);
    const lat = lat0 + t * (lat1 - lat0);
    const way = wayAt(lon0 + t * (lon1 - lon0), lat);
    if (way.s12 < best.s12) best = way;
    const value = overshoot(way, lat);
    if (Math.abs(value) < SETTLED * (1 + way.s12 / 10)) break;
    if (value < 0) [low, atLow, atHigh] = [t, value, previous < 0 ? atHigh / 2 : atHigh];
    else [high, atHigh, atLow] = [t, value, previous > 0 ? atLow / 2 : atLow];
    previous = value;
  }
  return best;
}

/** Whether two arcs share a point; exact, and under any name of their longitudes. */
export function arcsMeet(p: Arc, q: Arc): boolean {
  if (Math.min(p.lat0, p.lat1) > Math.max(q.lat0, q.lat1)) return false;
  if (Math.min(q.lat0, q.lat1) > Math.max(p.lat0, p.lat1)) return false;
  for (let shift = -720; shift <= 720; shift += 360) {
    const from = q.lon0 + shift;
    const to = q.lon1 + shift;
    if (Math.min(p.lon0, p.lon1) > Math.max(from, to) || Math.min(from, to) > Math.max(p.lon0, p.lon1)) continue;
    const sideOfP = (lon: number, lat: number): number => Math.sign(orient2d(p.lon0, p.lat0, p.lon1, p.lat1, lon, lat));
    const sideOfQ = (lon: number, lat: number): number => Math.sign(orient2d(from, q.lat0, to, q.lat1, lon, lat));
    if (sideOfP(from, q.lat0) * sideOfP(to, q.lat1) > 0) continue;
    if (sideOfQ(p.lon0, p.lat0) * sideOfQ(p.lon1, p.lat1) <= 0) return true;
  }
  return false;
}
