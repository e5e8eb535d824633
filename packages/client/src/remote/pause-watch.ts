const TICK_MS = 250;
const LEAST_PAUSE_MS = 1000;

/** Tells when this process has not read its sockets for a while, so that what they hold may be old. */
export class PauseWatch {
  #timer: NodeJS.Timeout | undefined;
  #lastTick = 0;
  #wasLastTickLate = false;
  #users = 0;

  get hasJustPaused(): boolean {
    return this.#wasLastTickLate || this.#isLate;
  }

  get #isLate(): boolean {
    return performance.now() - this.#lastTick > LEAST_PAUSE_MS;
  }

  start(): void {
    if (this.#users++ > 0) return;
    [this.#wasLastTickLate, this.#lastTick] = [false, performance.now()];
    this.#timer = setInterval(() => {
      [this.#wasLastTickLate, this.#lastTick] = [this.#isLate, performance.now()];
    }, TICK_MS).unref();
  }

  stop(): void {
    if (--this.#users === 0) clearInterval(this.#timer);
  }
}
