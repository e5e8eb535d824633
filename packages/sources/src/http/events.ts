import type { Cancel, Host } from "@geosapl/engine";
import { failureAt } from "../net/failure.ts";
import { Requests } from "../net/requests.ts";
import { StreamLag, type StreamListener } from "../net/stream-lag.ts";
import { eventDecoder } from "./event-decoder.ts";
import { isEventStream } from "./media.ts";
import type { Plan } from "./plan.ts";
import { Warnings } from "./warnings.ts";

/** Bounds the warnings of a stream whose names are ids. */
const MOST_NAMES_WARNED_OF = 8;
const LONGEST_NAME_SHOWN = 40;

/** Opens one stream of server-sent events, and gives the data of those that the plan names. */
export function openEvents(host: Host, plan: Plan, listener: StreamListener<string>): Cancel {
  const { url, timeoutMs, silenceTimeoutMs, maxLagMs, maxBytes, eventNames } = plan;
  const abort = new AbortController();
  let lag: StreamLag | undefined;
  let cancelTimer = host.clock.schedule(timeoutMs, () => fail(`no answer within ${timeoutMs} ms`));

  function stop(): void {
    cancelTimer();
    lag?.stop();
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

  const skipped = new Set<string>();
  function skip(name: string): void {
    if (skipped.has(name) || skipped.size === MOST_NAMES_WARNED_OF) return;
    skipped.add(name);
    // It may be the update that would end a PERMIT.
    const shown = JSON.stringify(name.slice(0, LONGEST_NAME_SHOWN));
    host.service(Warnings).give(`${url.origin}: events named ${shown} are skipped, as eventNames does not list them`);
  }

  const decode = eventDecoder(maxBytes, (name, data) => {
    if (data === "" || abort.signal.aborted) return;
    if (eventNames.includes(name)) listener.message(data, lag!.check());
    else skip(name);
  });

  async function read(): Promise<void> {
    // A server that compresses may hold an event back until it has more to pack.
    const target = { ...plan, headers: { "accept-encoding": "identity", ...plan.headers } };
    const { headers, body } = await host.service(Requests).open(target, abort.signal);
    if (!isEventStream(String(headers["content-type"]))) throw new Error("the answer is not text/event-stream");
    heard();
    lag = new StreamLag(host, { name: url.origin, maxLagMs, onChange: (change) => listener.lag(change) });
    listener.open(lag.catchUp);
    for await (const chunk of body) {
      heard();
      lag.onBytes(chunk.length);
      decode(chunk);
    }
  }

  read().then(() => fail("the event stream ended"), fail);
  return stop;
}
