import { messageOf } from "@geosapl/engine";
import type { CatchUp } from "../source.ts";
import type { Sleeper } from "./tracker-clock.ts";
import type { Tracker } from "./tracker.ts";

/** How far the input of one connection has been read. A dwell ends by this time, since an exit may wait behind it. */
export class Progress {
  /** All that the source had by this monotonic time has been reported. */
  readUpTo = -Infinity;
  #waiting = new Set<Sleeper>();
  #isCatchingUp = false;

  constructor(
    private readonly tracker: Tracker,
    private readonly catchUp: CatchUp,
  ) {}

  /** Wakes the sleeper when `readUpTo` has reached this moment. */
  wakeWhenRead(sleeper: Sleeper): void {
    this.#waiting.add(sleeper);
    this.#startSoon();
  }

  /** Not at once, so that many share one question, and none is woken in the middle of its own update. */
  #startSoon(): void {
    if (this.#isCatchingUp || this.#waiting.size === 0) return;
    this.#isCatchingUp = true;
    queueMicrotask(() => this.#start());
  }

  #start(): void {
    const { clock, host } = this.tracker;
    const askedAt = clock.now();
    const asking = this.#waiting;
    this.#waiting = new Set();
    try {
      this.catchUp(() => {
        this.readUpTo = Math.max(this.readUpTo, askedAt);
        this.#isCatchingUp = false;
        host.batch(() => asking.forEach((sleeper) => sleeper.wake()));
        this.#startSoon();
      });
    } catch (cause) {
      this.#isCatchingUp = false;
      host.logger.error(`a position source failed to catch up: ${messageOf(cause)}`);
    }
  }
}
