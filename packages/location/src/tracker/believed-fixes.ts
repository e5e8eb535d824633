import type { ErrorValue } from "@geosapl/engine";
import { CLOCK_AHEAD, INACCURATE, ORDER_UNKNOWN, TOO_FAST } from "../errors.ts";
import { type Fix, timeBetween } from "../fix.ts";
import type { Filter } from "./filter.ts";
import { FoldedFilter } from "./folded-filter.ts";
import { History } from "./history.ts";

/** The rejections that another limit might not have made. Each has the bit of its index. */
const BY_LIMIT = [CLOCK_AHEAD, INACCURATE, TOO_FAST];
const ANY_LIMIT = 0b111;

/** All fixes that came from a device, believed or not. */
export interface ReceivedFixes {
  readonly history: History;
  readonly last: Fix | undefined;
  /** No fix has come since the last outage. */
  readonly isInterrupted: boolean;
}

/** The fixes of one device that one filter believes. */
export class BelievedFixes {
  /** The very history of the received fixes, until one of them is not believed. */
  history: History;
  newest: Fix | undefined;
  /** The first believed fix of the newest time. */
  anchor: Fix | undefined;
  /** Why the last fix was not believed. An outage clears it. */
  rejection: ErrorValue | undefined;
  /** No fix was believed since fixes may have been missed. */
  isInterrupted = false;
  /** The filter came late, and what is left of the history does not tell which fix it would believe. */
  isUnknown = false;
  #limitsHit = 0;

  private constructor(
    readonly filter: Filter,
    history: History,
  ) {
    this.history = history;
  }

  /** As if the filter had been there from the device's first fix, as far as that can be known. */
  static of(
    filter: Filter,
    received: ReceivedFixes,
    others: readonly BelievedFixes[],
    capacity: number,
  ): BelievedFixes {
    const twin = others.find((other) => other.#agreesWith(filter));
    if (twin) return twin.copyFor(filter, received.history, received.history);
    const believed = new BelievedFixes(filter, received.history);
    believed.rebuild(received, capacity);
    return believed;
  }

  /** For a filter that agrees with this one. `received` is the history that it may share, and `shared` the copy's. */
  copyFor(filter: Filter, received: History, shared: History): BelievedFixes {
    const { history, newest, anchor, rejection, isInterrupted, isUnknown } = this;
    const copy = new BelievedFixes(filter, history === received ? shared : history.copy());
    copy.#limitsHit = this.#limitsHit;
    return Object.assign(copy, { newest, anchor, rejection, isInterrupted, isUnknown });
  }

  /** Whether both have believed the same fixes so far. */
  believesTheSameAs(other: BelievedFixes): boolean {
    return this.history === other.history || this.#agreesWith(other.filter) || other.#agreesWith(this.filter);
  }

  /** Call it before the fix is added to `received`. Gives whether the fix is believed. */
  take(fix: Fix, received: History | undefined, capacity: number): boolean {
    const rejection = (this.rejection = this.filter.rejectionOf(fix, this.anchor));
    if (rejection) {
      if (this.history === received) this.history = received.copy();
      if (BY_LIMIT.includes(rejection)) this.#limitsHit |= 1 << BY_LIMIT.indexOf(rejection);
      if (rejection === ORDER_UNKNOWN) this.isInterrupted = true;
      return false;
    }
    if (this.history !== received) this.history.add(fix, this.newest, this.isInterrupted, capacity);
    if (!this.anchor || timeBetween(this.anchor, fix) !== 0) this.anchor = fix;
    this.newest = fix;
    this.isInterrupted = false;
    return true;
  }

  interrupt(): void {
    this.isInterrupted = true;
    this.rejection = undefined;
  }

  /** Judges the whole history of the received fixes anew. */
  rebuild(received: ReceivedFixes, capacity: number): void {
    const folded = new FoldedFilter(this.filter);
    this.history = new History();
    this.newest = this.anchor = this.rejection = undefined;
    this.isInterrupted = this.isUnknown = false;
    this.#limitsHit = 0;
    let believesAll = true;
    for (const entry of received.history.entries) {
      if (entry.isAfterOutage) this.interrupt();
      const { fix } = entry;
      if (fix && !this.isUnknown) {
        believesAll = this.take(fix, undefined, capacity) && believesAll;
        continue;
      }
      const becomesAnchor = folded.isAfterAnchor(entry);
      const verdict = folded.judge(entry);
      if (verdict !== "all") [believesAll, this.#limitsHit] = [false, ANY_LIMIT];
      if (verdict === "none") continue;
      this.isUnknown = !(fix && verdict === "all" && becomesAnchor);
      if (this.isUnknown) {
        const speedBefore = believesAll ? entry.speedBefore : Infinity;
        this.history.addBox({
          ...entry,
          speedBefore,
          isAfterOutage: this.isInterrupted,
          isUncertain: verdict !== "all",
        });
        this.isInterrupted = false;
      } else {
        this.take(fix!, undefined, capacity);
      }
    }
    if (believesAll) this.history = received.history;
    if (received.isInterrupted) this.interrupt();
  }

  /** Whether the other filter would have believed just the same fixes. */
  #agreesWith(other: Filter): boolean {
    if (this.isUnknown) return false;
    const { maxClockSkewMs, maxAccuracyM, maxSpeedMps } = this.filter;
    const isLooser = [
      other.maxClockSkewMs > maxClockSkewMs,
      other.maxAccuracyM > maxAccuracyM,
      other.maxSpeedMps > maxSpeedMps,
    ];
    if (isLooser.some((looser, index) => looser && this.#limitsHit & (1 << index))) return false;
    return this.history.entries.every(
      (entry) =>
        other.allowsEachFix(entry) &&
        (other.maxSpeedMps >= maxSpeedMps || other.allowsSpeed(Math.max(entry.topSpeed, entry.speedBefore))),
    );
  }
}
