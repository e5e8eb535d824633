import { setImmediate } from "node:timers/promises";
import { type Decision, stringifyJson, type Subscription } from "@geosapl/engine";
import { readEvaluation, toEvaluation } from "./authzen.ts";
import type { Call } from "./call.ts";
import type { Recorded } from "./recorder.ts";
import { sendJson } from "./respond.ts";
import type { Service } from "./service.ts";
import { readSubscription, readSubscriptions } from "./subscriptions.ts";

export function decideOnce(service: Service, call: Call): void | Promise<void> {
  return decideOne(service, call, readSubscription(call.body, service.limits), writeDecision);
}

export function evaluateAccess(service: Service, call: Call): void | Promise<void> {
  return decideOne(service, call, readEvaluation(call.body, service.limits), writeEvaluation);
}

export async function decideAllOnce(service: Service, call: Call): Promise<void> {
  const subscriptions = readSubscriptions(call.body, service.limits);
  const decisions = await wait(service, call, (signal) => service.pdp.decideAllOnce(subscriptions, { signal }));
  const recorded = Object.entries(decisions).map(
    async ([id, decision]) => [id, await service.recorder.record(call, subscriptions[id]!, decision, id)] as const,
  );
  sendJson(call.response, 200, stringifyJson(Object.fromEntries(await Promise.all(recorded))));
}

function writeDecision(decision: Decision): string {
  const isBare = decision.obligations === undefined && decision.advice === undefined && decision.resource === undefined;
  return isBare ? `{"decision":"${decision.decision}"}` : stringifyJson(decision);
}

function writeEvaluation(decision: Decision): string {
  return stringifyJson(toEvaluation(decision));
}

function decideOne(
  service: Service,
  call: Call,
  subscription: Subscription,
  write: (decision: Decision) => string,
): void | Promise<void> {
  const { pdp, recorder } = service;
  const send = (recorded: Recorded): void | Promise<void> =>
    recorded instanceof Promise ? recorded.then(send) : sendJson(call.response, 200, write(recorded));
  // Most decisions are ready, and cost no promise, timer or listener. INDETERMINATE may only mean "not yet".
  const ready = pdp.decideOnceSync(subscription);
  if (ready.decision !== "INDETERMINATE" || pdp.isFinalFault?.(ready)) {
    return send(recorder.record(call, subscription, ready));
  }
  return wait(service, call, (signal) => pdp.decideOnce(subscription, { signal })).then((decision) =>
    send(recorder.record(call, subscription, decision)),
  );
}

/** Only a request that is not decided in this turn of the event loop takes a place. An aborted one is INDETERMINATE. */
async function wait<T>(service: Service, call: Call, decide: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const deadline = Math.min(Date.now() + service.limits.decisionTimeoutMs, call.caller.expiresAt ?? Infinity);
  const stopTimer = service.metrics.firstDecision.startTimer();
  const controller = new AbortController();
  const deciding = decide(controller.signal);
  let isDecided = false;
  const abort = (): void => {
    if (!isDecided) controller.abort();
  };
  const decided = deciding.then(() => (isDecided = true));
  if (!(await Promise.race([decided, setImmediate(false)]))) {
    let isHeld = false;
    try {
      isHeld = service.hold(call, deadline, () => ({ isStream: false, revoke: abort, release: abort }));
    } finally {
      if (!isHeld) abort();
    }
  }
  const result = await deciding;
  stopTimer();
  return result;
}
