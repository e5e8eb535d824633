import { type Path, pathsOf } from "../figure.ts";
import type { GeometryInput } from "../shape.ts";
import { dissolve } from "./dissolve.ts";
import { ECCENTRICITY_SQUARED, metresPerDegreeEast, metresPerDegreeNorth, POLAR_RADIUS, RADIANS } from "./ellipsoid.ts";
import { prepareLonLat } from "./lon-lat.ts";

const ECCENTRICITY = Math.sqrt(ECCENTRICITY_SQUARED);
const DEGREES_PER_STEP = 1;
/** Three-point Gauss-Legendre quadrature has its outer nodes this far from the middle of a unit step. */
const NODE = Math.sqrt(0.15);

/** The length in metres of all lines and rings. Throws a GeometryError for bad input. */
export function geodesicLength(geometry: GeometryInput): number {
  const parts = prepareLonLat(geometry, 1).parts.filter(({ figure }) => figure.type !== "MultiPoint");
  return parts.flatMap(({ figure }) => pathsOf(figure)).reduce((sum, path) => sum + integrate(path, speed), 0);
}

/** The area in square metres of the union of all polygons. Throws a GeometryError for bad input. */
export function geodesicArea(geometry: GeometryInput): number {
  let total = 0;
  for (const { figure } of dissolve(prepareLonLat(geometry, 1))) {
    pathsOf(figure).forEach((ring, index) => (total += index === 0 ? ringArea(ring) : -ringArea(ring)));
  }
  return total;
}

function speed(lat: number, lonSpan: number, latSpan: number): number {
  return Math.hypot(lonSpan * metresPerDegreeEast(lat), latSpan * metresPerDegreeNorth(lat));
}

/** By Green's theorem, from the ring's own first parallel so that a small ring keeps its digits. */
function ringArea(ring: Path): number {
  const base = areaFromEquator(ring[1]!);
  return Math.abs(integrate(ring, (lat, lonSpan) => (areaFromEquator(lat) - base) * lonSpan));
}

/** Of a strip one degree wide. */
function areaFromEquator(lat: number): number {
  const sine = Math.sin(lat * RADIANS);
  const zone = sine / (1 - ECCENTRICITY_SQUARED * sine * sine) + Math.atanh(ECCENTRICITY * sine) / ECCENTRICITY;
  return (RADIANS * POLAR_RADIUS * POLAR_RADIUS * zone) / 2;
}

/** Sums the mean of `rate` over each edge. Edges are no geodesics, so GeographicLib cannot measure them. */
function integrate(path: Path, rate: (lat: number, lonSpan: number, latSpan: number) => number): number {
  let sum = 0;
  for (let at = 2; at < path.length; at += 2) {
    const lonSpan = path[at]! - path[at - 2]!;
    const latSpan = path[at + 1]! - path[at - 1]!;
    const steps = latSpan === 0 ? 1 : Math.ceil(Math.max(Math.abs(latSpan), Math.abs(lonSpan) / 4) / DEGREES_PER_STEP);
    const rateAt = (step: number): number => rate(path[at - 1]! + (latSpan * step) / steps, lonSpan, latSpan);
    for (let middle = 0.5; middle < steps; middle++) {
      sum += (5 * rateAt(middle - NODE) + 8 * rateAt(middle) + 5 * rateAt(middle + NODE)) / (18 * steps);
    }
  }
  return sum;
}
