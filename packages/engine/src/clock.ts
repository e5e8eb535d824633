import { type Timed, TimerQueue } from "./timer-queue.ts";

export type Cancel = () => void;

/** The one source of time, so that tests and replays can run hours in milliseconds. */
export interface Clock {
  /** Milliseconds since the epoch. */
  now(): number;
  /** Milliseconds from any start, which no setting of the time changes. Without it, durations are measured by `now`. */
  monotonicNow?(): number;
  /** Calls `task` once, after `delayMs`. */
  schedule(delayMs: number, task: () => void): Cancel;
}

/** The time by which a duration is measured. */
export function monotonicTime(clock: Clock): number {
  return clock.monotonicNow?.() ?? clock.now();
}

// setTimeout fires at once when given more.
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  monotonicNow: () => Math.floor(performance.now()),
  schedule(delayMs, task) {
    let timer: NodeJS.Timeout;
    const wait = (leftMs: number): void => {
      timer =
        leftMs > LONGEST_TIMEOUT_MS
          ? setTimeout(wait, LONGEST_TIMEOUT_MS, leftMs - LONGEST_TIMEOUT_MS)
          : setTimeout(task, leftMs);
    };
    wait(delayMs);
    return () => clearTimeout(timer);
  },
};

interface Timer extends Timed {
  readonly task: () => void;
}

/** A Date or a text would turn each later sum into a text, and no task would ever fall due. */
function milliseconds(value: number): number {
  if (!Number.isFinite(value)) throw new TypeError("a VirtualClock takes a finite number of milliseconds");
  return value;
}

/** A clock that moves only when told to. */
export class VirtualClock implements Clock {
  readonly #timers = new TimerQueue<Timer>();
  #now: number;

  constructor(startMs = 0) {
    this.#now = milliseconds(startMs);
  }

  /** How many tasks wait for their time. */
  get pending(): number {
    return this.#timers.items.length;
  }

  /** When the next task is due. Infinity if none waits. */
  get nextDueAt(): number {
    return this.#timers.first?.dueAt ?? Infinity;
  }

  now(): number {
    return this.#now;
  }

  schedule(delayMs: number, task: () => void): Cancel {
    const timer = { dueAt: 0, queueIndex: -1, queueOrder: 0, task };
    this.#timers.set(timer, Number.isNaN(delayMs) ? Infinity : this.#now + Math.max(0, delayMs));
    return () => this.#timers.delete(timer);
  }

  /** Moves forward, running each task that falls due at its own time. */
  advance(durationMs: number): void {
    this.advanceTo(this.#now + milliseconds(durationMs));
  }

  /** Like `advance`, to a time in milliseconds since the epoch. */
  advanceTo(end: number): void {
    milliseconds(end);
    for (let next = this.#timers.first; next && next.dueAt <= end; next = this.#timers.first) {
      this.#timers.delete(next);
      this.#now = next.dueAt;
      next.task();
    }
    this.#now = end;
  }
}
