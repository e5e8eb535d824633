import type { Decider, Json, Subscription } from "@geosapl/engine";
import { checkGuardOptions, Gate, type Grant, type GuardOptions } from "./gate.ts";

/** Opens a source for one PERMIT. The signal aborts when that is over. */
export type OpenSource<Item> = (signal: AbortSignal) => AsyncIterable<Item> | Promise<AsyncIterable<Item>>;

/**
 * A source's items while they are permitted. A denial throws an `AccessDeniedError`, and a transformed resource stands
 * in for each item. The source is opened anew for each PERMIT: one that stayed open could keep what it produced during
 * a pause in a buffer of its own, and nobody could tell those items from later ones.
 */
export function guardStream<Item>(
  pdp: Pick<Decider, "decide">,
  subscription: Subscription,
  open: OpenSource<Item>,
  options: GuardOptions = {},
): AsyncIterableIterator<Item | Json> {
  checkGuardOptions(options);
  if (typeof open !== "function") throw new TypeError("the source must be a function that opens an async iterable");
  let gate: Gate | undefined;
  let isLeft = false;
  let wake = (): void => undefined;

  async function* pass(): AsyncGenerator<Item | Json> {
    if (isLeft) return;
    gate = new Gate(pdp, subscription, options, () => wake());
    try {
      while (!gate.hasEnded) {
        const { grant } = gate;
        if (!grant) await new Promise<void>((resolve) => (wake = resolve));
        else if (yield* passUnder(grant)) return;
      }
      if (!gate.denial) return;
      if (gate.told) await gate.told;
      throw gate.denial;
    } finally {
      gate.end();
    }
  }

  /** Returns whether the source has run out. */
  async function* passUnder({ signal, replacement }: Grant): AsyncGenerator<Item | Json, boolean> {
    const isOver = (): boolean => signal.aborted;
    const source = (async () => (await open(signal))[Symbol.asyncIterator]())();
    // Not awaited, since a generator that waits for its next item cannot return yet.
    signal.addEventListener("abort", () => void source.then((items) => items.return?.()).catch(() => undefined));
    while (!isOver()) {
      const result = await new Promise<IteratorResult<Item> | undefined>((resolve, reject) => {
        wake = () => resolve(undefined);
        source.then((items) => (isOver() ? undefined : items.next())).then(resolve, reject);
      });
      if (!result || isOver()) break;
      if (result.done) return true;
      yield replacement === undefined ? result.value : replacement;
    }
    return false;
  }

  const passed = pass();
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () => passed.next(),
    return() {
      // A generator's own `return` would queue behind a `next` that may wait for ever.
      isLeft = true;
      gate?.end();
      return passed.return(undefined);
    },
  };
}
