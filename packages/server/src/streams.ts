import { type Decision, type DecisionStream, equals, type Json } from "@geosapl/engine";
import { EventStream } from "./event-stream.ts";
import { type Call, INDETERMINATE, type Service } from "./service.ts";
import { readSubscription, readSubscriptions } from "./subscriptions.ts";

export function decide(service: Service, call: Call): void {
  const subscription = readSubscription(call.body, service.limits);
  serve(service, call, service.pdp.decide(subscription), [INDETERMINATE], (events, decision) => {
    events.send("", service.record(call, subscription, decision));
  });
}

export function decideEach(service: Service, call: Call): void {
  const subscriptions = readSubscriptions(call.body, service.limits);
  const farewell = Object.keys(subscriptions).map((subscriptionId) => ({ subscriptionId, decision: INDETERMINATE }));
  serve(service, call, service.pdp.decideEach(subscriptions), farewell, (events, { subscriptionId: id, decision }) => {
    events.send(id, { subscriptionId: id, decision: service.record(call, subscriptions[id]!, decision, id) });
  });
}

export function decideAll(service: Service, call: Call): void {
  const subscriptions = readSubscriptions(call.body, service.limits);
  const farewell = Object.fromEntries(Object.keys(subscriptions).map((id) => [id, INDETERMINATE]));
  const sent = new Map<string, Decision>();
  serve(service, call, service.pdp.decideAll(subscriptions), [farewell], (events, decisions) => {
    for (const [id, decision] of Object.entries(decisions)) {
      // Each event repeats all decisions, but only those that changed are logged and counted.
      if (equals(sent.get(id) as Json | undefined, decision as unknown as Json)) continue;
      sent.set(id, service.record(call, subscriptions[id]!, decision, id));
    }
    events.send("", Object.fromEntries(sent));
  });
}

/** Follows `stream` until the client leaves. `farewell` is what it is told when the server ends the stream. */
function serve<T>(
  service: Service,
  call: Call,
  stream: DecisionStream<T>,
  farewell: readonly T[],
  deliver: (events: EventStream, value: T) => void,
): void {
  const { limits, keepAliveMs, metrics, logger } = service;
  service.hold(call, call.caller.expiresAt ?? Infinity, () => {
    const onStall = (): void => {
      metrics.stalledStreams++;
      logger.warn(`a stream of ${call.caller.client} was cut, since it was not read (limits.stallTimeoutMs)`);
    };
    const events = new EventStream(call.response, { limits, keepAliveMs, onStall });
    const observeDuration = metrics.streamDuration.startTimer();
    let observeFirst: (() => void) | undefined = metrics.firstDecision.startTimer();
    metrics.streams++;

    const listener = (value: T): void => {
      observeFirst?.();
      observeFirst = undefined;
      try {
        deliver(events, value);
      } catch (cause) {
        // A change that cannot be sent must not leave the decision before it standing.
        call.response.destroy();
        throw cause;
      }
    };
    const stop = stream.subscribe(listener, () => events.end());
    return {
      isStream: true,
      revoke() {
        stop();
        if (call.response.writableEnded) return void call.response.destroy();
        for (const value of farewell) deliver(events, value);
        events.end();
      },
      release() {
        stop();
        metrics.streams--;
        observeDuration();
      },
    };
  });
}
