import { type Cancel, type Host, type Json, parseJson } from "@geosapl/engine";
import { asOutage } from "../net/failure.ts";
import type { Listener } from "../net/poll.ts";
import { PollDeadline } from "../net/poll-deadline.ts";
import { retryDelay } from "../net/retry.ts";
import type { Api } from "./api.ts";

export interface Reader extends Listener<Json> {
  /** The pause that this reader wants after an answer. The shortest counts. */
  intervalMs(): number;
  /** A request is going out. */
  asking?(): void;
}

/** The paths of one server that are being polled, each once for all its readers. */
export class Polls {
  readonly #polls = new Map<string, Poll>();

  constructor(
    private readonly api: Api,
    private readonly host: Host,
  ) {}

  /** The reader hears of every answer, and at once of the last one. An unchanged answer is the same object. */
  follow(path: string, reader: Reader): Cancel {
    const poll = this.#polls.get(path) ?? new Poll(path, this.api, this.host);
    this.#polls.set(path, poll);
    poll.add(reader);
    return () => {
      if (!poll.readers.delete(reader) || poll.readers.size > 0) return;
      this.#polls.delete(path);
      poll.stop();
    };
  }

  /** Asks now, or right after the request that is under way. */
  refresh(path: string): void {
    this.#polls.get(path)?.refresh();
  }
}

class Poll {
  readonly readers = new Set<Reader>();
  #last: { readonly text: string; readonly value: Json } | undefined;
  #failure: Error | undefined;
  #failures = 0;
  #request: AbortController | undefined;
  #isWantedAgain = false;
  #pause: { readonly ms: number; readonly cancel: Cancel } | undefined;
  readonly #deadline: PollDeadline;

  constructor(
    private readonly path: string,
    private readonly api: Api,
    private readonly host: Host,
  ) {
    this.#deadline = new PollDeadline(host, api.link.timeoutMs, (lag) => {
      this.#failure = asOutage(lag, `GET ${path}: `);
      this.#tellAll();
    });
  }

  add(reader: Reader): void {
    this.readers.add(reader);
    if (!this.#request && reader.intervalMs() < (this.#pause?.ms ?? Infinity)) this.refresh();
    this.#tell(reader);
  }

  refresh(): void {
    if (this.#request) this.#isWantedAgain = true;
    else void this.#ask();
  }

  stop(): void {
    this.#pause?.cancel();
    this.#request?.abort();
    this.#deadline.stop();
  }

  async #ask(): Promise<void> {
    this.#pause?.cancel();
    this.#isWantedAgain = false;
    const { signal } = (this.#request = new AbortController());
    for (const reader of this.readers) reader.asking?.();
    try {
      const text = await this.#deadline.ask(() => this.api.get(this.path, signal));
      if (text !== this.#last?.text) this.#last = { text, value: parseJson(text) };
      this.#failure = undefined;
      this.#failures = 0;
    } catch (cause) {
      this.#failures++;
      this.#failure = asOutage(cause, `GET ${this.path}: `);
    }
    this.#tellAll();
    if (signal.aborted) return;
    this.#request = undefined;
    this.#rest();
  }

  #rest(): void {
    if (this.#isWantedAgain) {
      this.#deadline.rest(0);
      this.refresh();
      return;
    }
    let ms = this.#failure ? retryDelay(this.#failures) : Infinity;
    for (const reader of this.readers) ms = Math.min(ms, reader.intervalMs());
    this.#deadline.rest(ms);
    this.#pause = { ms, cancel: this.host.clock.schedule(ms, () => this.refresh()) };
  }

  #tellAll(): void {
    this.host.batch(() => {
      for (const reader of [...this.readers]) if (this.readers.has(reader)) this.#tell(reader);
    });
  }

  #tell(reader: Reader): void {
    if (this.#failure) reader.down(this.#failure);
    else if (this.#last) reader.value(this.#last.value);
  }
}
