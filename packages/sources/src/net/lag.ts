// A source that is connected but behind vouches for nothing. docs/security.md states the bound that this keeps.
import { type Cancel, CodedError, type Host, monotonicTime } from "@geosapl/engine";
import type { CatchUp } from "@geosapl/location";
import { Deadlines, type Expiring } from "./deadlines.ts";

const USUAL_MAX_LAG_MS = 2000;
const MEASUREMENTS_PER_BOUND = 4;

/** Whoever allows a longer silence than the usual 5 s has a slow line, and gets a longer lag in proportion. */
export function defaultMaxLagMs(silenceTimeoutMs = 0): number {
  return Math.max(USUAL_MAX_LAG_MS, Math.round(silenceTimeoutMs * 0.4));
}

export interface LagSettings {
  /** For the error and the log. */
  readonly name: string;
  readonly maxLagMs: number;
  /** Calls back, but not at once, when all input that waits at this moment has been read. */
  readonly drain: CatchUp;
  /** Told when the lag passes the bound, and with undefined when it is back within it. */
  readonly onChange: (lag: Error | undefined) => void;
}

/** Measures again and again how far behind its input one connection is. */
export class LagWatch implements Expiring {
  /** Set while the lag is over the bound. */
  lag: Error | undefined;
  /** All that had been sent by this monotonic time has been read. */
  #readUpTo: number;
  /** The lag is over the bound after this time. */
  deadline: number;
  #isMeasuring = false;
  #isStopped = false;
  #cancelTimer: Cancel | undefined;
  readonly #all: Deadlines;

  constructor(
    private readonly host: Host,
    private readonly settings: LagSettings,
  ) {
    this.#readUpTo = monotonicTime(host.clock);
    this.deadline = this.#readUpTo + settings.maxLagMs;
    this.#all = host.service(Deadlines);
    this.#all.add(this);
    this.#setTimer(this.#intervalMs, () => this.#measure());
  }

  /**
   * To be called before each message, since a backlog keeps timers from running. Gives how late the message may be, or
   * 0 while that is within the bound.
   */
  check(now = monotonicTime(this.host.clock)): number {
    if (now > this.deadline) this.#fallBehind();
    return this.lag ? now - this.#readUpTo : 0;
  }

  stop(): void {
    this.#isStopped = true;
    this.deadline = Infinity;
    this.#cancelTimer?.();
    this.#all.delete(this);
  }

  get #intervalMs(): number {
    return this.settings.maxLagMs / MEASUREMENTS_PER_BOUND;
  }

  #setTimer(delayMs: number, ring: () => void): void {
    this.#cancelTimer?.();
    this.#cancelTimer = this.host.clock.schedule(delayMs, ring);
  }

  #measure(): void {
    if (this.#isMeasuring || this.#isStopped) return;
    this.#isMeasuring = true;
    const askedAt = monotonicTime(this.host.clock);
    // After a pause in which nothing came and nobody asked, a prompt answer shows that there was no lag.
    if (!this.lag) this.#setTimer(Math.max(this.deadline - askedAt, this.#intervalMs), () => this.#fallBehind());
    this.settings.drain(() => this.#onRead(askedAt));
  }

  #fallBehind(): void {
    const { name, maxLagMs, onChange } = this.settings;
    this.deadline = Infinity;
    this.#cancelTimer?.();
    this.lag = new CodedError("LAGGING", `the PDP is more than ${maxLagMs} ms behind ${name}`);
    this.host.logger.warn(this.lag.message);
    this.#measure();
    this.host.batch(() => onChange(this.lag));
  }

  #onRead(askedAt: number): void {
    if (this.#isStopped) return;
    const { clock, logger, batch } = this.host;
    const { name, maxLagMs, onChange } = this.settings;
    this.#isMeasuring = false;
    this.#readUpTo = askedAt;
    // Half the bound, so that a lag near it does not turn the answers back and forth.
    if (this.lag && monotonicTime(clock) - askedAt > maxLagMs / 2) {
      this.#measure();
      return;
    }
    let earliestDeadline = -Infinity;
    if (this.lag) {
      this.lag = undefined;
      logger.info(`the PDP has caught up with ${name}`);
      batch(() => onChange(undefined));
      // Bringing all decisions back may itself take longer than the bound, and must not start the next outage.
      earliestDeadline = monotonicTime(clock) + this.#intervalMs;
    }
    this.#resume(askedAt, Math.max(askedAt + maxLagMs, earliestDeadline));
  }

  #resume(askedAt: number, deadline: number): void {
    if (this.#isStopped) return;
    this.deadline = deadline;
    this.#all.add(this);
    const waitMs = askedAt + this.#intervalMs - monotonicTime(this.host.clock);
    if (waitMs > 0) this.#setTimer(waitMs, () => this.#measure());
    else this.#measure();
  }
}
