import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { judge } from "./judge.ts";
import { toBytes } from "./mutator.ts";
import { timeAside } from "./stopwatch.ts";

const SIZES = [2 ** 14, 2 ** 16, 2 ** 18, 2 ** 20];
/** Four times the size takes four times as long in a linear parser, and sixteen times in a quadratic one. */
const STEEP = { factor: 10, leastMs: 1000 };
/** Past this, the next size would only wait for the time limit of what runs aside. */
const MOST_ASIDE_MS = 100;

/** The name of a target, as the files of its inputs start. */
export const stemOf = ({ name }) => name.replace(/\W+/g, "-");

/** The trials of one target: what they came to, and one input for each kind of fault, kept in `folder`. */
export class Trials {
  counts = { accepted: 0, refused: 0, faulty: 0 };
  slowest = { ms: 0, bytes: 0 };
  #faults = new Map();

  /** `options` has `folder`, `label` for the names of files, and may have `watchdog` and `mostMs`. */
  constructor(
    readonly target,
    readonly options,
  ) {
    mkdirSync(options.folder, { recursive: true });
  }

  /** Empty if there are none. */
  get findings() {
    return [...this.#faults.values()].join("\n\n");
  }

  /** Gives the time that the parser took, in all and without what ran aside. */
  async run(input) {
    const { watchdog, mostMs = Infinity } = this.options;
    const asideBefore = timeAside();
    watchdog?.postMessage({ file: this.#fileFor("hang"), input });
    const { outcome, ms } = await judge(this.target, toBytes(input)).catch((error) => {
      const where = error?.stack?.match(/^ +at .*/gm)?.slice(0, 3) ?? [];
      this.#note(input, [String(error).slice(0, 400), ...where].join("\n"));
      return { outcome: "faulty", ms: 0 };
    });
    watchdog?.postMessage(undefined);
    this.counts[outcome]++;
    if (ms > this.slowest.ms) this.slowest = { ms, bytes: input.length };
    if (ms > mostMs) this.#note(input, `slow: ${Math.round(ms)} ms for ${input.length} bytes`);
    return { ms, ownMs: ms - (timeAside() - asideBefore) };
  }

  /** Runs a family of inputs at rising sizes. It is a fault if the time rises much faster. */
  async grow(family) {
    let before = Infinity;
    for (const size of SIZES) {
      const input = family(size);
      let { ms, ownMs } = await this.run(input);
      const isSteep = () => ownMs > STEEP.leastMs && ownMs > STEEP.factor * before;
      // Once more, in case it was the compiler or the collector.
      if (isSteep()) ({ ms, ownMs } = await this.run(input));
      if (isSteep()) {
        const message = `steep: ${Math.round(ownMs)} ms for ${input.length} bytes, ${Math.round(before)} ms for a quarter`;
        return this.#note(input, message);
      }
      if (ownMs > STEEP.leastMs || ms - ownMs > MOST_ASIDE_MS) return;
      // What costs under 0.03 µs a byte hides no square.
      if (ms < size / 30_000) return;
      before = ownMs;
    }
  }

  #note(input, message) {
    const kind = message.split("\n")[0].replace(/\d+/g, "").slice(0, 80);
    if (this.#faults.has(kind)) return;
    const file = this.#fileFor(this.#faults.size + 1);
    writeFileSync(file, toBytes(input));
    this.#faults.set(kind, `${file}\n${message}`);
  }

  #fileFor(ending) {
    return join(this.options.folder, `${stemOf(this.target)}.${this.options.label}-${ending}`);
  }
}
