import type { Delivery } from "./feed.ts";
import { type Fix, saysTheSame } from "./fix.ts";
import { History } from "./history.ts";

/** The source works, and has no fix to give. Any other lack of a record is an outage. */
export class Silence extends Error {}

export const NO_FIX = new Silence("the device has not reported a position");
const UNDATED = new Silence("the device's retained message has no time, so it may be of any age");

/** Is told what happened, and then to `publish` what follows from it. */
export interface RecordReader {
  take(fix: Fix): void;
  /** Fixes may have been missed. */
  interrupt(): void;
  publish(): void;
}

/** What is known of one device, whatever the options of those who read it. */
export class DeviceRecord {
  /** Replaced, never changed, so that a reader may leave while others are told. */
  readers: readonly RecordReader[] = [];
  /** Why a reader that believes no fix has none. Undefined while the first is awaited. */
  lack: Error | undefined;
  readonly #history = new History();
  /** How many fixes were kept since the last interruption. */
  #unbroken = Infinity;
  #isHeld = false;

  get hasFixes(): boolean {
    return this.#history.length > 0;
  }

  /** Brings the reader up to date, without having it publish. */
  attach(reader: RecordReader): void {
    this.readers = this.readers.concat(reader);
    const { length } = this.#history;
    for (let index = 0; index <= length; index++) {
      if (index === length - this.#unbroken) reader.interrupt();
      if (index < length) reader.take(this.#history.at(index));
    }
  }

  detach(reader: RecordReader): void {
    this.readers = this.readers.filter((other) => other !== reader);
  }

  receive(reported: Fix, delivery: Delivery, capacity: number, maxClockSkewMs: number): void {
    const { length } = this.#history;
    const newest = length > 0 ? this.#history.at(length - 1) : undefined;
    const repeats = newest !== undefined && saysTheSame(reported, newest);

    let fix = reported;
    if (Number.isNaN(fix.time)) {
      if (delivery === "stored") {
        this.explain(UNDATED);
        return;
      }
      // An endpoint goes on serving the last position of a dead tracker.
      const time = delivery === "polled" && repeats ? newest.time : Math.max(fix.arrival, newest?.time ?? 0);
      fix = { ...fix, time };
    }
    if (repeats && fix.time === newest.time && this.#unbroken > 0) return;
    // Nobody was listening between a retained fix and now.
    if (delivery === "stored" && !newest) this.#break();

    // Late and future fixes must not push the newest out. Readers still see them, since their options differ.
    if (fix.time >= (newest?.time ?? 0) && fix.time <= fix.arrival + maxClockSkewMs) {
      this.#history.add(fix, capacity);
      this.#unbroken++;
    }
    this.lack ??= NO_FIX;
    for (const reader of this.readers) reader.take(fix);
    this.#publish();
  }

  /** Gives those who have no fix a reason. The others keep theirs. */
  explain(lack: Error): void {
    this.lack = lack;
    this.#publish();
  }

  interrupt(cause: Error): void {
    this.#break();
    this.explain(cause);
  }

  /** Readers go on taking fixes, but publish nothing until `resume`. */
  hold(): void {
    this.#isHeld = true;
  }

  resume(): void {
    this.#isHeld = false;
    this.#publish();
  }

  #break(): void {
    this.#unbroken = 0;
    for (const reader of this.readers) reader.interrupt();
  }

  #publish(): void {
    if (this.#isHeld) return;
    for (const reader of this.readers) reader.publish();
  }
}
