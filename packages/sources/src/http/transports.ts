import type { Cancel, Data, Host } from "@geosapl/engine";
import { failureAt } from "../net/failure.ts";
import { poll } from "../net/poll.ts";
import { Requests } from "../net/requests.ts";
import { keepOpen } from "../net/retry.ts";
import { openSocket } from "../net/socket.ts";
import type { StreamListener } from "../net/stream-lag.ts";
import { joinOutages } from "./bursts.ts";
import { openEvents } from "./events.ts";
import { decodeAnswer, decodeText } from "./media.ts";
import { readPages } from "./pages.ts";
import type { Plan } from "./plan.ts";

/** Carries out a plan until cancelled, and tries again after each failure. So `down` may be called more than once. */
export function startTransport(host: Host, plan: Plan, listener: StreamListener<Data>): Cancel {
  if (plan.transport !== "poll") return startStream(host, plan, listener);
  const requests = host.service(Requests);
  return poll(host, plan, (signal) => readPages(requests, plan, signal), {
    value: (value) => listener.message(value, 0),
    down: (cause) => listener.down(cause),
  });
}

function startStream(host: Host, plan: Plan, reader: StreamListener<Data>): Cancel {
  const listener = joinOutages(reader);
  const interpret = (text: string): Data => (plan.expectsJson ? decodeAnswer(text) : text);
  const deliver = (decode: () => Data, lateByMs: number): void => {
    let value: Data;
    try {
      value = decode();
    } catch (cause) {
      listener.down(failureAt(plan.url, cause));
      return;
    }
    listener.message(value, lateByMs);
  };

  const close = keepOpen(host.clock, (lost) => {
    const connection: Omit<StreamListener<never>, "message"> = {
      open: (catchUp) => reader.open(catchUp),
      lag: (lag) => reader.lag(lag),
      down(cause) {
        lost(cause);
        listener.down(cause);
        reader.lag(undefined);
      },
    };
    return plan.transport === "events"
      ? openEvents(host, plan, { ...connection, message: (text, late) => deliver(() => interpret(text), late) })
      : openSocket(host, plan, {
          ...connection,
          message: (bytes, late) => deliver(() => interpret(decodeText(bytes)), late),
        });
  });
  return () => {
    listener.stop();
    close();
  };
}
