import { geodesicDistance, interpolate } from "@geosapl/geometry";
import type { ReaderState } from "@geosapl/location";
import type { Point } from "geojson";
import { LIMITS } from "./limits.ts";
import { placeOf } from "./positions.ts";
import type { LonLat } from "./protocol.ts";

/** Of the speed limit, so that no rounding exceeds it. */
const PACE = 0.98;
const SHORTEST_LEG_MS = 1000;
/** More only where a fix would otherwise grow too old on the way. */
const USUAL_LEGS = 100;

export interface Waypoint {
  readonly time: number;
  readonly position: LonLat;
}

/** Of the attributes that read a device, the one with the lowest `maxSpeedMps`, if any has one. */
export function slowestOf(readers: readonly ReaderState[]): ReaderState | undefined {
  const limited = readers.filter(({ options }) => options.maxSpeedMps !== undefined);
  return limited.sort((first, second) => first.options.maxSpeedMps! - second.options.maxSpeedMps!)[0];
}

/**
 * The reports after `now` by which a device gets to a place at a speed that the policies believe.
 * None if it can be there already, or if the trip is longer than the clock may jump.
 */
export function planTrip(readers: readonly ReaderState[], to: LonLat, now: number): Waypoint[] {
  const slowest = slowestOf(readers);
  const start = slowest?.believed && placeOf(slowest.believed);
  if (!slowest || !start) return [];
  const from: Point = { type: "Point", coordinates: start.position };
  const goal: Point = { type: "Point", coordinates: to };
  const tripMs = Math.ceil((1000 * geodesicDistance(from, goal)) / (PACE * slowest.options.maxSpeedMps!));
  if (start.time! + tripMs - now > LIMITS.waitMs) return [];

  const longestLegMs = Math.min(tripMs / USUAL_LEGS, ...readers.map(({ options }) => options.maxAgeMs / 2));
  const legs = Math.ceil(tripMs / Math.max(SHORTEST_LEG_MS, longestLegMs));
  return Array.from({ length: legs }, (_, index) => Math.ceil((tripMs * (index + 1)) / legs))
    .filter((ms) => start.time! + ms > now)
    .map((ms) => ({ time: start.time! + ms, position: interpolate(from, goal, ms / tripMs).coordinates as LonLat }));
}
