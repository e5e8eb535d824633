import type { Cancel, Data } from "@geosapl/engine";
import type { StreamListener } from "../net/stream-lag.ts";

type Messages = Pick<StreamListener<Data>, "message" | "down">;

/**
 * Hands a stream's messages on. An outage and its end each concern every device of the endpoint, so all the faults in
 * one turn of the event loop make one outage. It lasts from the first to the last, and what came between is lost in it.
 */
export function joinOutages(listener: Messages): Messages & { stop: Cancel } {
  /** The values since the last fault of this turn. */
  let held: [value: Data, lateByMs: number][] | undefined;
  let turn: NodeJS.Immediate | undefined;
  let isStopped = false;

  function release(): void {
    const values = held!;
    held = undefined;
    for (const value of values) if (!isStopped) listener.message(...value);
  }

  return {
    message(value, lateByMs) {
      if (held) held.push([value, lateByMs]);
      else listener.message(value, lateByMs);
    },
    down(cause) {
      const isFirst = !held;
      held = [];
      if (!isFirst) return;
      turn = setImmediate(release);
      listener.down(cause);
    },
    stop() {
      isStopped = true;
      clearImmediate(turn);
    },
  };
}
