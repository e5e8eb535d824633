import type { Cancel } from "../clock.ts";
import type { Logger } from "../logger.ts";
import { messageOf } from "../values/value.ts";
import { withoutOutdatedPermits } from "./outdated.ts";

/** Decisions as they change. Each `subscribe` and each loop is a subscription of its own. */
export interface DecisionStream<T> extends AsyncIterable<T> {
  /**
   * Calls `listener` with each change, never before this returns, and gives the function that stops it.
   * `onEnd` is called if the stream is aborted or its PDP closed. What either throws is logged.
   */
  subscribe(listener: (value: T) => unknown, onEnd?: () => void): Cancel;
}

export interface Sink<T> {
  push(value: T): void;
  end(): void;
}

export interface StreamSettings<T> {
  readonly signal: AbortSignal | undefined;
  /** A loop that has this many values waiting skips to the newest. */
  readonly maxBacklog: number;
  /** For a stream of several subscriptions: whose a value is. Skipping keeps the newest of each. */
  readonly ownerOf?: ((value: T) => string) | undefined;
  readonly logger: Logger;
}

/** Starts a producer, and gives the function that stops it. */
export type Produce<T> = (sink: Sink<T>) => Cancel;

export function createStream<T>(produce: Produce<T>, settings: StreamSettings<T>): DecisionStream<T> {
  return {
    subscribe: (listener, onEnd) => new Listening(listener, onEnd, settings).start(produce),
    [Symbol.asyncIterator]() {
      const iteration = new Iteration<T>(settings);
      iteration.start(produce);
      return iteration;
    },
  };
}

abstract class Consumer<T> implements Sink<T> {
  protected backlog: T[] = [];
  protected hasEnded = false;
  #stop: Cancel | undefined;

  constructor(protected readonly settings: StreamSettings<T>) {}

  /** Hands on as much of the backlog as can be taken now, and then the end. */
  protected abstract flush(): void;

  start(produce: Produce<T>): Cancel {
    const { signal } = this.settings;
    if (signal?.aborted) {
      this.end();
    } else {
      signal?.addEventListener("abort", this);
      this.#stop = produce(this);
      if (this.hasEnded) this.#stop();
    }
    return () => this.cancel();
  }

  push(value: T): void {
    if (this.hasEnded) return;
    this.backlog.push(value);
    if (this.backlog.length > this.settings.maxBacklog) this.#skipToNewest();
    this.flush();
  }

  #skipToNewest(): void {
    const newest = new Map<string | undefined, T>();
    for (const value of this.backlog) {
      const owner = this.settings.ownerOf?.(value);
      newest.delete(owner);
      newest.set(owner, value);
    }
    this.backlog = [...newest.values()];
  }

  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.settings.signal?.removeEventListener("abort", this);
    this.#stop?.();
    this.flush();
  }

  /** Called by the abort signal. */
  handleEvent(): void {
    this.backlog = [];
    this.end();
  }

  protected cancel(): void {
    this.handleEvent();
  }
}

class Listening<T> extends Consumer<T> {
  // A listener may well use the function that `subscribe` has yet to return.
  #isBusy = true;

  constructor(
    private readonly listener: (value: T) => unknown,
    private onEnd: (() => void) | undefined,
    settings: StreamSettings<T>,
  ) {
    super(settings);
    queueMicrotask(() => {
      this.#isBusy = false;
      this.flush();
    });
  }

  override push(value: T): void {
    if (this.#isBusy || this.hasEnded) {
      super.push(value);
      return;
    }
    // Nothing waits, so the value need not pass through the backlog.
    this.#isBusy = true;
    this.#guard(this.listener, value);
    this.#isBusy = false;
    this.flush();
  }

  protected flush(): void {
    if (this.#isBusy) return;
    this.#isBusy = true;
    while (this.backlog.length > 0) this.#guard(this.listener, this.backlog.shift()!);
    if (this.hasEnded && this.onEnd) this.#guard(this.onEnd, undefined);
    this.#isBusy = this.hasEnded;
  }

  protected override cancel(): void {
    this.onEnd = undefined;
    super.cancel();
  }

  #guard<V>(callback: (value: V) => unknown, value: V): void {
    try {
      const result = callback(value);
      if (result instanceof Promise) result.catch((cause: unknown) => this.#report(cause));
    } catch (cause) {
      this.#report(cause);
    }
  }

  #report(cause: unknown): void {
    this.settings.logger.error(`a consumer of decisions threw: ${messageOf(cause)}`);
  }
}

/** A loop that is behind for less than this is in a burst, and gets every change. */
const BEHIND_MS = 500;

class Iteration<T> extends Consumer<T> implements AsyncIterableIterator<T> {
  readonly #requests: ((result: IteratorResult<T>) => void)[] = [];

  #behindSince = 0;
  #isSifted = true;

  override push(value: T): void {
    if (this.backlog.length === 0) this.#behindSince = performance.now();
    else this.#isSifted = false;
    super.push(value);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    if (!this.#isSifted && performance.now() - this.#behindSince > BEHIND_MS) {
      this.backlog = withoutOutdatedPermits(this.backlog);
      this.#isSifted = true;
    }
    return new Promise((resolve) => {
      this.#requests.push(resolve);
      this.flush();
    });
  }

  return(): Promise<IteratorResult<T>> {
    this.cancel();
    return this.next();
  }

  protected flush(): void {
    while (this.#requests.length > 0 && (this.backlog.length > 0 || this.hasEnded)) {
      const resolve = this.#requests.shift()!;
      resolve(
        this.backlog.length > 0 ? { done: false, value: this.backlog.shift()! } : { done: true, value: undefined },
      );
    }
  }
}
