import { equals } from "@geosapl/engine";
import type { Change, Ruling } from "./player.ts";
import type { Stretch } from "./replay.ts";

/** A span in which two folders decide differently, and neither changes its decision. */
export interface Difference extends Change {
  readonly untilMs: number;
  /** The second folder's. */
  readonly against: Ruling;
}

/** Finds where two folders differ. It judges an instant when all of it has happened, whoever was told first. */
export class Comparison {
  readonly #rulings: (Ruling | undefined)[] = [];
  /** The last change of the instant that is yet to be judged. */
  #unjudged: Change | undefined;
  #open: Omit<Difference, "untilMs"> | undefined;
  #timeMs = 0;

  /** The differences that have ended. */
  take({ changes, timeMs }: Stretch): Difference[] {
    const ended: Difference[] = [];
    const merged = changes.flatMap((own, side) => own.map((change) => ({ side, change })));
    for (const { side, change } of merged.sort((first, second) => first.change.timeMs - second.change.timeMs)) {
      this.#judgeBefore(change.timeMs, ended);
      this.#rulings[side] = change.ruling;
      this.#unjudged = change;
    }
    this.#judgeBefore(timeMs, ended);
    this.#timeMs = timeMs;
    return ended;
  }

  /** Those that last to the end of the replay. */
  finish(): Difference[] {
    const ended: Difference[] = [];
    this.#judgeBefore(Infinity, ended);
    return this.#open ? [...ended, { ...this.#open, untilMs: this.#timeMs }] : ended;
  }

  #judgeBefore(timeMs: number, ended: Difference[]): void {
    const [change, open, [ruling, against]] = [this.#unjudged, this.#open, this.#rulings];
    if (!change || change.timeMs >= timeMs || !ruling || !against) return;
    this.#unjudged = undefined;
    if (open && agree(open.ruling, ruling) && agree(open.against, against)) return;
    if (open) ended.push({ ...open, untilMs: change.timeMs });
    this.#open = agree(ruling, against) ? undefined : { ...change, ruling, against };
  }
}

function agree(first: Ruling, second: Ruling): boolean {
  const parts = ["decision", "obligations", "advice", "resource"] as const;
  return parts.every((part) => equals(first[part], second[part]));
}
