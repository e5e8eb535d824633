import { setImmediate } from "node:timers/promises";
import { type DecideOptions, type Decision, stringifyJson, type Subscription } from "@geosapl/engine";
import { readEvaluation, readEvaluations, toEvaluation, toFailedEvaluation } from "./authzen.ts";
import { type Call, hasLeft } from "./call.ts";
import { INDETERMINATE, isPending, type Recorded } from "./log/recorder.ts";
import { weigh } from "./memory.ts";
import { Refusal } from "./respond.ts";
import type { Service } from "./service.ts";
import { readSubscription, readSubscriptions, type Subscriptions } from "./subscriptions.ts";

export function decideOnce(service: Service, call: Call): void | Promise<void> {
  return decideOne(service, call, readSubscription(call.body, service.limits), writeDecision);
}

export function evaluateAccess(service: Service, call: Call): void | Promise<void> {
  return decideOne(service, call, readEvaluation(call.body, service.limits), writeEvaluation);
}

export async function decideAllOnce(service: Service, call: Call): Promise<void> {
  const subscriptions = readSubscriptions(call.body, service.limits);
  const decisions = Object.entries(await decideMany(service, call, subscriptions, weigh(call.body)));
  const recorded = decisions.map(([id, decision]) =>
    service.recorder.record(call, subscriptions[id]!, decision, { subscriptionId: id }),
  );
  const given = await outcomesOf(call, recorded);
  service.answer(call, stringifyJson(Object.fromEntries(decisions.map(([id], index) => [id, given[index]]))));
}

export async function evaluateBatch(service: Service, call: Call): Promise<void> {
  const batch = readEvaluations(call.body, service.limits);
  if (!("items" in batch)) return decideOne(service, call, batch, writeEvaluation);
  const { items, weight, endsAt } = batch;
  const valid = [...items.entries()].filter((entry): entry is [number, Subscription] => !(entry[1] instanceof Refusal));
  const decisions = await decideMany(service, call, Object.fromEntries(valid), weight);

  // Only what is answered is logged.
  const recorded: Recorded[] = [];
  for (const [index, item] of items.entries()) {
    const decision = decisions[index] ?? INDETERMINATE;
    const next =
      item instanceof Refusal
        ? decision
        : service.recorder.record(call, item, decision, { subscriptionId: `${index}` });
    recorded.push(next);
    if (endsAt(isPending(next) ? decision : next)) break;
  }
  const given = await outcomesOf(call, recorded);
  // A write that failed may have moved the end forward.
  const count = given.findIndex(endsAt) + 1 || given.length;
  retractAll(recorded.slice(count));
  const evaluations = given.slice(0, count).map((decision, index) => {
    const item = items[index];
    return item instanceof Refusal ? toFailedEvaluation(item) : toEvaluation(decision);
  });
  service.answer(call, stringifyJson({ evaluations }));
}

/** Waits for the log. The first PERMITs are not given if the client or its credentials go while the last are written. */
async function outcomesOf(call: Call, recorded: readonly Recorded[]): Promise<Decision[]> {
  const given = await Promise.all(recorded.map(async (each) => (isPending(each) ? each.outcome : each)));
  if (!hasLeft(call) && Date.now() < (call.caller.expiresAt ?? Infinity)) return given;
  retractAll(recorded);
  return recorded.map((each) => (isPending(each) ? INDETERMINATE : each));
}

function retractAll(recorded: readonly Recorded[]): void {
  for (const each of recorded) if (isPending(each)) each.retract();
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
    isPending(recorded) ? recorded.outcome.then(send) : service.answer(call, write(recorded));
  // Most decisions are ready, and cost no promise, timer or listener. INDETERMINATE may only mean "not yet".
  const ready = pdp.decideOnceSync(subscription);
  if (ready.decision !== "INDETERMINATE" || pdp.isFinalFault?.(ready)) {
    return send(recorder.record(call, subscription, ready));
  }
  return wait(service, call, 1, weigh(call.body), ({ signal }) => pdp.decideOnce(subscription, { signal })).then(
    (decision) => send(recorder.record(call, subscription, decision)),
  );
}

function decideMany(
  service: Service,
  call: Call,
  subscriptions: Subscriptions,
  weight: number,
): Promise<Record<string, Decision>> {
  const count = Object.keys(subscriptions).length;
  return wait(service, call, count, weight, (options) => service.pdp.decideAllOnce(subscriptions, options));
}

/** Only a request that waits for an attribute takes a place. An aborted one is INDETERMINATE. */
async function wait<T>(
  service: Service,
  call: Call,
  subscriptions: number,
  weight: number,
  decide: (options: DecideOptions) => Promise<T>,
): Promise<T> {
  const free = service.memory.reserve(subscriptions, weight);
  const deadline = Math.min(Date.now() + service.limits.decisionTimeoutMs, call.caller.expiresAt ?? Infinity);
  const stopTimer = service.metrics.firstDecision.startTimer();
  const controller = new AbortController();
  let isDecided = false;
  const abort = (): void => {
    if (!isDecided) controller.abort();
  };
  const lane = service.slicer.lane();
  const pace = (step: () => void): void =>
    lane(() => {
      if (hasLeft(call) || Date.now() >= deadline || service.hasDrained) abort();
      step();
    });
  try {
    const deciding = decide({ signal: controller.signal, pace });
    const decided = deciding.then(() => (isDecided = true));
    const evaluated = new Promise<void>((resolve) => lane(resolve)).then(() => setImmediate(false));
    if (!(await Promise.race([decided, evaluated]))) {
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
  } finally {
    // Behind the steps that close its subscriptions.
    lane(free);
  }
}
