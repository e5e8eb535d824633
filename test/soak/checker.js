import { createHistogram } from "node:perf_hooks";
import { BOUNDS_MS } from "./model.js";
import { EXACT } from "./pace.js";
import { Violation } from "./waiting.js";

/** Holds what the streams say against the model. A watch is one subscription of one stream. */
export class Checker {
  watches = new Map();
  counts = { subscriptions: 0, changes: 0, oneShots: 0, shortExits: 0, PERMIT: 0, DENY: 0, INDETERMINATE: 0 };
  /** For each cause, the milliseconds from it to a withdrawn PERMIT, plus 1: a histogram takes no 0. */
  latencies = Object.fromEntries(Object.keys(BOUNDS_MS).map((cause) => [cause, createHistogram()]));
  #fault;

  constructor(model, now) {
    this.model = model;
    this.now = now;
  }

  watch(device, kind) {
    const id = String(this.counts.subscriptions++);
    const watch = { id, device, kind, openedAt: undefined, decision: undefined, heard: 0, sent: 0, isSteady: false };
    // What the decision log says of a remote one.
    Object.assign(watch, { given: undefined, withheld: undefined, loggedPermits: 0, unretracted: new Set() });
    this.watches.set(id, watch);
    return watch;
  }

  /** Call it when the PDP follows every watch. */
  arrived() {
    for (const watch of this.watches.values()) watch.openedAt ??= this.now();
  }

  /** For callbacks, in which the product would catch a throw. The next audit throws it. */
  report(fault) {
    this.#fault ??= new Violation(fault);
  }

  hear(watch, decision) {
    const now = this.now();
    // Timers that are due together run in turn, so a PERMIT may come at the very bound. The audit sees whether it stays.
    if (decision === "PERMIT" && !this.model.mayPermit(watch.device, now - 1)) {
      this.report(this.#describe(watch, "got a PERMIT without cause"));
    }
    if (decision === "PERMIT" && watch.kind.startsWith("remote") && --watch.loggedPermits < 0) {
      this.report(this.#describe(watch, "got a PERMIT that the log has not taken"));
    }
    if (watch.decision === "PERMIT") {
      if (this.model.mustPermit(watch.device, now)) this.report(this.#describe(watch, "lost its PERMIT without cause"));
      const lapse = this.model.lapse(watch.device, watch.heardAt, now);
      if (lapse) this.#time(watch, lapse, now);
    }
    watch.decision = decision;
    watch.isSteady = false;
    watch.heardAt = now;
    watch.heard++;
    this.counts.changes++;
  }

  /** Call it when all that was published has been delivered. */
  passBarrier() {
    for (const watch of this.watches.values()) {
      const hasLeft = this.model.hasLeft(watch.device);
      if (watch.isSteady && hasLeft) this.report(this.#describe(watch, "missed an exit"));
      if (watch.decision === "PERMIT" && watch.wasPermitted && hasLeft) this.counts.shortExits++;
      watch.isSteady = watch.wasPermitted = watch.decision === "PERMIT";
    }
    this.model.passedBarrier(this.now());
  }

  /** No PERMIT may stand without cause. If nothing is under way, `isSettled`, each decision must be the right one. */
  audit(isSettled) {
    if (this.#fault) throw this.#fault;
    const now = this.now();
    for (const watch of this.watches.values()) {
      const { device } = watch;
      const decision = watch.withheld ? "PERMIT" : watch.decision;
      if (decision === "PERMIT" && !this.model.mayPermit(device, now)) {
        throw new Violation(this.#describe(watch, "holds a PERMIT past its bound"));
      }
      if (watch.unretracted.size > 0)
        throw new Violation(this.#describe(watch, "has a PERMIT in the log that it never got"));
      if (!isSettled) continue;
      const [first, second] = this.model.expected(device, now, now);
      if (decision === first || decision === second) this.counts[decision]++;
      else if (!this.#isWaiting(watch, now)) {
        throw new Violation(this.#describe(watch, `is ${decision}, not ${second}`));
      }
    }
  }

  /** A one-shot decision that was asked for after a barrier. With no `askedAt` it could not wait, so may be unknown. */
  answered(device, kind, decision, askedAt) {
    const now = this.now();
    const isRight =
      askedAt === undefined || this.model.isDisturbed
        ? decision !== "PERMIT" || this.model.mayPermit(device, now)
        : this.model.expected(device, askedAt, now).includes(decision);
    if (!isRight) throw new Violation(this.#describe({ device, kind }, `wrongly answered ${decision}`));
    this.counts.oneShots++;
  }

  /** `decideAll` says nothing while any of its subscriptions waits. */
  #isWaiting({ device, openedAt, decision, awaits = [device] }, now) {
    const lacksFix = (decision === undefined ? awaits : [device]).some((each) => this.model.awaitsFix(each, now));
    return lacksFix && this.model.mayWait(openedAt, now);
  }

  #time(watch, { cause, at }, now) {
    const ms = now - at;
    this.latencies[cause].record(ms + 1);
    // On a stepped clock the audits hold the bounds.
    const { pace } = this.model;
    if (pace !== EXACT && at < pace.ago(now, BOUNDS_MS[cause])) {
      this.report(this.#describe(watch, `kept its PERMIT for ${ms} ms after its cause: ${cause}`));
    }
  }

  #describe({ device, kind }, what) {
    return `${kind} for device ${device} ${what}, at ${this.now()}; the model has ${this.model.describe(device)}`;
  }
}
