import { isWithinGeodesicDistance } from "@geosapl/geometry";
import { type Fix, pointOf } from "./fix.ts";
import type { Options } from "./options.ts";

/** Most devices state whole seconds, so two fixes with one time may be this far apart. */
const TICK_MS = 1000;

const FUTURE = new Error("the device's fix is dated further ahead than maxClockSkewMs");
const LATE = new Error("the device's last fix is older than one that it sent before");
const VAGUE = new Error("the device's fix is less accurate than maxAccuracyM, or states no accuracy");
const TOO_FAST = new Error("the device could have reached its fix only faster than maxSpeedMps");

/** All that `objectionTo` gives. */
export const OBJECTIONS: readonly Error[] = [FUTURE, LATE, VAGUE, TOO_FAST];

/**
 * Why a fix is not believed, if it is not. `anchor` is the first believed fix of the newest time: measured from its
 * replacements, a device could creep any distance in no time.
 */
export function objectionTo(fix: Fix, anchor: Fix | undefined, options: Options): Error | undefined {
  const { maxClockSkewMs, maxAccuracyM, maxSpeedMps } = options;
  if (fix.time > fix.arrival + maxClockSkewMs) return FUTURE;
  if (maxAccuracyM !== undefined && !(fix.accuracy <= maxAccuracyM)) return VAGUE;
  if (!anchor) return undefined;
  if (fix.time < anchor.time) return LATE;
  if (maxSpeedMps === undefined) return undefined;
  const reach = (maxSpeedMps * (fix.time - anchor.time || TICK_MS)) / 1000;
  return isWithinGeodesicDistance(pointOf(anchor), pointOf(fix), reach) ? undefined : TOO_FAST;
}

/** When a fix was taken. A clock that runs ahead buys no extra life. */
export function takenAt({ time, arrival }: Fix): number {
  return Math.min(time, arrival);
}
