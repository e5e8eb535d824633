import type { Cancel, Data } from "@geosapl/engine";
import type { Listener } from "../net/poll.ts";

/**
 * Hands a stream's messages on. An outage and its end each concern every device of the endpoint, so all the faults in
 * one turn of the event loop make one outage. It lasts from the first to the last, and what came between is lost in it.
 */
export function joinOutages(listener: Listener<Data>): Listener<Data> & { stop: Cancel } {
  /** The values since the last fault of this turn. */
  let held: Data[] | undefined;
  let turn: NodeJS.Immediate | undefined;
  let isStopped = false;

  function release(): void {
    const values = held!;
    held = undefined;
    for (const value of values) if (!isStopped) listener.value(value);
  }

  return {
    value(value) {
      if (held) held.push(value);
      else listener.value(value);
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
