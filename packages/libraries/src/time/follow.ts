import type { Cancel, Data, WatchContext } from "@geosapl/engine";

const MINUTE_MS = 60_000;

/** A value, and the time in epoch milliseconds before which it does not change. */
export interface Reading {
  readonly value: Data;
  readonly until: number;
}

/**
 * Emits what `read` gives for the present, whenever that changes. It also looks at each full minute, which is when
 * zones change their offset, and which catches a clock that was set or a machine that slept.
 */
export function follow({ clock, emitOwned }: WatchContext, read: (nowMs: number) => Reading): Cancel {
  let last: Data;
  let cancel: Cancel | undefined;
  const look = (): void => {
    const now = Math.floor(clock.now());
    const { value, until } = read(now);
    const nextMinute = (Math.floor(now / MINUTE_MS) + 1) * MINUTE_MS;
    // Scheduled first, since a listener may stop this source while it emits.
    cancel = clock.schedule(Math.min(until, nextMinute) - now, look);
    if (value === last) return;
    last = value;
    emitOwned(value);
  };
  look();
  return () => cancel?.();
}
