// A broker keeps only so many messages for a client that is behind, and drops the rest without a word. No packet tells
// how many it holds, so they are counted as they come.

export interface QueueSettings {
  /** How many messages the broker keeps, beyond those in flight or in the buffers of the socket. */
  readonly maxQueued: number;
  /** How many it sends before it waits for their acknowledgement, if that is known and small. */
  readonly maxInFlight: number | undefined;
  readonly ping: () => void;
  /** `isRetained`: it filled with the answer to a subscription, which asking again would not mend. */
  readonly onOverflow: (isRetained: boolean) => void;
}

/** What has come since the broker began to hold messages back. */
interface Backlog {
  /** So much more may have lain in the buffers of the socket, and not in the queue. */
  spareBytes: number;
  live: number;
  retained: number;
}

/** Tells when the broker has sent all that it held, and when it may have held more than it keeps. */
export class BrokerQueue {
  /** Whether a ping waits for its answer. There is never more than one. */
  isPinging = false;
  /** Those who asked before that ping was sent, and after. */
  #covered: (() => void)[] = [];
  #uncovered: (() => void)[] = [];
  /** Messages of QoS 1 and 2 since the last ping was sent, and the retained ones among them. */
  #acknowledged = 0;
  #retained = 0;
  #backlog: Backlog | undefined;
  #wasStuckSincePing = false;

  constructor(private readonly settings: QueueSettings) {}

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
    if (qos > 0 && isRetained) this.#retained++;
    if (qos > 0 && ++this.#acknowledged >= (this.settings.maxInFlight ?? Infinity)) this.#ping();
    const backlog = this.#backlog;
    if (!backlog || (backlog.spareBytes -= bytes) >= 0) return;
    backlog[isRetained ? "retained" : "live"]++;
    this.#judge(backlog);
  }

  onPingAnswered(): void {
    if (!this.isPinging) return;
    this.isPinging = false;
    const window = this.settings.maxInFlight ?? Infinity;
    // A ping overtakes the messages that wait for room in the window.
    if (this.#acknowledged >= window / 2) {
      // A window's worth of the queue may have passed before the ping was sent.
      const live = window + this.#acknowledged - this.#retained;
      this.#backlog ??= { spareBytes: 0, live, retained: window + this.#retained };
      this.#ping();
      this.#judge(this.#backlog);
      return;
    }
    if (!this.#wasStuckSincePing) this.#backlog = undefined;
    const covered = this.#covered;
    this.#covered = [];
    if (this.#backlog || this.#uncovered.length > 0) this.#ping();
    for (const done of covered) done();
  }

  #judge({ live, retained }: Backlog): void {
    const { maxQueued, onOverflow } = this.settings;
    if (live >= maxQueued) onOverflow(false);
    else if (retained >= maxQueued) onOverflow(true);
  }

  #ping(): void {
    if (this.isPinging) return;
    this.isPinging = true;
    this.#wasStuckSincePing = false;
    this.#acknowledged = this.#retained = 0;
    this.#covered.push(...this.#uncovered.splice(0));
    this.settings.ping();
  }
}
