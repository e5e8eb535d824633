import { type Data, type ErrorValue, isError, type JsonObject, type WatchContext } from "@geosapl/engine";
import type { Options } from "../options.ts";
import type { Presence } from "../presence/presence.ts";
import type { BelievedFixes } from "../tracker/believed-fixes.ts";
import type { DeviceRecord, RecordReader } from "../tracker/record.ts";
import { staleAt, whyUnusable } from "../tracker/state.ts";
import type { Subscription } from "../tracker/subscription.ts";
import type { Sleeper } from "../tracker/tracker-clock.ts";
import { filterOf } from "./plan.ts";

/** One attribute call. It turns a device's record into a value, and emits that whenever it changes. */
export abstract class Reader implements RecordReader, Sleeper {
  dueAt = 0;
  queueIndex = -1;
  queueOrder = 0;
  /** Set by `bind`, before the first update. */
  believed!: BelievedFixes;
  presence: Presence | undefined;
  subscription: Subscription | undefined;
  /** As the policy names it. */
  device: JsonObject | undefined;
  /** When the value last given changes with no further fix. */
  protected changesAt = Infinity;
  #emitted: Data | ErrorValue;
  /** Until then its first value may wait for the source. */
  #waitsUntil: number;
  #hasValue = false;
  #isRunning = false;

  constructor(
    private readonly context: WatchContext,
    readonly record: DeviceRecord,
    readonly options: Options,
  ) {
    this.#waitsUntil = record.address.server.tracker.clock.checkedNow() + context.options.initialTimeOutMs;
  }

  /** The value while the newest believed fix is usable: the same object for as long as nothing changes. */
  protected abstract valueAt(time: number): Data | ErrorValue;

  /** The value while it is not. */
  protected withoutFix(error: ErrorValue): Data | ErrorValue {
    return error;
  }

  bind(): void {
    this.believed = this.record.believedBy(filterOf(this.options));
  }

  start(): void {
    this.#isRunning = true;
    this.update(false);
  }

  wake(): void {
    this.update(false);
  }

  update(isMoreComing: boolean): void {
    if (!this.#isRunning) return;
    const { record, options } = this;
    const { clock } = record.address.server.tracker;
    record.applyPlan();
    // A one-shot decision takes the first value, which must not be one that the rest of the payload overturns.
    if (isMoreComing && !this.#hasValue) return;
    const now = clock.now();
    const error = whyUnusable(record, this.believed, options.maxAgeMs, now);
    if (error && now < this.#waitsUntil && this.#mayWait()) {
      clock.wakeBy(this, this.#waitsUntil, now);
      return;
    }
    this.changesAt = Infinity;
    const { progress } = record.address;
    // A dwell ends only when the input up to its end has been read, since an exit may be among it.
    const value = error ? this.withoutFix(error) : this.valueAt(Math.min(now, progress?.readUpTo ?? now));
    if (progress && this.changesAt <= now) {
      progress.wakeWhenRead(this);
      this.changesAt = Infinity;
      if (now < this.#waitsUntil) {
        clock.wakeBy(this, this.#waitsUntil, now);
        return;
      }
    }
    this.#waitsUntil = -Infinity;
    this.#hasValue = !error && !isError(value);
    const { newest } = this.believed;
    if (newest) {
      // A fix that is stale only by the wall clock is usable again if that is set back.
      const staleTime = staleAt(newest, options.maxAgeMs, error ? -Infinity : clock.wallOffset);
      const expiresAt = error ? Infinity : (record.expiresAt ?? Infinity);
      if (staleTime > now) clock.wakeBy(this, Math.min(staleTime, expiresAt, this.changesAt), now);
    }
    this.#emit(value);
  }

  stop(): void {
    this.#isRunning = false;
    this.record.address.server.tracker.clock.forget(this);
  }

  /** Whether the source has yet to say anything of this device. */
  #mayWait(): boolean {
    const { record, believed } = this;
    const { address } = record;
    if (address.lag) return true;
    if (address.outage || address.isUpToDate) return false;
    if (believed.rejection || record.nonFixes || (record.last && !record.isInterrupted)) return false;
    // Messages of other devices at the address say nothing of this one.
    return address.lastAnswer === undefined || (address.lastAnswer === "messages" && record.id !== undefined);
  }

  #emit(value: Data | ErrorValue): void {
    const before = this.#emitted;
    if (value === before || (isError(value) && isError(before) && value.message === before.message)) return;
    this.#emitted = value;
    if (isError(value)) this.context.emit(value);
    else this.context.emitOwned(value);
  }
}
