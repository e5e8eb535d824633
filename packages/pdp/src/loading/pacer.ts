import { setImmediate } from "node:timers/promises";

const SLICE_MS = 8;

/** Lets long work pause now and then, so that open streams go on during a reload. */
export class Pacer {
  #sliceStart = performance.now();

  get isDue(): boolean {
    return performance.now() - this.#sliceStart > SLICE_MS;
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.#sliceStart = performance.now();
  }
}
