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

/** Its timers run only when `advance` is called, so `pause` lets time pass as a blocked process sees it. */
export function pausableClock() {
  const clock = steppedClock();
  let pausedMs = 0;
  return {
    ...clock,
    now: () => clock.now() + pausedMs,
    monotonicNow: () => clock.monotonicNow() + pausedMs,
    pause: (ms) => void (pausedMs += ms),
  };
}
