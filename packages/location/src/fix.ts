import type { JsonObject } from "@geosapl/engine";

/** What a payload says, in degrees, metres and m/s. What it does not say is NaN, so that a fix packs into doubles. */
export interface Position {
  /** Milliseconds since the epoch, by the device's clock. */
  readonly time: number;
  readonly lon: number;
  readonly lat: number;
  readonly accuracy: number;
  readonly altitude: number;
  readonly speed: number;
  readonly heading: number;
  /** The time lacked its date, or was under a key of unknown meaning. It may make a fix older, and never newer. */
  readonly isTimeInferred?: boolean;
  /** The system that passed it on, if that may send one fix again as if it were new. */
  readonly relay?: "traccar" | "home-assistant";
  /** When it reached Traccar, in milliseconds since the epoch. It cannot have been taken later. */
  readonly relayedAt?: number | undefined;
}

/** A position that has arrived. It always has a time: that of its arrival, if it stated none. */
export interface Fix extends Omit<Position, "isTimeInferred" | "relay" | "relayedAt"> {
  readonly isDated: boolean;
  /** How far its time was ahead of the wall clock on arrival, here or at Traccar. Negative for most. */
  readonly aheadMs: number;
  /** On the monotonic clock. */
  readonly arrival: number;
  /** When it was taken, on the monotonic clock. Never after its arrival, so a clock that is ahead buys no extra life. */
  readonly takenAt: number;
}

const MEASURES = ["accuracy", "altitude", "speed", "heading"] as const;

/** Whether two positions agree in all but their times. */
export function saysTheSame(a: Position, b: Position): boolean {
  return a.lon === b.lon && a.lat === b.lat && MEASURES.every((key) => Object.is(a[key], b[key]));
}

/** By the device's clock where both state a time, and else by ours. Negative if `later` is in fact the earlier. */
export function timeBetween(earlier: Fix, later: Fix): number {
  if (earlier.isDated && later.isDated) return later.time - earlier.time;
  // One that waited to be read counts as old, but may have been taken as late as it arrived.
  return (!later.isDated && later.aheadMs === 0 ? later.arrival : later.takenAt) - earlier.takenAt;
}

/** What turns the device's time into monotonic time. It is least for the fix that came with the least delay. */
export function offsetOf({ arrival, time, aheadMs }: Fix): number {
  return arrival - time + Math.max(0, aheadMs);
}

export function pointOf({ lon, lat }: Pick<Position, "lon" | "lat">): { type: "Point"; coordinates: number[] } {
  return { type: "Point", coordinates: [lon, lat] };
}

/** A fix as policies and `devices()` show it. */
export interface DeviceFix {
  position: { type: "Point"; coordinates: number[] };
  /** ISO 8601. */
  time: string;
  accuracy?: number;
  altitude?: number;
  speed?: number;
  heading?: number;
}

export function describeFix(fix: Position): DeviceFix & JsonObject {
  const measures = MEASURES.filter((key) => !Number.isNaN(fix[key])).map((key) => [key, fix[key]] as const);
  return { position: pointOf(fix), time: new Date(fix.time).toISOString(), ...Object.fromEntries(measures) };
}
