import type { Cancel, Data, WatchContext } from "@geosapl/engine";
import { OBJECTIONS, objectionTo, takenAt } from "./filter.ts";
import type { Fix } from "./fix.ts";
import type { Options } from "./options.ts";
import type { DeviceRecord, RecordReader } from "./record.ts";
import type { View } from "./views.ts";

const STALE = new Error("the device's newest fix is older than maxAgeMs");
// Made at load: the stack of an error that a reader made would hold that reader, its fence and its PDP for ever.
const STALE_BECAUSE = new Map(
  OBJECTIONS.map((objection) => [objection, new Error(`no usable fix within maxAgeMs: ${objection.message}`)]),
);

/** One attribute call: it filters a record's fixes into a view, ages them, and emits what changes. */
export class Reader implements RecordReader {
  /** The first believed fix of the newest time. */
  #anchor: Fix | undefined;
  /** No fix was believed since the last interruption. */
  #isInterrupted = false;
  #objection: Error | undefined;
  #emitted: Data | Error;
  #cancelTimer: Cancel | undefined;
  #wakesAt = Infinity;
  #isStopped = false;

  constructor(
    private readonly context: WatchContext,
    private readonly record: DeviceRecord,
    private readonly view: View,
    private readonly options: Options,
  ) {}

  take(fix: Fix): void {
    this.#objection = objectionTo(fix, this.#anchor, this.options);
    if (this.#objection) return;
    this.view.take(fix, this.#isInterrupted || fix.arrival >= this.#staleAt);
    if (fix.time !== this.#anchor?.time) this.#anchor = fix;
    this.#isInterrupted = false;
  }

  interrupt(): void {
    this.#isInterrupted = true;
    this.#objection = undefined;
  }

  publish(): void {
    if (this.#isStopped) return;
    const value = this.#evaluate(this.context.clock.now());
    if (value === this.#emitted) return;
    this.#emitted = value;
    if (value instanceof Error) this.context.emit(value);
    else this.context.emitOwned(value);
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancelTimer?.();
  }

  get #staleAt(): number {
    return this.#anchor ? takenAt(this.#anchor) + this.options.maxAgeMs + 1 : Infinity;
  }

  #evaluate(now: number): Data | Error {
    if (this.#isInterrupted || !this.#anchor) return this.#objection ?? this.record.lack;
    if (now >= this.#staleAt) return (this.#objection && STALE_BECAUSE.get(this.#objection)) ?? STALE;
    const value = this.view.valueAt(now);
    this.#wakeBy(Math.min(this.#staleAt, this.view.changesAt), now);
    return value;
  }

  /** A timer that is due too early is left to run, so a stream of fixes costs one timer in each maxAgeMs. */
  #wakeBy(time: number, now: number): void {
    if (this.#wakesAt <= time) return;
    this.#cancelTimer?.();
    this.#wakesAt = time;
    this.#cancelTimer = this.context.clock.schedule(time - now, () => {
      this.#wakesAt = Infinity;
      this.publish();
    });
  }
}
