import { createRequire } from "node:module";

// WGS84, in metres.
export const EQUATORIAL_RADIUS = 6378137;
export const FLATTENING = 1 / 298.257223563;
export const POLAR_RADIUS = EQUATORIAL_RADIUS * (1 - FLATTENING);
export const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
export const RADIANS = Math.PI / 180;
/** No degree is longer, in any direction. */
export const LONGEST_DEGREE = 111_700;

/** A shortest way between two points: its length in metres, and its azimuths at both ends in degrees. */
export interface Way {
  readonly s12: number;
  readonly azi1: number;
  readonly azi2: number;
}

/** A place and a heading, in degrees. */
export interface Pose {
  readonly lon: number;
  readonly lat: number;
  readonly azimuth: number;
}

// The declarations that GeographicLib ships make every result optional. These name what is used.
interface Solver {
  Inverse(lat1: number, lon1: number, lat2: number, lon2: number): Way;
  Direct(lat: number, lon: number, azimuth: number, metres: number): { lat2: number; lon2: number; azi2: number };
}

let loaded: Solver | undefined;

/** Loads GeographicLib on first need, and synchronously, because evaluation is. */
function solver(): Solver {
  loaded ??= (createRequire(import.meta.url)("geographiclib-geodesic") as { Geodesic: { WGS84: Solver } }).Geodesic
    .WGS84;
  return loaded;
}

export function wayBetween(lon1: number, lat1: number, lon2: number, lat2: number): Way {
  return solver().Inverse(lat1, lon1, lat2, lon2);
}

/** Where a geodesic ends. The longitude is within ±180. */
export function travel(lon: number, lat: number, azimuth: number, metres: number): Pose {
  const { lon2, lat2, azi2 } = solver().Direct(lat, lon, azimuth, metres);
  return { lon: lon2, lat: lat2, azimuth: azi2 };
}

export function metresPerDegreeEast(lat: number): number {
  const squeeze = 1 - ECCENTRICITY_SQUARED * Math.sin(lat * RADIANS) ** 2;
  return (RADIANS * EQUATORIAL_RADIUS * Math.cos(lat * RADIANS)) / Math.sqrt(squeeze);
}

export function metresPerDegreeNorth(lat: number): number {
  const squeeze = 1 - ECCENTRICITY_SQUARED * Math.sin(lat * RADIANS) ** 2;
  return (RADIANS * EQUATORIAL_RADIUS * (1 - ECCENTRICITY_SQUARED)) / (squeeze * Math.sqrt(squeeze));
}

/** The azimuth, at a latitude, of an edge that is straight in longitude and latitude. */
export function azimuthOfEdge(lat: number, lonSpan: number, latSpan: number): number {
  return Math.atan2(lonSpan * metresPerDegreeEast(lat), latSpan * metresPerDegreeNorth(lat)) / RADIANS;
}
