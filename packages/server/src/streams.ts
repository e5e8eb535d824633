import { type DecideOptions, type Decision, type DecisionStream, equals, type Json, messageOf } from "@geosapl/engine";
import { type Call, hasLeft } from "./call.ts";
import { EventStream } from "./event-stream.ts";
import { INDETERMINATE } from "./log/recorder.ts";
import { weigh } from "./memory.ts";
import { type Changes, Outbox } from "./outbox.ts";
import type { Service } from "./service.ts";
import { readSubscription, readSubscriptions, type Subscriptions } from "./subscriptions.ts";

/** How one kind of stream gets from the PDP's values, through the decision log, to events. */
interface Feed<T> {
  readonly subscriptions: Subscriptions;
  /** False if its one subscription has no id. */
  readonly hasIds: boolean;
  /** Past so many values in one turn of the event loop, only the newest goes out, in the next. */
  readonly valuesPerTurn?: number;
  open(options: DecideOptions): DecisionStream<T>;
  /** What the client is told when the server ends the stream. */
  farewell(): readonly T[];
  changesOf(value: T): Changes;
  send(events: EventStream, changes: Changes): void;
}

export function decide(service: Service, call: Call): void {
  const subscription = readSubscription(call.body, service.limits);
  serve(service, call, {
    subscriptions: { "": subscription },
    hasIds: false,
    open: () => service.pdp.decide(subscription),
    farewell: () => [INDETERMINATE],
    changesOf: (decision) => [["", decision]],
    send(events, changes) {
      for (const [, decision] of changes) events.send(decision);
    },
  });
}

export function decideEach(service: Service, call: Call): void {
  const subscriptions = readSubscriptions(call.body, service.limits);
  serve(service, call, {
    subscriptions,
    hasIds: true,
    open: (options) => service.pdp.decideEach(subscriptions, options),
    farewell: () => Object.keys(subscriptions).map((subscriptionId) => ({ subscriptionId, decision: INDETERMINATE })),
    changesOf: ({ subscriptionId, decision }) => [[subscriptionId, decision]],
    send(events, changes) {
      for (const [subscriptionId, decision] of changes) events.send({ subscriptionId, decision });
    },
  });
}

export function decideAll(service: Service, call: Call): void {
  const subscriptions = readSubscriptions(call.body, service.limits);
  const ids = Object.keys(subscriptions);
  const posted = new Map<string, Decision>();
  const sent = new Map<string, Decision>();
  serve(service, call, {
    subscriptions,
    hasIds: true,
    // Each event repeats all decisions, so an event for each change of a burst would be quadratic.
    valuesPerTurn: 16,
    open: (options) => service.pdp.decideAll(subscriptions, options),
    farewell: () => [Object.fromEntries(ids.map((id) => [id, INDETERMINATE]))],
    changesOf(decisions) {
      const changes: [string, Decision][] = [];
      for (const id of ids) {
        const decision = decisions[id]!;
        if (equals(posted.get(id) as Json | undefined, decision as unknown as Json)) continue;
        posted.set(id, decision);
        changes.push([id, decision]);
      }
      return changes;
    },
    send(events, changes) {
      for (const [id, decision] of changes) {
        sent.set(id, decision);
        // What the log failed to take is tried again with the next event.
        if (decision === INDETERMINATE) posted.delete(id);
      }
      if (sent.size === ids.length) events.send(Object.fromEntries(ids.map((id) => [id, sent.get(id)])));
    },
  });
}

/** Follows a feed until the client leaves. */
function serve<T>(service: Service, call: Call, feed: Feed<T>): void {
  const { limits, keepAliveMs, metrics, logger, recorder } = service;
  service.hold(call, call.caller.expiresAt ?? Infinity, () => {
    const free = service.memory.reserve(Object.keys(feed.subscriptions).length, weigh(call.body));
    const orCut = (step: () => void): void => {
      try {
        step();
      } catch (cause) {
        // A change that cannot be sent must not leave the decision before it standing.
        call.response.destroy();
        logger.error(`${call.endpoint} failed: ${messageOf(cause)}`);
      }
    };
    const pace = service.slicer.lane();
    let sequence = 0;
    const outbox = new Outbox(
      (id, decision) =>
        recorder.record(call, feed.subscriptions[id]!, decision, {
          ...(feed.hasIds && { subscriptionId: id }),
          sequence: ++sequence,
        }),
      (changes) => orCut(() => feed.send(events, changes)),
      () => hasLeft(call),
    );
    let valuesInTurn = 0;
    const resume = (): void => {
      if (!events.isBehind && valuesInTurn <= (feed.valuesPerTurn ?? 0)) orCut(() => outbox.resume());
    };
    const events: EventStream = new EventStream(call.response, {
      limits,
      keepAliveMs,
      onBehind: () => outbox.pause(),
      onCaughtUp: resume,
      onStall() {
        metrics.stalledStreams++;
        logger.warn(`a stream of ${call.caller.client} was cut, since it was not read (limits.stallTimeoutMs)`);
      },
    });
    const observeDuration = metrics.streamDuration.startTimer();
    let observeFirst: (() => void) | undefined = metrics.firstDecision.startTimer();
    metrics.streams++;

    const deliver = (value: T): void => orCut(() => outbox.post(feed.changesOf(value)));
    const nextTurn = (): void => {
      valuesInTurn = 0;
      resume();
    };
    const listener = (value: T): void => {
      observeFirst?.();
      observeFirst = undefined;
      if (feed.valuesPerTurn !== undefined) {
        if (valuesInTurn === 0) setImmediate(nextTurn);
        if (++valuesInTurn > feed.valuesPerTurn) outbox.pause();
      }
      deliver(value);
    };
    const end = (last: readonly T[]): void => {
      outbox.clear();
      outbox.pause();
      for (const value of last) deliver(value);
      orCut(() => outbox.resume());
      outbox.clear();
      events.end();
    };
    let stop = (): void => undefined;
    orCut(() => (stop = feed.open({ pace }).subscribe(listener, () => end([]))));
    return {
      isStream: true,
      retry: () => orCut(() => outbox.retry()),
      revoke() {
        stop();
        if (call.response.writableEnded) call.response.destroy();
        else end(feed.farewell());
      },
      release() {
        stop();
        outbox.clear();
        observeDuration();
        // Behind the steps that close its subscriptions.
        pace(() => {
          free();
          metrics.streams--;
        });
      },
    };
  });
}
