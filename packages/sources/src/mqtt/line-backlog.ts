// Behind a slow line the broker's queue can fill while the PDP keeps up with all that reaches it. What comes between a
// ping and its answer was waiting at the broker or on the line, so a ping goes out for every so many bytes that arrive.
import type { QueueSettings } from "./broker-queue.ts";

/** What drains between two pings goes unseen. Real buffers are larger than `bufferBytes` by more than that. */
const PINGS_PER_BUFFER = 4;

interface Counts {
  live: number;
  retained: number;
}

interface Ping {
  /** The messages up to this byte of the connection had arrived already, or may have lain in the buffers of the socket. */
  readonly countsFrom: number;
  before?: Counts;
}

export interface LineSettings extends Pick<QueueSettings, "maxQueued" | "onOverflow"> {
  readonly bufferBytes: number;
  readonly ping: (onAnswer: () => void) => void;
}

export class LineBacklog {
  readonly #pings: Ping[] = [];
  /** How many of them have their `before`. */
  #counting = 0;
  #arrivedAtLastPing = 0;
  #bytesRead = 0;
  readonly #counts: Counts = { live: 0, retained: 0 };

  constructor(private readonly settings: LineSettings) {}

  /** `bytes` have arrived in all, whether or not they have been read. */
  onArrival(bytes: number): void {
    const { bufferBytes } = this.settings;
    if (bytes - this.#arrivedAtLastPing < bufferBytes / PINGS_PER_BUFFER) return;
    this.#arrivedAtLastPing = bytes;
    this.#pings.push({ countsFrom: bytes + bufferBytes });
    this.settings.ping(() => {
      if (this.#pings.shift()!.before) this.#counting--;
    });
  }

  /** Every packet must be told, with its whole size. */
  onPacket(bytes: number, message?: keyof Counts): void {
    this.#bytesRead += bytes;
    if (!message) return;
    while ((this.#pings[this.#counting]?.countsFrom ?? Infinity) < this.#bytesRead)
      this.#pings[this.#counting++]!.before = { ...this.#counts };
    const count = ++this.#counts[message] - (this.#pings[0]?.before?.[message] ?? Infinity);
    if (count >= this.settings.maxQueued) this.settings.onOverflow(message === "retained");
  }
}
