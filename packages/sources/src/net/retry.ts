import { type Cancel, type Clock, monotonicTime } from "@geosapl/engine";
import { pauseAskedBy } from "./failure.ts";

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 5000;

/** The pause after so many failures in a row. The jitter keeps many sources from coming back at one instant. */
export function retryDelay(failures: number): number {
  return Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), LONGEST_PAUSE_MS) * (0.5 + Math.random() / 2);
}

/** Opens a connection, and again each time that it calls `lost`, which it must not do before it has returned. */
export function keepOpen(clock: Clock, open: (lost: (cause?: unknown) => void) => Cancel): Cancel {
  let failures = 0;
  let isCancelled = false;
  let cancel: Cancel;
  const connect = (): void => {
    const openedAt = monotonicTime(clock);
    cancel = open((cause) => {
      if (isCancelled) return;
      // A server that accepts and then hangs up is paced like one that refuses.
      failures = monotonicTime(clock) - openedAt > LONGEST_PAUSE_MS ? 1 : failures + 1;
      cancel = clock.schedule(Math.max(pauseAskedBy(cause), retryDelay(failures)), connect);
    });
  };
  connect();
  return () => {
    isCancelled = true;
    cancel();
  };
}
