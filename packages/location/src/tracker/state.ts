// Whether a device's newest fix can be used now, and if not, why.
import { ErrorValue, type JsonObject } from "@geosapl/engine";
import { CLOCK_AHEAD, HISTORY_GAP, NO_FIX, NO_FIX_SINCE_OUTAGE, NOT_CONNECTED, SEVERAL_DEVICES } from "../errors.ts";
import { EXPIRED, STALE, STALE_ON_ARRIVAL } from "../errors.ts";
import { describeFix, type DeviceFix, type Fix } from "../fix.ts";
import type { BelievedFixes } from "./believed-fixes.ts";
import type { DeviceRecord } from "./record.ts";
import { LEAST_STEP_MS } from "./tracker-clock.ts";

/** What the tracker knows of one device, by the options of the configuration. */
export interface DeviceReport {
  /** As a policy would name it, without credentials. */
  device: JsonObject;
  /** `lost`: its source is down or behind, or was down since the last fix. `none`: no fix has been believed. */
  state: "fresh" | "stale" | "lost" | "none";
  /** The newest that was believed, however old. */
  fix?: DeviceFix;
  accepted: number;
  /** By reason. */
  rejected: Record<string, number>;
  /** Accepted fixes that the options of some policy did not believe, by reason. Absent if there are none. */
  ignored?: Record<string, number>;
  /** Why it is not fresh. */
  error?: { code: string; message: string };
}

/** The monotonic time from which the fix is too old. */
export function staleAt(fix: Fix, maxAgeMs: number, wallOffset: number): number {
  // The monotonic clock stands still while the machine sleeps, so a fix that states a time also ages by the wall clock.
  const byWallClock = fix.isDated ? fix.time - wallOffset + LEAST_STEP_MS : Infinity;
  return Math.min(fix.takenAt, byWallClock) + maxAgeMs + 1;
}

/** Undefined if the newest believed fix is usable. */
export function whyUnusable(
  record: DeviceRecord,
  believed: BelievedFixes,
  maxAgeMs: number,
  now: number,
): ErrorValue | undefined {
  const { newest, rejection, isInterrupted } = believed;
  const { address } = record;
  const { lag } = address;
  if (lag) return lag;
  const soleSince = record.id === undefined ? (address.senders?.soleSince ?? -Infinity) : -Infinity;
  const isShared = soleSince > -Infinity && !(newest && newest.arrival - soleSince > maxAgeMs);
  const isWithheld = rejection === CLOCK_AHEAD && address.server.withholdsFixes;
  if (newest && !isInterrupted && !isShared && !isWithheld) {
    if (record.expiresAt !== undefined && now >= record.expiresAt) return EXPIRED;
    if (now < staleAt(newest, maxAgeMs, address.server.tracker.clock.wallOffset)) return undefined;
    const since = rejection ?? nonFixesOf(record, "since");
    if (since) return new ErrorValue(`no usable fix within maxAgeMs: ${since.message}`, STALE.code);
    return newest.arrival - newest.takenAt > maxAgeMs ? STALE_ON_ARRIVAL : STALE;
  }
  if (!address.isHeard && !address.isUpToDate) return address.outage ?? NOT_CONNECTED;
  if (isShared) return SEVERAL_DEVICES;
  if (believed.isUnknown && !isInterrupted) return HISTORY_GAP;
  return rejection ?? nonFixesOf(record, "") ?? (record.last ? NO_FIX_SINCE_OUTAGE : NO_FIX);
}

/** A message that is no fix may not name its device either, so those of the address count too. */
function nonFixesOf(record: DeviceRecord, when: "since" | ""): ErrorValue | undefined {
  const { count, reason } = record.nonFixes ?? record.address.record.nonFixes ?? {};
  if (!reason) return undefined;
  const came = `${count!} message${count === 1 ? "" : "s"} came${when && ` ${when}`}`;
  const code = reason.code === "UNREADABLE" ? reason.code : NO_FIX.code;
  return new ErrorValue(`${came}, ${count === 1 ? "which was no" : "none was a"} fix: ${reason.message}`, code);
}

export function describeRecord(record: DeviceRecord, now: number): DeviceReport {
  const { believed, address, accepted, rejected, ignored } = record;
  const { newest } = believed;
  const error = whyUnusable(record, believed, address.server.tracker.plan.config.maxAgeMs, now);
  const isLost = newest !== undefined || address.outage !== undefined || address.lag !== undefined;
  return {
    device: address.deviceOf(record),
    state: !error ? "fresh" : error.code === STALE.code ? "stale" : isLost ? "lost" : "none",
    ...(newest && { fix: describeFix(newest) }),
    accepted,
    rejected: { ...rejected },
    ...(ignored && { ignored: { ...ignored } }),
    ...(error && { error: { code: error.code, message: error.message } }),
  };
}
