import type { Cancel, Data, Host } from "@geosapl/engine";
import { failureAt } from "../net/failure.ts";
import { type Listener, poll } from "../net/poll.ts";
import { type HttpResponse, Requests } from "../net/requests.ts";
import { keepOpen } from "../net/retry.ts";
import { openSocket } from "../net/socket.ts";
import { openEvents } from "./events.ts";
import { decodeJson, decodeText } from "./media.ts";
import type { Plan } from "./plan.ts";

const NO_CONTENT = 204;

/** Carries out a plan until cancelled, and tries again after each failure. */
export function startTransport(host: Host, plan: Plan, listener: Listener<Data>): Cancel {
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

  if (plan.transport === "poll") {
    const requests = host.service(Requests);
    const decode = ({ status, headers, body }: HttpResponse): Data => {
      if (plan.expectsJson && status === NO_CONTENT) return undefined;
      return interpret(decodeText(body, String(headers["content-type"])));
    };
    const ask = async (signal: AbortSignal): Promise<Data> => {
      const response = await requests.send({ ...plan, signal });
      try {
        return decode(response);
      } catch (cause) {
        throw failureAt(plan.url, cause);
      }
    };
    return poll(host.clock, plan, ask, listener);
  }

  return keepOpen(host.clock, (lost) => {
    const down = (cause: Error): void => {
      lost();
      listener.down(cause);
    };
    return plan.transport === "events"
      ? openEvents(host, plan, { value: (text) => deliver(() => interpret(text)), down })
      : openSocket(host.clock, plan, { message: (bytes) => deliver(() => interpret(decodeText(bytes))), down });
  });
}
