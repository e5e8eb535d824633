import { type Decision, messageOf, stringifyJson, type Subscription } from "@geosapl/engine";
import { readEvaluation, toEvaluation } from "./authzen.ts";
import { sendJson } from "./respond.ts";
import type { Call, Service } from "./service.ts";
import { readSubscription, readSubscriptions } from "./subscriptions.ts";

export function decideOnce(service: Service, call: Call): void {
  decideOne(service, call, readSubscription(call.body, service.limits), writeDecision);
}

export function evaluateAccess(service: Service, call: Call): void {
  decideOne(service, call, readEvaluation(call.body, service.limits), writeEvaluation);
}

export function decideAllOnce(service: Service, call: Call): void {
  const subscriptions = readSubscriptions(call.body, service.limits);
  wait(service, call, async (signal) => {
    const decisions = Object.entries(await service.pdp.decideAllOnce(subscriptions, { signal }));
    const sent = decisions.map(([id, decision]) => [id, service.record(call, subscriptions[id]!, decision, id)]);
    return stringifyJson(Object.fromEntries(sent));
  });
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
): void {
  // Most decisions are ready, and cost no promise, timer or listener. INDETERMINATE may only mean "not yet".
  const ready = service.pdp.decideOnceSync(subscription);
  if (ready.decision !== "INDETERMINATE" || service.pdp.isFinalFault?.(ready)) {
    sendJson(call.response, 200, write(service.record(call, subscription, ready)));
    return;
  }
  wait(service, call, async (signal) => {
    const decision = await service.pdp.decideOnce(subscription, { signal });
    return write(service.record(call, subscription, decision));
  });
}

/** An aborted decision is INDETERMINATE. */
function wait(service: Service, call: Call, decide: (signal: AbortSignal) => Promise<string>): void {
  const deadline = Math.min(Date.now() + service.limits.decisionTimeoutMs, call.caller.expiresAt ?? Infinity);
  service.hold(call, deadline, () => {
    const controller = new AbortController();
    const stopTimer = service.metrics.firstDecision.startTimer();
    let isDecided = false;
    decide(controller.signal)
      .then((json) => {
        isDecided = true;
        stopTimer();
        sendJson(call.response, 200, json);
      })
      .catch((cause: unknown) => {
        service.logger.error(`${call.endpoint} failed: ${messageOf(cause)}`);
        call.response.destroy();
      });
    const abort = (): void => {
      if (!isDecided) controller.abort();
    };
    return { isStream: false, revoke: abort, release: abort };
  });
}
