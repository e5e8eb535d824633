import { setImmediate } from "node:timers/promises";
import { type DecideOptions, type Decision, stringifyJson, type Subscription } from "@geosapl/engine";
import { readEvaluation, readEvaluations, toEvaluation, toFailedEvaluation } from "./authzen.ts";
import { type Call, hasLeft } from "./call.ts";
import { INDETERMINATE, isPending, type Recorded } from "./log/recorder.ts";
import { SMALL_BYTES, weigh } from "./memory.ts";
import { Refusal } from "./respond.ts";
import type { Service } from "./service.ts";
import { readSubscription, readSubscriptions, type Subscriptions } from "./subscriptions.ts";

/** A PERMIT that has waited for the log for longer than this is decided again before it is given. */
const FRESH_MS = 250;

type ByIndex = Readonly<Record<number, Decision | undefined>>;

export function decideOnce(service: Service, call: Call): void | Promise<void> {
  return decideOne(service, call, readSubscription(call.body, service.limits), writeDecision);
}

export function evaluateAccess(service: Service, call: Call): void | Promise<void> {
  return decideOne(service, call, readEvaluation(call.body, service.limits), writeEvaluation);
}

export async function decideAllOnce(service: Service, call: Call): Promise<void> {
  const subscriptions = readSubscriptions(call.body, service.limits);
  const weight = weigh(call.body);
  const decisions = Object.entries(await decideMany(service, call, subscriptions, weight));
  const recorded = decisions.map(([id, decision]) =>
    service.recorder.record(call, subscriptions[id]!, decision, { subscriptionId: id }),
  );
  const given = await outcomesOf(service, call, recorded, weight, async () => {
    const present = await decideMany(service, call, subscriptions, weight);
    return decisions.map(([id]) => present[id]);
  });
  service.answer(call, stringifyJson(Object.fromEntries(decisions.map(([id], index) => [id, given[index]]))));
}

export async function evaluateBatch(service: Service, call: Call): Promise<void> {
  const batch = readEvaluations(call.body, service.limits);
  if (!("items" in batch)) return decideOne(service, call, batch, writeEvaluation);
  const { items, weight, endsAt } = batch;
  const valid = [...items.entries()].filter((entry): entry is [number, Subscription] => !(entry[1] instanceof Refusal));
  const decide = async (): Promise<ByIndex> => decideMany(service, call, Object.fromEntries(valid), weight);
  const decisions = await decide();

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
  const given = await outcomesOf(service, call, recorded, weight, decide);
  // A write that failed may have moved the end forward.
  const count = given.findIndex(endsAt) + 1 || given.length;
  retractAll(recorded.slice(count));
  const evaluations = given.slice(0, count).map((decision, index) => {
    const item = items[index];
    return item instanceof Refusal ? toFailedEvaluation(item) : toEvaluation(decision);
  });
  service.answer(call, stringifyJson({ evaluations }));
}

/**
 * Waits for the log. Meanwhile the client or its credentials may go, and so may the facts of a PERMIT. `decideAgain`
 * gives the present decisions, by their index in `recorded`.
 */
async function outcomesOf(
  service: Service,
  call: Call,
  recorded: readonly Recorded[],
  weight: number,
  decideAgain: () => Promise<ByIndex>,
): Promise<readonly Decision[]> {
  if (recorded.every((each): each is Decision => !isPending(each))) return recorded;
  try {
    const began = performance.now();
    const free = service.memory.keep(SMALL_BYTES + weight);
    const logged = await Promise.all(recorded.map(async (each) => (isPending(each) ? each.outcome : each)));
    const isOld = performance.now() - began > FRESH_MS && logged.some(isPermit) && !hasLeft(call);
    if (!isOld) free();
    // One write may end the wait of many requests, which then take turns.
    const present = isOld
      ? await new Promise<ByIndex>((resolve) =>
          service.slicer.lane()(() => {
            free();
            resolve(decideAgain());
          }),
        )
      : logged;
    const mayGive = !hasLeft(call) && Date.now() < (call.caller.expiresAt ?? Infinity);
    return recorded.map((each, index) => {
      if (!isPending(each)) return each;
      if (mayGive && isPermit(present[index])) return logged[index]!;
      each.retract();
      return INDETERMINATE;
    });
  } catch (cause) {
    retractAll(recorded);
    throw cause;
  }
}

function isPermit(decision: Decision | undefined): boolean {
  return decision?.decision === "PERMIT";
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
  const decide = (): Decision | Promise<Decision> => decideSingle(service, call, subscription);
  const give = (decision: Decision): void | Promise<void> => {
    const recorded = service.recorder.record(call, subscription, decision);
    if (!isPending(recorded)) {
      service.answer(call, write(recorded));
      return;
    }
    return outcomesOf(service, call, [recorded], weigh(call.body), async () => [await decide()]).then(([given]) =>
      service.answer(call, write(given!)),
    );
  };
  const decision = decide();
  return decision instanceof Promise ? decision.then(give) : give(decision);
}

function decideSingle(service: Service, call: Call, subscription: Subscription): Decision | Promise<Decision> {
  const { pdp } = service;
  // Most decisions are ready, and cost no promise, timer or listener. INDETERMINATE may only mean "not yet".
  const ready = pdp.decideOnceSync(subscription);
  if (ready.decision !== "INDETERMINATE" || pdp.isFinalFault?.(ready)) return ready;
  return wait(service, call, 1, weigh(call.body), ({ signal }) => pdp.decideOnce(subscription, { signal }));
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
