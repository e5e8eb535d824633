import type { Json } from "@geosapl/engine";
import { TopicTree } from "./topics.ts";

export interface Message {
  readonly topic: string;
  /** Decoded once and shared by all listeners, who must not change it. An error if it cannot be read. */
  readonly payload: Json | Error;
  /** The broker had stored it, so it may be of any age. */
  readonly retained: boolean;
  /** The size of the payload as it was sent. */
  readonly bytes: number;
  /** Only a script knows when a message was sent. */
  readonly sentAt?: number;
  /** How long it may have waited, if it came while the connection was behind. */
  readonly lateByMs?: number;
  /** When the lifetime that its publisher gave it ends, on the monotonic clock. */
  readonly expiresAt?: number;
}

interface Entry {
  message: Message;
  arrival: number;
}

const BUDGET_BYTES = 128 * 1024 * 1024;
const ENTRY_BYTES = 512;

/** The last message of each topic, for listeners that come late. */
export class LatestMessages {
  readonly #entries = new Map<string, Entry>();
  readonly #tree = new TopicTree<Entry>();
  #arrivals = 0;
  #bytes = 0;
  #trimAt: number;

  /** Under a wildcard, topics come and go without end. Those that are not `pinned` are kept within the budget. */
  constructor(
    private readonly pinned: (topic: string) => boolean,
    private readonly budgetBytes = BUDGET_BYTES,
  ) {
    this.#trimAt = budgetBytes;
  }

  get(topic: string): Message | undefined {
    return this.#entries.get(topic)?.message;
  }

  set(message: Message): void {
    const arrival = this.#arrivals++;
    const known = this.#entries.get(message.topic);
    if (known) {
      this.#bytes -= weigh(known.message);
      known.message = message;
      known.arrival = arrival;
    } else {
      const entry = { message, arrival };
      this.#entries.set(message.topic, entry);
      this.#tree.set(message.topic, entry);
    }
    this.#bytes += weigh(message);
    if (this.#bytes > this.#trimAt) this.#trim();
  }

  delete(message: Message): void {
    this.#entries.delete(message.topic);
    this.#tree.delete(message.topic);
    this.#bytes -= weigh(message);
  }

  /** Oldest first. A retained message counts as older than any that was seen as it was published. */
  matching(filters: readonly string[]): Message[] {
    return [...new Set(filters.flatMap((filter) => this.#tree.topicsMatching(filter)))]
      .sort((a, b) => Number(b.message.retained) - Number(a.message.retained) || a.arrival - b.arrival)
      .map(({ message }) => message);
  }

  #trim(): void {
    const newestFirst = [...this.#entries.values()].sort((a, b) => b.arrival - a.arrival);
    let room = this.budgetBytes / 2;
    for (const { message } of newestFirst) {
      if (this.pinned(message.topic)) continue;
      room -= weigh(message);
      if (room < 0) this.delete(message);
    }
    this.#trimAt = this.#bytes + this.budgetBytes / 2;
  }
}

function weigh({ topic, bytes, payload }: Message): number {
  return ENTRY_BYTES + topic.length + (payload instanceof Error ? 0 : bytes);
}
