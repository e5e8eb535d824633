// A pace says when a bound has run out. `ago(now, ms)` is the latest time whose effects, due within `ms`, must show now.
import { trueNow } from "./clock.js";

const TURN_MS = 10;
/** Of a longer gap between two turns of the event loop, the rest is a stall. */
const LONGEST_TURN_MS = 20;
const KEPT_TURNS = 4000;

/** For a clock that moves only when all work is done. */
export const EXACT = {
  allowanceMs: 0,
  jitterMs: 0,
  ago: (now, ms) => now - ms,
  aside: (work) => work(),
  excuseStall() {},
};

/** For the real clock. Time in which the event loop stood still does not count, and each bound is `allowanceMs` longer. */
export class RealPace {
  longestStallMs = 0;
  /** The wall clock and the monotonic one are each rounded to a millisecond, so a timer may seem this early. */
  jitterMs = 2;
  #turns;

  constructor(allowanceMs, now) {
    this.allowanceMs = allowanceMs;
    this.#turns = [now];
  }

  static start(allowanceMs) {
    const pace = new RealPace(allowanceMs, trueNow());
    setInterval(() => pace.turned(trueNow()), TURN_MS).unref();
    return pace;
  }

  /** For work of the soak's own that stalls, and is not to be reported. */
  async aside(work) {
    const { longestStallMs } = this;
    const result = await work();
    this.turned(trueNow());
    this.longestStallMs = longestStallMs;
    return result;
  }

  /** Call it at the end of a stall that the soak has made. */
  excuseStall() {
    this.#turns.push(trueNow());
  }

  turned(now) {
    this.longestStallMs = Math.max(this.longestStallMs, now - this.#turns.at(-1) - LONGEST_TURN_MS);
    this.#turns.splice(0, this.#turns.push(now) - KEPT_TURNS);
  }

  ago(now, ms) {
    let [time, left] = [now, ms + this.allowanceMs];
    for (let index = this.#turns.findLastIndex((turn) => turn <= now); index >= 0; index--) {
      const running = Math.min(time - this.#turns[index], LONGEST_TURN_MS);
      if (running >= left) break;
      [time, left] = [this.#turns[index], left - running];
    }
    return time - left;
  }
}
