// A broker keeps only so many messages for a client that is behind, and drops the rest without a word. No packet tells
// how many it holds, so they are counted as they come.

/** Mosquitto's default, and about that of the other brokers whose clients cannot name one. */
const USUAL_IN_FLIGHT = 20;

export interface QueueSettings {
  /** How many messages the broker keeps, beyond those in flight or in the buffers of the socket. */
  readonly maxQueued: number;
  /** How many it sends before it waits for their acknowledgement, if that is known and small. */
  readonly maxInFlight: number | undefined;
  /** The protocol has no Receive Maximum, so a small window is likely. */
  readonly assumesWindow: boolean;
  readonly ping: () => void;
  /** `isRetained`: it filled with the answer to a subscription, which asking again would not mend. */
  readonly onOverflow: (isRetained: boolean) => void;
}

/** Tells when the broker has sent all that it held, and when it may have held more than it keeps. */
export class BrokerQueue {
  /** Whether a ping waits for its answer. There is never more than one. */
  isPinging = false;
  /** Those who asked before that ping was sent, and after. */
  #covered: (() => void)[] = [];
  #uncovered: (() => void)[] = [];
  #window: number | undefined;
  /** Messages of QoS 1 and 2 since the last ping was sent. */
  #acknowledged = 0;
  /** What has come since the broker began to hold messages back. */
  #backlog: { spareBytes: number; live: number; retained: number } | undefined;
  #wasStuckSincePing = false;

  constructor(private readonly settings: QueueSettings) {
    this.#window = settings.maxInFlight ?? (settings.assumesWindow ? USUAL_IN_FLIGHT : undefined);
  }

  /** Calls back when all that the broker holds at this moment has come. */
  drain(done: () => void): void {
    this.#uncovered.push(done);
    this.#ping();
  }

  /** The socket was not read for so long that its buffers, which take at least `bufferBytes`, may have filled. */
  onStuck(bufferBytes: number): void {
    this.#backlog ??= { spareBytes: bufferBytes, live: 0, retained: 0 };
    this.#wasStuckSincePing = true;
    this.#ping();
  }

  onMessage(qos: number, isRetained: boolean, bytes: number): void {
    if (qos > 0 && ++this.#acknowledged >= (this.#window ?? Infinity)) this.#ping();
    const backlog = this.#backlog;
    if (!backlog || (backlog.spareBytes -= bytes) >= 0) return;
    const count = isRetained ? ++backlog.retained : ++backlog.live;
    if (count >= this.settings.maxQueued) this.settings.onOverflow(isRetained);
  }

  onPingAnswered(): void {
    if (!this.isPinging) return;
    this.isPinging = false;
    // At most two windows fit in a round trip, so this broker's is not the usual one.
    if (this.settings.maxInFlight === undefined && this.#acknowledged > 2 * USUAL_IN_FLIGHT) this.#window = undefined;
    // A ping overtakes the messages that wait for room in the window.
    if (this.#window !== undefined && this.#acknowledged >= Math.ceil(this.#window / 2)) {
      // Up to three windows have passed uncounted, of which one was in flight.
      this.#backlog ??= { spareBytes: 0, live: 2 * this.#window, retained: 2 * this.#window };
      this.#ping();
      return;
    }
    if (!this.#wasStuckSincePing) this.#backlog = undefined;
    const covered = this.#covered;
    this.#covered = [];
    if (this.#backlog || this.#uncovered.length > 0) this.#ping();
    for (const done of covered) done();
  }

  #ping(): void {
    if (this.isPinging) return;
    this.isPinging = true;
    this.#wasStuckSincePing = false;
    this.#acknowledged = 0;
    this.#covered.push(...this.#uncovered.splice(0));
    this.settings.ping();
  }
}
