import { type Cancel, type Data, type Host, messageOf } from "@geosapl/engine";
import type { PositionListener } from "@geosapl/location";
import { pauseAskedBy } from "./failure.ts";
import { PollDeadline } from "./poll-deadline.ts";
import { retryDelay } from "./retry.ts";

export interface Listener<T> {
  /** Only a script knows `sentAt`. */
  value(value: T, sentAt?: number, lateByMs?: number): void;
  down(cause: Error): void;
  /** The tracker, which wants each value even while its source is behind. To any other listener, lag is an outage. */
  readonly tracker?: Pick<PositionListener, "lagging" | "caughtUp" | "setCatchUp">;
}

/** Hands a server's answers to the tracker. Each shows that the server is up. */
export function polledInto(listener: PositionListener): Listener<Data> {
  return {
    tracker: listener,
    value(payload, sentAt, lateByMs) {
      listener.report(payload, { delivery: "polled", sentAt, lateByMs });
      listener.up();
    },
    down: (cause) => listener.down(cause),
  };
}

export interface Schedule {
  /** From the end of one call to the start of the next. After a failure the pause is 5 s at most, or as the server asks. */
  readonly intervalMs: number;
  /** The longest that one call takes. */
  readonly timeoutMs: number;
  /** How many answers make a round. No limit if absent. */
  readonly repetitions?: number | undefined;
  /** The pause before the next round. There is only one round if absent. */
  readonly restartMs?: number | undefined;
}

/** Calls `ask` at once and then again and again, never two at a time. Once cancelled, the listener hears nothing. */
export function poll<T>(
  host: Host,
  { intervalMs, timeoutMs, repetitions = Infinity, restartMs }: Schedule,
  ask: (signal: AbortSignal) => Promise<T>,
  listener: Listener<T>,
): Cancel {
  const abort = new AbortController();
  const deadline = new PollDeadline(host, timeoutMs, (lag) => listener.down(lag));
  let cancelTimer: Cancel | undefined;
  let answers = 0;
  let failures = 0;

  const nextPause = (askedMs: number): number | undefined => {
    if (failures > 0) return Math.max(askedMs, Math.min(intervalMs, retryDelay(failures)));
    return ++answers % repetitions === 0 ? restartMs : intervalMs;
  };

  const run = async (): Promise<void> => {
    let report: () => void;
    let askedMs = 0;
    try {
      const value = await deadline.ask(() => ask(abort.signal));
      failures = 0;
      report = () => listener.value(value);
    } catch (cause) {
      failures++;
      askedMs = pauseAskedBy(cause);
      report = () => listener.down(cause instanceof Error ? cause : new Error(messageOf(cause)));
    }
    if (abort.signal.aborted) return;
    const pauseMs = nextPause(askedMs);
    deadline.rest(pauseMs ?? Infinity);
    if (pauseMs !== undefined) cancelTimer = host.clock.schedule(pauseMs, () => void run());
    report();
  };

  void run();
  return () => {
    cancelTimer?.();
    deadline.stop();
    abort.abort();
  };
}
