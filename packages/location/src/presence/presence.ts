import { type ErrorValue, isError } from "@geosapl/engine";
import { HISTORY_GAP, NO_ACCURACY } from "../errors.ts";
import type { Fix } from "../fix.ts";
import type { Options } from "../options.ts";
import type { BelievedFixes } from "../tracker/believed-fixes.ts";
import { carryOver, isSameQuestion } from "./carry-over.ts";
import type { FenceQuery } from "./fence-query.ts";
import type { Fence } from "./fence.ts";
import { lastBreakIn, replayStay } from "./replay.ts";
import { dwellEndOf, dwellStartOf, ENDLESS_STAY, isSameStay, type Stay, stayAfter } from "./stay.ts";

/** Two bounds of something that a folded history may not tell exactly. They are the same where it is known. */
export interface Bounded<T> {
  readonly least: T;
  readonly most: T;
}

export interface FenceStay extends Bounded<Stay | undefined> {
  readonly fence: Fence;
}

/** Where a device stands in one fence. Times are monotonic. */
export interface Standing {
  readonly state: "inside" | "dwelling" | "outside" | ErrorValue;
  /** From when the dwell counts, if that is known. */
  readonly since?: number | undefined;
  /** When the state may change with no further fix. */
  readonly changesAt: number;
}

const OUTSIDE: Standing = { state: "outside", changesAt: Infinity };
const NO_STAYS: readonly FenceStay[] = [];
const NO_BREAK: Bounded<number> = { least: -Infinity, most: -Infinity };

/** One device's stays in the fences of one query. It holds nothing for a fence that the device is outside of. */
export class Presence {
  stays = NO_STAYS;
  /** When the last outage or gap ended. */
  lastBreak = NO_BREAK;

  constructor(
    readonly query: FenceQuery,
    readonly believed: BelievedFixes,
  ) {}

  /** `gapMs` is how old the fix before it had grown, and Infinity after an outage. */
  take(fix: Fix, gapMs: number): void {
    const { fences, options } = this.query;
    if (gapMs > options.maxAgeMs) {
      this.stays = NO_STAYS;
      this.lastBreak = { least: fix.arrival, most: fix.arrival };
    }
    const before = this.stays;
    const after: FenceStay[] = [];
    for (const known of before) this.#step(known, fix, after);
    for (const fence of fences.near(fix.lon, fix.lat, options.certain ? fix.accuracy || 0 : 0)) {
      if (!before.some((known) => known.fence === fence))
        this.#step({ fence, least: undefined, most: undefined }, fix, after);
    }
    // A copy has no spare room, which a pushed array would.
    if (after.length !== before.length || after.some((stay, index) => stay !== before[index])) {
      this.stays = after.length > 0 ? after.slice() : NO_STAYS;
    }
  }

  /** Finds the stays from the history, and from the device's other presences. */
  restore(others: readonly Presence[]): void {
    const { query, believed } = this;
    const { fences, options } = query;
    const { newest, history } = believed;
    this.stays = NO_STAYS;
    if (!newest || believed.isInterrupted) return;

    const witnesses = others.filter((other) => other.believed.newest && other.believed.believesTheSameAs(believed));
    const { entries } = history;
    const twin = witnesses.find((other) => other.query.options.maxAgeMs === options.maxAgeMs);
    this.lastBreak = twin?.lastBreak ?? lastBreakIn(entries, options.maxAgeMs);
    const reachM = Math.max(options.exitMarginM, options.certain ? newest.accuracy || 0 : 0);
    const stays = fences.near(newest.lon, newest.lat, reachM).map((fence): FenceStay => {
      const same = witnesses.find((other) => isSameQuestion(other, this, fence))?.stayIn(fence);
      if (same && same.least === same.most) return same;
      const bounds = query.needsHistory ? replayStay(entries, fence, options) : this.#fromNewest(fence, newest);
      const isSettled = isSameStay(bounds.least, bounds.most) || !(query.needsHistory || same);
      return withSharedBounds(fence, isSettled ? bounds : carryOver(bounds, fence, this, witnesses, entries));
    });
    this.stays = stays.filter(({ most }) => most).slice();
  }

  copyFor(believed: BelievedFixes): Presence {
    return Object.assign(new Presence(this.query, believed), { stays: this.stays, lastBreak: this.lastBreak });
  }

  stayIn(fence: Fence): FenceStay {
    return this.stays.find((stay) => stay.fence === fence) ?? { fence, least: undefined, most: undefined };
  }

  /** Why no fence can be judged, if so. */
  get doubt(): ErrorValue | undefined {
    return this.query.options.certain && Number.isNaN(this.believed.newest?.accuracy) ? NO_ACCURACY : undefined;
  }

  /** For a device whose newest fix is usable. `options` may differ from the query's in the dwell. */
  standingOf({ least, most }: Bounded<Stay | undefined>, options: Options, now: number): Standing {
    const lower = this.#standingOf(least, options, now);
    if (least === most) return lower;
    const upper = this.#standingOf(most, options, now);
    const changesAt = Math.min(lower.changesAt, upper.changesAt);
    if (lower.state === upper.state)
      return { state: lower.state, since: lower.since === upper.since ? lower.since : undefined, changesAt };
    if (isError(lower.state) && isError(upper.state)) return { state: lower.state, changesAt };
    return { state: HISTORY_GAP, changesAt };
  }

  #standingOf(stay: Stay | undefined, options: Options, now: number): Standing {
    if (!stay) return OUTSIDE;
    if (stay.located !== true) return { state: stay.located, changesAt: Infinity };
    const endsAt = dwellEndOf(stay, options, this.believed.anchor!);
    const since = dwellStartOf(stay, options);
    return now >= endsAt
      ? { state: "inside", since, changesAt: Infinity }
      : { state: "dwelling", since, changesAt: endsAt };
  }

  #step(known: FenceStay, fix: Fix, into: FenceStay[]): void {
    const { fence } = known;
    const { options } = this.query;
    const { lastBreak } = this;
    const most = stayAfter(known.most, fix, fence, options, lastBreak.least);
    if (!most) return;
    const isExact = known.least === known.most && (lastBreak.least === lastBreak.most || fix.takenAt >= lastBreak.most);
    const least = isExact ? most : stayAfter(known.least, fix, fence, options, lastBreak.most);
    into.push(least === known.least && most === known.most ? known : withSharedBounds(fence, { least, most }));
  }

  #fromNewest(fence: Fence, newest: Fix): Bounded<Stay | undefined> {
    const { options } = this.query;
    const least = stayAfter(undefined, newest, fence, options, newest.arrival);
    return { least, most: stayAfter(ENDLESS_STAY, newest, fence, options, -Infinity) };
  }
}

function withSharedBounds(fence: Fence, { least, most }: Bounded<Stay | undefined>): FenceStay {
  return { fence, least, most: isSameStay(least, most) ? least : most };
}
