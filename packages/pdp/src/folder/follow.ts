import type { Cancel, Clock } from "@geosapl/engine";

/** A change counts once two looks, this far apart, find the same. Half a policy can be a valid one that permits more. */
export const LOOK_INTERVAL_MS = 300;
/** A large folder is looked at less often, so that looking takes a twentieth of the time. */
const IDLE_PER_BUSY = 20;
/** However slow a look is, an edit that withdraws a right must not wait long. */
const LONGEST_IDLE_MS = 5000;

/** Something on disk, whose stamp differs whenever it was written or replaced. */
export interface Stamped {
  look(): Promise<string> | string;
  /** The stamp that it had when it was last read. */
  readStamp(): string | undefined;
}

/** Polls, since file events are lost on network mounts and across a swapped link. */
export function followStamp(stamped: Stamped, clock: Clock, onChange: () => Promise<void>): Cancel {
  let lastStamp = stamped.readStamp();
  let lastLookMs = 0;
  let cancel: Cancel | undefined;

  const look = async (): Promise<void> => {
    const start = performance.now();
    const stamp = await stamped.look();
    const lookMs = performance.now() - start;
    const hasChanged = stamp !== stamped.readStamp();
    if (cancel && hasChanged && stamp === lastStamp) await onChange();
    lastStamp = stamp;
    // One slow look may have been a stall of the process, which says nothing of the folder.
    const idleMs = Math.min(IDLE_PER_BUSY * Math.min(lookMs, lastLookMs), LONGEST_IDLE_MS);
    lastLookMs = lookMs;
    const delayMs = Math.max(LOOK_INTERVAL_MS, hasChanged ? 0 : idleMs);
    if (cancel) cancel = clock.schedule(delayMs, () => void look());
  };

  cancel = clock.schedule(LOOK_INTERVAL_MS, () => void look());
  return () => {
    cancel?.();
    cancel = undefined;
  };
}
