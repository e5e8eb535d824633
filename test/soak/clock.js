// The soak's time is true time. The PDP's wall clock may be set away from it, which the devices know nothing of.

/** Keeps its value though `Date.now` is replaced. */
export const trueNow = Date.now;

/** The PDP's clock in a stepped run. `timers` is a VirtualClock. */
export class SteppedClock {
  #timers;
  #wakesAt = -Infinity;
  #wallOffset = 0;

  constructor(timers) {
    this.#timers = timers;
  }

  get pending() {
    return this.#timers.pending;
  }

  now() {
    return this.monotonicNow() + this.#wallOffset;
  }

  monotonicNow() {
    return Math.max(this.#timers.now(), this.#wakesAt);
  }

  schedule(delayMs, task) {
    return this.#timers.schedule(this.monotonicNow() - this.#timers.now() + Math.max(0, delayMs), task);
  }

  advance(ms) {
    this.#timers.advanceTo(this.monotonicNow() + ms);
  }

  /** Time passes and no timer runs. The next `advance` runs them late. */
  pause(ms) {
    this.#wakesAt = this.monotonicNow() + ms;
  }

  setWallOffset(ms) {
    this.#wallOffset = ms;
  }
}

/** The same controls for the system's clock, which the PDP then reads by itself. */
export const SYSTEM_CLOCK = {
  pending: 0,
  advance() {},
  pause: (ms) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms),
  setWallOffset: (ms) => void (Date.now = ms === 0 ? trueNow : () => trueNow() + ms),
};
