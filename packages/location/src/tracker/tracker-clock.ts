import { type Cancel, type Host, type Timed, TimerQueue } from "@geosapl/engine";

/** A wall clock that has moved this far against the monotonic one was set, or the machine has slept. */
export const LEAST_STEP_MS = 1000;

export interface Sleeper extends Timed {
  wake(): void;
}

/** The tracker's two times, and one timer for all who wait. Durations are on the monotonic time, which never goes back. */
export class TrackerClock {
  readonly #sleepers = new TimerQueue<Sleeper>();
  #wallOffset: number;
  #lastReading = -Infinity;
  /** How far a clock with no monotonic time has gone back in all. */
  #setBackMs = 0;
  #hasStepped = false;
  #timer: { readonly dueAt: number; readonly cancel: Cancel } | undefined;

  constructor(private readonly host: Host) {
    this.#wallOffset = host.clock.now() - this.now();
  }

  /** The monotonic time. */
  now(): number {
    const { clock } = this.host;
    if (clock.monotonicNow) return clock.monotonicNow();
    const reading = clock.now();
    if (reading < this.#lastReading) this.#setBackMs += this.#lastReading - reading;
    this.#lastReading = reading;
    return reading + this.#setBackMs;
  }

  /** The wall time, given the monotonic time of this moment. */
  wallTimeAt(now: number): number {
    const wall = this.host.clock.now();
    if (Math.abs(wall - now - this.#wallOffset) >= LEAST_STEP_MS) {
      this.#wallOffset = wall - now;
      this.#hasStepped = true;
      this.#setTimer(now, now);
    }
    return wall;
  }

  /** The monotonic time, after a look for a step. While nobody sleeps, no timer looks. */
  checkedNow(): number {
    const now = this.now();
    this.wallTimeAt(now);
    return now;
  }

  /** Wall time less monotonic time. It changes only with a step, so that what is derived from it does not jitter. */
  get wallOffset(): number {
    return this.#wallOffset;
  }

  /** One that is due earlier is left so: a stream of fixes then costs one move in each maxAgeMs. */
  wakeBy(sleeper: Sleeper, time: number, now: number): void {
    if (time === Infinity || (sleeper.queueIndex >= 0 && sleeper.dueAt <= time)) return;
    this.#sleepers.set(sleeper, time);
    this.#setTimer(time, now);
  }

  /** A busy process runs its timers late, and a question must not be answered from a fix that has expired meanwhile. */
  ringIfDue(): void {
    const { first } = this.#sleepers;
    if (first && (first.dueAt <= this.checkedNow() || this.#hasStepped)) this.host.batch(() => this.#ring());
  }

  forget(sleeper: Sleeper): void {
    this.#sleepers.delete(sleeper);
    if (this.#sleepers.first) return;
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  #setTimer(time: number, now: number): void {
    // No timer tells of a step, so the clocks are compared now and then.
    const dueAt = this.host.clock.monotonicNow ? Math.min(time, now + LEAST_STEP_MS) : time;
    if (!this.#sleepers.first || (this.#timer && this.#timer.dueAt <= dueAt)) return;
    this.#timer?.cancel();
    this.#timer = { dueAt, cancel: this.host.clock.schedule(dueAt - now, () => this.host.batch(() => this.#ring())) };
  }

  #ring(): void {
    const now = this.checkedNow();
    const due = this.#hasStepped ? [...this.#sleepers.items] : [];
    this.#hasStepped = false;
    for (let first = this.#sleepers.first; first && first.dueAt <= now; first = this.#sleepers.first) {
      this.#sleepers.delete(first);
      due.push(first);
    }
    // The timer that rang still counts as set, so that those who wake do not each set one.
    for (const sleeper of due) sleeper.wake();
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#setTimer(this.#sleepers.first?.dueAt ?? Infinity, now);
  }
}
