import type { CompactSet } from "../compact-set.ts";
import type { Value } from "../values/value.ts";

export interface Observer {
  /** Set while it waits for its turn in a round. */
  isDue: boolean;
  refresh(): void;
}

export interface Link {
  readonly observer: Observer;
}

export interface Cell {
  value: Value;
  /** The last round in which it changed. */
  round: number;
  readonly links: CompactSet<Link>;
}

/**
 * Turns changes of values into evaluations, in rounds. No value changes during an evaluation, and a cell changes at
 * most once in a round, so each observer sees every value of a burst, in order.
 */
export class Dispatcher {
  #changes: { cell: Cell; value: Value }[] = [];
  #due: Observer[] = [];
  readonly #afterRound = new Set<() => void>();
  #holds = 0;
  #round = 0;
  readonly #scheduleLinked = ({ observer }: Link): void => this.schedule(observer);

  change(cell: Cell, value: Value): void {
    this.hold();
    this.#changes.push({ cell, value });
    this.release();
  }

  /** Has an observer evaluated in the next round. Call it between `hold` and `release`. */
  schedule(observer: Observer): void {
    if (observer.isDue) return;
    observer.isDue = true;
    this.#due.push(observer);
  }

  /** Runs a task once, when all observers of the present round have been evaluated. */
  afterRound(task: () => void): void {
    this.hold();
    this.#afterRound.add(task);
    this.release();
  }

  /** Keeps changes back until the matching `release`. */
  hold(): void {
    this.#holds++;
  }

  release(): void {
    try {
      if (this.#holds === 1) while (this.#hasWork()) this.#runRounds();
    } finally {
      this.#holds--;
    }
  }

  batch(work: () => void): void {
    this.hold();
    try {
      work();
    } finally {
      this.release();
    }
  }

  #hasWork(): boolean {
    return this.#changes.length > 0 || this.#due.length > 0 || this.#afterRound.size > 0;
  }

  #runRounds(): void {
    const changes = this.#changes;
    this.#changes = [];
    for (const { cell, value } of changes) {
      if (cell.round === this.#round) this.#finishRound();
      if (cell.value === value) continue;
      cell.value = value;
      cell.round = this.#round;
      cell.links.forEach(this.#scheduleLinked);
    }
    this.#finishRound();
  }

  #finishRound(): void {
    this.#round++;
    const due = this.#due;
    this.#due = [];
    for (const observer of due) {
      observer.isDue = false;
      observer.refresh();
    }
    for (const task of this.#afterRound) {
      this.#afterRound.delete(task);
      task();
    }
  }
}
