import type { Cancel, Data, Host } from "@geosapl/engine";
import { failureAt } from "../net/failure.ts";
import { type Listener, poll } from "../net/poll.ts";
import { Requests } from "../net/requests.ts";
import { keepOpen } from "../net/retry.ts";
import { openSocket } from "../net/socket.ts";
import { joinOutages } from "./bursts.ts";
import { openEvents } from "./events.ts";
import { decodeJson, decodeText } from "./media.ts";
import { readPages } from "./pages.ts";
import type { Plan } from "./plan.ts";

/** Carries out a plan until cancelled, and tries again after each failure. */
export function startTransport(host: Host, plan: Plan, listener: Listener<Data>): Cancel {
  if (plan.transport !== "poll") return startStream(host, plan, listener);
  const requests = host.service(Requests);
  return poll(host.clock, plan, (signal) => readPages(requests, plan, signal), listener);
}

function startStream(host: Host, plan: Plan, reader: Listener<Data>): Cancel {
  const listener = joinOutages(reader);
  const interpret = (text: string): Data => (plan.expectsJson ? decodeJson(text) : text);
  const deliver = (decode: () => Data): void => {
    let value: Data;
    try {
      value = decode();
    } catch (cause) {
      listener.down(failureAt(plan.url, cause));
      return;
    }
    listener.value(value);
  };

  const close = keepOpen(host.clock, (lost) => {
    const down = (cause: Error): void => {
      lost(cause);
      listener.down(cause);
    };
    return plan.transport === "events"
      ? openEvents(host, plan, { value: (text) => deliver(() => interpret(text)), down })
      : openSocket(host, plan, { message: (bytes) => deliver(() => interpret(decodeText(bytes))), down });
  });
  return () => {
    listener.stop();
    close();
  };
}
