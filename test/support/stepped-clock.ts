import { VirtualClock } from "@geosapl/engine";

/** A virtual clock whose wall time can be set, while its monotonic time and its timers go on. */
export function steppedClock() {
  const monotonic = new VirtualClock(0);
  let offset = Date.UTC(2026, 0);
  return {
    now: () => monotonic.now() + offset,
    monotonicNow: () => monotonic.now(),
    schedule: (delayMs, task) => monotonic.schedule(delayMs, task),
    advance: (ms) => monotonic.advance(ms),
    step: (ms) => void (offset += ms),
  };
}
