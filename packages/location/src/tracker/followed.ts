import { type Cancel, CodedError, messageOf } from "@geosapl/engine";
import type { Subscription } from "./subscription.ts";

/** The subscriptions that `follow` asks for, and those who wait until all of them are up. */
export class Followed {
  /** An error stands for one that could not be opened. */
  readonly #entries = new Set<{ readonly outcome: Subscription | Error }>();
  readonly #waiting = new Set<() => void>();
  #isCheckDue = false;
  #isClosed = false;

  /** If `open` throws, `onFailure` is told, and `ready` rejects until this is cancelled. */
  add(open: () => Subscription, onFailure: (cause: Error) => void): Cancel {
    let outcome: Subscription | Error;
    try {
      outcome = open();
    } catch (cause) {
      onFailure((outcome = asError(cause)));
    }
    const entry = { outcome };
    this.#entries.add(entry);
    return () => {
      this.#entries.delete(entry);
      if (!(outcome instanceof Error)) outcome.server.unfollow(outcome);
      this.onChange();
    };
  }

  ready(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        const outcomes = Array.from(this.#entries, ({ outcome }) => outcome);
        let failure = outcomes.find((outcome) => outcome instanceof Error);
        if (this.#isClosed) failure = new CodedError("CLOSED", "the PDP is closed");
        if (signal?.aborted) failure = asError(signal.reason);
        if (!failure && !outcomes.every((outcome) => (outcome as Subscription).isUp)) return;
        this.#waiting.delete(check);
        signal?.removeEventListener("abort", check);
        if (failure) reject(failure);
        else resolve();
      };
      this.#waiting.add(check);
      signal?.addEventListener("abort", check);
      check();
    });
  }

  /** Thousands may come up at once, and are then looked at once. */
  onChange(): void {
    if (this.#isCheckDue || this.#waiting.size === 0) return;
    this.#isCheckDue = true;
    queueMicrotask(() => {
      this.#isCheckDue = false;
      for (const check of this.#waiting) check();
    });
  }

  close(): void {
    this.#isClosed = true;
    this.onChange();
  }
}

function asError(cause: unknown): Error {
  return cause instanceof Error ? cause : new Error(messageOf(cause));
}
