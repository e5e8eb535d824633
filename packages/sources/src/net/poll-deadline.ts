import { CodedError, type Host, monotonicTime } from "@geosapl/engine";
import { Deadlines, type Expiring } from "./deadlines.ts";

/** Holds a poll to its bound, the pause and one request, even if the process stands still and its timers with it. */
export class PollDeadline implements Expiring {
  deadline = Infinity;
  #hasPassed = false;
  #isStopped = false;
  readonly #all: Deadlines;

  constructor(
    private readonly host: Host,
    private readonly timeoutMs: number,
    private readonly onPassed: (lag: Error) => void,
  ) {
    this.#all = host.service(Deadlines);
  }

  /** The next request goes out after this pause. */
  rest(pauseMs: number): void {
    if (this.#isStopped) return;
    this.#hasPassed = false;
    this.deadline = monotonicTime(this.host.clock) + pauseMs + this.timeoutMs;
    this.#all.add(this);
  }

  /** Runs one request. An answer that has waited past the deadline to be read is a failure. */
  async ask<T>(request: () => Promise<T>): Promise<T> {
    this.check();
    if (this.deadline === Infinity) this.rest(0);
    const answer = await request();
    if (this.#hasPassed || monotonicTime(this.host.clock) > this.deadline) throw lateness();
    return answer;
  }

  check(now = monotonicTime(this.host.clock)): void {
    if (now <= this.deadline) return;
    this.deadline = Infinity;
    this.#hasPassed = true;
    this.onPassed(lateness());
  }

  stop(): void {
    this.#isStopped = true;
    this.deadline = Infinity;
    this.#all.delete(this);
  }
}

function lateness(): Error {
  return new CodedError("LAGGING", "the PDP was too slow to poll in time");
}
