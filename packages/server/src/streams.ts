import { type Decision, type DecisionStream, equals, type Json, messageOf } from "@geosapl/engine";
import type { Call } from "./call.ts";
import { EventStream } from "./event-stream.ts";
import { type Changes, Outbox } from "./outbox.ts";
import { INDETERMINATE, type Recorded } from "./recorder.ts";
import type { Service } from "./service.ts";
import { readSubscription, readSubscriptions } from "./subscriptions.ts";

/** How one kind of stream gets from the PDP's values, through the decision log, to events. */
interface Feed<T> {
  /** What the client is told when the server ends the stream. */
  readonly farewell: readonly T[];
  record(value: T): Changes<Recorded>;
  send(events: EventStream, changes: Changes<Decision>): void;
}

export function decide(service: Service, call: Call): void {
  const subscription = readSubscription(call.body, service.limits);
  serve(service, call, service.pdp.decide(subscription), {
    farewell: [INDETERMINATE],
    record: (decision) => [["", service.recorder.record(call, subscription, decision)]],
    send(events, changes) {
      for (const [id, decision] of changes) events.send(id, decision);
    },
  });
}

export function decideEach(service: Service, call: Call): void {
  const subscriptions = readSubscriptions(call.body, service.limits);
  serve(service, call, service.pdp.decideEach(subscriptions), {
    farewell: Object.keys(subscriptions).map((subscriptionId) => ({ subscriptionId, decision: INDETERMINATE })),
    record: ({ subscriptionId: id, decision }) => [
      [id, service.recorder.record(call, subscriptions[id]!, decision, id)],
    ],
    send(events, changes) {
      for (const [id, decision] of changes) events.send(id, { subscriptionId: id, decision });
    },
  });
}

export function decideAll(service: Service, call: Call): void {
  const subscriptions = readSubscriptions(call.body, service.limits);
  const ids = Object.keys(subscriptions);
  const logged = new Map<string, Decision>();
  const sent = new Map<string, Decision>();
  serve(service, call, service.pdp.decideAll(subscriptions), {
    farewell: [Object.fromEntries(ids.map((id) => [id, INDETERMINATE]))],
    // Each event repeats all decisions, but only those that changed are logged and counted.
    record: (decisions) =>
      Object.entries(decisions)
        .filter(([id, decision]) => !equals(logged.get(id) as Json | undefined, decision as unknown as Json))
        .map(([id, decision]) => {
          logged.set(id, decision);
          return [id, service.recorder.record(call, subscriptions[id]!, decision, id)];
        }),
    send(events, changes) {
      for (const [id, decision] of changes) {
        sent.set(id, decision);
        // What the log failed to take is tried again with the next event.
        if (decision === INDETERMINATE) logged.delete(id);
      }
      if (sent.size === ids.length) events.send("", Object.fromEntries(ids.map((id) => [id, sent.get(id)])));
    },
  });
}

/** Follows `stream` until the client leaves. */
function serve<T>(service: Service, call: Call, stream: DecisionStream<T>, feed: Feed<T>): void {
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

    const orCut = (step: () => void): void => {
      try {
        step();
      } catch (cause) {
        // A change that cannot be sent must not leave the decision before it standing.
        call.response.destroy();
        logger.error(`${call.endpoint} failed: ${messageOf(cause)}`);
      }
    };
    const outbox = new Outbox((changes) => orCut(() => feed.send(events, changes)));
    const deliver = (value: T): void => orCut(() => outbox.post(feed.record(value)));
    const listener = (value: T): void => {
      observeFirst?.();
      observeFirst = undefined;
      deliver(value);
    };
    const stop = stream.subscribe(listener, () => events.end());
    return {
      isStream: true,
      revoke() {
        stop();
        if (call.response.writableEnded) return void call.response.destroy();
        for (const value of feed.farewell) deliver(value);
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
