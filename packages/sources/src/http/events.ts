import type { Cancel, Host } from "@geosapl/engine";
import { createParser } from "eventsource-parser";
import { failureAt } from "../net/failure.ts";
import type { Listener } from "../net/poll.ts";
import { Requests } from "../net/requests.ts";
import { isEventStream } from "./media.ts";
import type { Plan } from "./plan.ts";

// The parser's buffer also holds the field name of the line that it is reading.
const FIELD_NAME_ROOM = 16;

/** Opens one stream of server-sent events, and gives the data of each. `down` is called once, when it is gone. */
export function openEvents(host: Host, plan: Plan, listener: Listener<string>): Cancel {
  const { url, timeoutMs, silenceTimeoutMs, maxBytes } = plan;
  const abort = new AbortController();
  let cancelTimer = host.clock.schedule(timeoutMs, () => fail(`no answer within ${timeoutMs} ms`));

  function stop(): void {
    cancelTimer();
    abort.abort();
  }

  function fail(cause: unknown): void {
    if (abort.signal.aborted) return;
    stop();
    listener.down(failureAt(url, cause));
  }

  function heard(): void {
    abort.signal.throwIfAborted();
    cancelTimer();
    cancelTimer = host.clock.schedule(silenceTimeoutMs, () => {
      fail(`the event stream was silent for ${silenceTimeoutMs} ms`);
    });
  }

  const refuseSize = (): void => fail(`an event is over the limit of ${maxBytes} bytes`);
  const parser = createParser({
    maxBufferSize: maxBytes + FIELD_NAME_ROOM,
    onError({ type }) {
      // The standard has unknown fields ignored.
      if (type === "max-buffer-size-exceeded") refuseSize();
    },
    onEvent({ data }) {
      if (Buffer.byteLength(data) > maxBytes) refuseSize();
      else if (data !== "" && !abort.signal.aborted) listener.value(data);
    },
  });

  async function read(): Promise<void> {
    const { headers, body } = await host.service(Requests).open(plan, abort.signal);
    body.on("error", fail);
    if (!isEventStream(String(headers["content-type"]))) throw new Error("the answer is not text/event-stream");
    const decoder = new TextDecoder("utf-8", { fatal: true });
    heard();
    for await (const chunk of body as AsyncIterable<Buffer>) {
      heard();
      parser.feed(decoder.decode(chunk, { stream: true }));
    }
  }

  read().then(() => fail("the event stream ended"), fail);
  return stop;
}
