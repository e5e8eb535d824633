import type { Host } from "@geosapl/engine";
import type { CatchUp } from "@geosapl/location";
import { type LagSettings, LagWatch } from "./lag.ts";

/** A socket that had less than this was not full, so its server had nothing left to send. */
const LEAST_BUFFER_BYTES = 32 * 1024;

/** Two turns of the event loop, since the first may have read its sockets already. */
export const afterWaitingInput: CatchUp = (done) => void setImmediate(() => setImmediate(done));

/** Hears one WebSocket or event stream. */
export interface StreamListener<T> {
  open(catchUp: CatchUp): void;
  /** `lateByMs` is 0 while the lag is within its bound. */
  message(data: T, lateByMs: number): void;
  /** Told when the lag passes its bound, and with undefined when it is back within it. */
  lag(lag: Error | undefined): void;
  /** Called once, when the stream is gone. A refused handshake gives a `StatusError`. */
  down(cause: Error): void;
}

/** The lag of one open stream. The answer to a ping shows all of it. Without pings, only the backlog at the socket shows. */
export class StreamLag {
  readonly #watch: LagWatch;
  #bytes = 0;
  #ping: ((id: number) => void) | undefined;
  #pings = 0;
  /** By the ping that each waits for. */
  readonly #waiting = new Map<number, () => void>();

  constructor(host: Host, settings: Omit<LagSettings, "drain">) {
    this.#watch = new LagWatch(host, { ...settings, drain: this.catchUp });
  }

  readonly catchUp: CatchUp = (done) => {
    if (this.#ping) {
      this.#waiting.set(++this.#pings, done);
      this.#ping(this.#pings);
      return;
    }
    const before = this.#bytes;
    afterWaitingInput(() => (this.#bytes - before < LEAST_BUFFER_BYTES ? done() : this.catchUp(done)));
  };

  onBytes(count: number): void {
    this.#bytes += count;
  }

  /** To be called before each message is used. Gives how late it may be, or 0 while that is within the bound. */
  check(): number {
    return this.#watch.check();
  }

  /** The server has shown that it answers pings. It may skip all but the latest (RFC 6455 §5.5.3). */
  onPong(id: number, ping: (id: number) => void): void {
    this.#ping = ping;
    for (const [awaited, done] of [...this.#waiting]) if (awaited <= id && this.#waiting.delete(awaited)) done();
  }

  stop(): void {
    this.#watch.stop();
    this.#ping = undefined;
    for (const done of this.#waiting.values()) afterWaitingInput(done);
    this.#waiting.clear();
  }
}
