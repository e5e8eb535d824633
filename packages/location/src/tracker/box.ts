import { type Fix, offsetOf } from "../fix.ts";

/** No degree is longer, in any direction. */
export const LONGEST_DEGREE_M = 111_700;
/** Most devices state whole seconds, so two fixes with one time may be this far apart. */
export const TICK_MS = 1000;

/** A run of fixes, folded into all that an option can ask of them. A range is NaN if a fix did not state that measure. */
export interface Box {
  /** West or east may lie past ±180, so that a box across the antimeridian stays small. */
  readonly west: number;
  readonly south: number;
  readonly lowest: number;
  readonly firstTime: number;
  readonly firstArrival: number;
  readonly firstTakenAt: number;
  readonly leastOffset: number;
  readonly east: number;
  readonly north: number;
  readonly highest: number;
  readonly lastTime: number;
  readonly lastArrival: number;
  readonly worstAccuracy: number;
  readonly mostAheadMs: number;
  /** The greatest age that a fix had when the next one came. An outage counts as Infinity. */
  readonly longestGapMs: number;
  /** An upper bound, in m/s. Fixes that are out of order count as Infinity. */
  readonly topSpeed: number;
  /** The same for the step from the fix before the box to its first. */
  readonly speedBefore: number;
  readonly lastTakenAt: number;
  readonly isAfterOutage: boolean;
  readonly isOneFix: boolean;
  /** Each of its fixes stated a time. */
  readonly isDated: boolean;
  /** It is not known which of its fixes the filter believed. */
  readonly isUncertain: boolean;
}

/** A stretch of a history: a folded run, or a fix that is still kept whole. */
export interface Entry extends Box {
  readonly fix?: Fix;
}

export function boxOf(fix: Fix, speedBefore: number, isAfterOutage: boolean): Entry {
  const { lon, lat, altitude, time, arrival, takenAt } = fix;
  return {
    west: lon,
    south: lat,
    lowest: altitude,
    firstTime: time,
    firstArrival: arrival,
    firstTakenAt: takenAt,
    leastOffset: offsetOf(fix),
    east: lon,
    north: lat,
    highest: altitude,
    lastTime: time,
    lastArrival: arrival,
    worstAccuracy: fix.accuracy,
    mostAheadMs: fix.aheadMs,
    longestGapMs: 0,
    topSpeed: 0,
    speedBefore,
    lastTakenAt: takenAt,
    isAfterOutage,
    isOneFix: true,
    isDated: fix.isDated,
    isUncertain: false,
    fix,
  };
}

/** An upper bound of the metres across a span of longitude and latitude, with no need to load a geodesic solver. */
function mostMetresAcross(lonSpan: number, south: number, north: number): number {
  const nearestToEquator = south > 0 ? south : north < 0 ? north : 0;
  const east = lonSpan * Math.cos((nearestToEquator * Math.PI) / 180);
  return LONGEST_DEGREE_M * Math.sqrt(east * east + (north - south) ** 2);
}

/** An upper bound of the distance between two places. */
export function mostMetresBetween(lon1: number, lat1: number, lon2: number, lat2: number): number {
  const span = Math.abs(lon1 - lon2);
  return mostMetresAcross(Math.min(span, 360 - span), Math.min(lat1, lat2), Math.max(lat1, lat2));
}

/** A circle that holds the box. */
export function circleAround({ west, south, east, north }: Box): { lon: number; lat: number; radiusM: number } {
  return { lon: (west + east) / 2, lat: (south + north) / 2, radiusM: mostMetresAcross(east - west, south, north) / 2 };
}
