import { type Host, monotonicTime, type Service } from "@geosapl/engine";

/** A source whose facts are too old after some monotonic time. */
export interface Expiring {
  readonly deadline: number;
  /** Withdraws the facts if the deadline has passed. */
  check(now: number): unknown;
  stop(): void;
}

/** After a pause of the process, a question may be read before any timer has run, and before the input on other sockets. */
export class Deadlines implements Service {
  readonly #sources = new Set<Expiring>();
  /** No source has an earlier deadline. */
  #nextCheck = Infinity;

  constructor(private readonly host: Host) {}

  /** Also to be called when its deadline has changed. */
  add(source: Expiring): void {
    this.#sources.add(source);
    this.#nextCheck = Math.min(this.#nextCheck, source.deadline);
  }

  delete(source: Expiring): void {
    this.#sources.delete(source);
  }

  beforeQuestion(): void {
    if (this.#nextCheck === Infinity) return;
    const now = monotonicTime(this.host.clock);
    if (now <= this.#nextCheck) return;
    this.#nextCheck = Infinity;
    for (const source of this.#sources) {
      source.check(now);
      this.#nextCheck = Math.min(this.#nextCheck, source.deadline);
    }
  }

  close(): void {
    for (const source of this.#sources) source.stop();
  }
}
