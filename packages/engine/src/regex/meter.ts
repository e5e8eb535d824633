/** Shared by all matches of one evaluation. Matching and compiling subtract from it. */
export interface MatchBudget {
  matchMsLeft: number;
}

/** Ends a match that has used up its time or its memory. */
export class Exhausted extends Error {}

const STEPS_PER_READING = 4096;
const ESTIMATED_STEP_MS = 1e-5;

/**
 * Charges one match to a budget. Reading the clock costs as much as a short match,
 * so the steps before the first reading and after the last are charged by estimate.
 */
export class Meter {
  readonly #budget: MatchBudget;
  #steps = 0;
  #lastReading: number | undefined;

  constructor(budget: MatchBudget) {
    this.#budget = budget;
  }

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps >= STEPS_PER_READING) this.#readClock();
  }

  settle(): void {
    this.#budget.matchMsLeft -= this.#steps * ESTIMATED_STEP_MS;
  }

  #readClock(): void {
    const now = performance.now();
    if (this.#lastReading === undefined) this.settle();
    else this.#budget.matchMsLeft -= now - this.#lastReading;
    this.#lastReading = now;
    this.#steps = 0;
    if (this.#budget.matchMsLeft <= 0) throw new Exhausted();
  }
}
