import type { Filter } from "./subscriptions.ts";

const HANG_UPS_TO_BAN = 3;
const FIRST_BAN_MS = 60_000;

/**
 * Finds a filter on which the broker hangs up, for a limit that it has not announced. Those that were unanswered when a
 * connection ended are then sent one by one, and one that keeps ending it is left out for a while.
 */
export class Suspects {
  readonly #known = new WeakMap<Filter, { readonly hangUps: number; readonly lastAt: number }>();
  readonly #unanswered = new Set<Filter>();

  has(filter: Filter): boolean {
    return this.#known.has(filter);
  }

  /** Why the filter is not sent at this monotonic time, if it is not. Each ban is twice as long as the last. */
  banOf(filter: Filter, now: number): string | undefined {
    const { hangUps, lastAt } = this.#known.get(filter) ?? { hangUps: 0, lastAt: 0 };
    const isBanned = hangUps >= HANG_UPS_TO_BAN && now < lastAt + FIRST_BAN_MS * 2 ** (hangUps - HANG_UPS_TO_BAN);
    return isBanned ? `the connection ended on it ${hangUps} times` : undefined;
  }

  sent(filters: readonly Filter[]): void {
    for (const filter of filters) this.#unanswered.add(filter);
  }

  answered(filters: readonly Filter[]): void {
    for (const filter of filters) {
      this.#unanswered.delete(filter);
      this.#known.delete(filter);
    }
  }

  connectionEnded(now: number): void {
    for (const filter of this.#unanswered) {
      this.#known.set(filter, { hangUps: (this.#known.get(filter)?.hangUps ?? 0) + 1, lastAt: now });
    }
    this.#unanswered.clear();
  }
}
