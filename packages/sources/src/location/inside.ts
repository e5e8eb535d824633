import { type Fence, locate } from "./fence.ts";
import { takenAt } from "./filter.ts";
import type { Fix } from "./fix.ts";
import type { Options } from "./options.ts";
import type { View } from "./views.ts";

/** The state machine of `location.inside`. */
export class InsideView implements View {
  changesAt = Infinity;
  #located: boolean | Error = false;
  /** Whether the exit margin applies. */
  #hasEntered = false;
  /** When the first fix of this stay was taken. */
  #enteredAt = 0;
  /** Dwell counts from here, by the PDP's clock. */
  #since = 0;
  /** No dwell is credited for the time before an outage or a gap ended. */
  #notBefore = -Infinity;

  constructor(
    private readonly fence: Fence,
    private readonly options: Options,
  ) {}

  take(fix: Fix, afterBreak: boolean): void {
    if (afterBreak) {
      this.#located = this.#hasEntered = false;
      this.#notBefore = fix.arrival;
    }
    const { exitMarginM, certain } = this.options;
    const marginM = this.#hasEntered ? exitMarginM : 0;
    const wasInside = this.#located === true;
    this.#located = locate(this.fence, fix, marginM, certain);
    // A doubtful fix enters nothing, but may leave.
    if (typeof this.#located === "boolean") this.#hasEntered = this.#located;
    else this.#hasEntered &&= locate(this.fence, fix, marginM, false) === true;
    if (this.#located !== true) return;

    if (wasInside) {
      // The time between two fixes counts, though they came late. The age of the last one does not.
      const proven = takenAt(fix) - this.#enteredAt;
      this.#since = Math.min(this.#since, Math.max(fix.arrival - proven, this.#notBefore));
    } else {
      this.#enteredAt = takenAt(fix);
      this.#since = fix.arrival;
    }
  }

  valueAt(now: number): boolean | Error {
    const { dwellMs } = this.options;
    const isWaiting = this.#located === true && dwellMs > 0 && now < this.#since + dwellMs;
    this.changesAt = isWaiting ? this.#since + dwellMs : Infinity;
    return isWaiting ? false : this.#located;
  }
}
