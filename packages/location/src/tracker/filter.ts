import type { ErrorValue } from "@geosapl/engine";
import { CLOCK_AHEAD, INACCURATE, ORDER_UNKNOWN, OUT_OF_ORDER, TOO_FAST } from "../errors.ts";
import { type Fix, timeBetween } from "../fix.ts";
import type { Options } from "../options.ts";
import { type Box, TICK_MS } from "./box.ts";

export type Distance = (lon1: number, lat1: number, lon2: number, lat2: number) => number;

/** The options that say which fixes are believed. */
export class Filter {
  readonly maxClockSkewMs: number;
  /** Infinity for no limit. */
  readonly maxAccuracyM: number;
  readonly maxSpeedMps: number;

  /** The distance is handed in, so that a PDP whose policies name no location loads no geometry. */
  constructor(
    { maxClockSkewMs, maxAccuracyM = Infinity, maxSpeedMps = Infinity }: Options,
    readonly metresBetween: Distance,
  ) {
    this.maxClockSkewMs = maxClockSkewMs;
    this.maxAccuracyM = maxAccuracyM;
    this.maxSpeedMps = maxSpeedMps;
  }

  equals(other: Filter): boolean {
    return (
      this.maxClockSkewMs === other.maxClockSkewMs &&
      this.maxAccuracyM === other.maxAccuracyM &&
      this.maxSpeedMps === other.maxSpeedMps
    );
  }

  /**
   * Why a fix is not believed, if it is not. `anchor` is the first believed fix of the newest time: measured from its
   * replacements, a device could creep any distance in no time.
   */
  rejectionOf(fix: Fix, anchor: Fix | undefined): ErrorValue | undefined {
    const elapsedMs = anchor ? timeBetween(anchor, fix) : 0;
    // A fix that was taken after the anchor arrived may be the true one, and the anchor misdated.
    if (anchor && elapsedMs < 0)
      return anchor.aheadMs > 0 && -elapsedMs <= anchor.aheadMs ? ORDER_UNKNOWN : OUT_OF_ORDER;
    if (fix.aheadMs > this.maxClockSkewMs) return CLOCK_AHEAD;
    if (!this.isAccurate(fix.accuracy)) return INACCURATE;
    if (!anchor || this.maxSpeedMps === Infinity) return undefined;
    return this.metresBetween(anchor.lon, anchor.lat, fix.lon, fix.lat) <= this.reachIn(elapsedMs)
      ? undefined
      : TOO_FAST;
  }

  isAccurate(accuracy: number): boolean {
    return this.maxAccuracyM === Infinity || accuracy <= this.maxAccuracyM;
  }

  /** Infinity stands for fixes that are out of order, which no filter believes. */
  allowsSpeed(metresPerSecond: number): boolean {
    return metresPerSecond < Infinity && metresPerSecond <= this.maxSpeedMps;
  }

  /** Whether the time and the accuracy of each fix in the box pass. */
  allowsEachFix({ mostAheadMs, worstAccuracy }: Box): boolean {
    return mostAheadMs <= this.maxClockSkewMs && this.isAccurate(worstAccuracy);
  }

  reachIn(elapsedMs: number): number {
    return (this.maxSpeedMps * (elapsedMs || TICK_MS)) / 1000;
  }
}
