import { payloadOf } from "./fleet.js";
import { BOUNDS_MS, DWELL_MS } from "./model.js";
import { EXACT } from "./pace.js";
import { holdsWithin, patience, Violation } from "./waiting.js";

const COUNT = 12;
/** A dwell so ends on a timer, and is longer than the four fixes that a record keeps whole. */
const REPORT_EVERY_MS = 400;
/** In every fence of the run, and in none. */
const [INSIDE, OUTSIDE] = [50, 0];

/** A few devices that come and go at a gate with a dwell, each with one stream, and their model. */
export class Dwellers {
  counts = { dwells: 0, dwellsAcrossReloads: 0 };
  #dwellers = [];

  constructor({ pdp, broker, model, checker, dice, now }) {
    Object.assign(this, { pdp, broker, model, checker, dice: dice.fork(), now });
  }

  get streams() {
    return this.#dwellers.length;
  }

  open() {
    const generation = this.now();
    this.#dwellers = Array.from({ length: COUNT }, (_, index) => {
      // `stays` are those that the PDP may yet have to read. It has surely heard the last one since `heardSince`.
      const dweller = { topic: `gate/${generation}/${index}`, dueAt: 0, stays: [], heardSince: undefined };
      const stream = this.pdp.decide({ subject: "dweller", action: "dwell", resource: dweller.topic });
      dweller.stop = stream.subscribe(({ decision }) => this.#hear(dweller, decision));
      return dweller;
    });
  }

  close() {
    for (const { stop } of this.#dwellers.splice(0)) stop();
  }

  move() {
    const now = this.now();
    for (const dweller of this.#dwellers.filter(({ dueAt }) => dueAt <= now)) {
      const stay = stayOf(dweller);
      const isInside = this.dice.chance(stay ? 0.88 : 0.6);
      if (isInside && !stay) dweller.stays.push({ from: now, to: Infinity });
      if (!isInside && stay) [stay.to, dweller.heardSince] = [now, undefined];
      this.broker.publish(dweller.topic, payloadOf(isInside ? INSIDE : OUTSIDE, now), { retain: true });
      dweller.reportedAt = now;
      dweller.dueAt = now + REPORT_EVERY_MS;
    }
  }

  /** At the end of an outage that the PDP has seen. A retained fix may start the next dwell. */
  startAgain() {
    for (const dweller of this.#dwellers) {
      dweller.stays = stayOf(dweller) ? [{ from: this.now(), to: Infinity }] : [];
      dweller.heardSince = undefined;
    }
  }

  /** Call it before the model's. `since` is the time of the barrier before. */
  passBarrier(since) {
    for (const dweller of this.#dwellers) {
      dweller.stays = dweller.stays.filter(({ to }) => to === Infinity);
      if (!this.model.isCalm) dweller.heardSince = undefined;
      else if (stayOf(dweller) && dweller.reportedAt > since) dweller.heardSince ??= this.now();
    }
  }

  async audit() {
    const early = this.#dwellers.find((dweller) => dweller.decision === "PERMIT" && !this.#mayPermit(dweller));
    if (early) throw new Violation(this.#describe(early, "holds a PERMIT without its dwell"));
    const findLate = () => this.#dwellers.find((dweller) => dweller.decision !== "PERMIT" && this.#mustPermit(dweller));
    // A dwell ends after a round trip to the broker. A stepped clock waits for that, and the real one has an allowance.
    if (findLate() && this.model.pace === EXACT) await holdsWithin(patience.dwellMs, () => !findLate());
    const late = findLate();
    if (late) throw new Violation(this.#describe(late, "has no PERMIT after its dwell"));
  }

  #hear(dweller, decision) {
    if (decision === "PERMIT") {
      if (!this.#mayPermit(dweller, 1)) this.checker.report(this.#describe(dweller, "got a PERMIT without its dwell"));
      this.counts.dwells++;
      if (this.model.rulesAt > dweller.heardSince) this.counts.dwellsAcrossReloads++;
    } else if (dweller.decision === "PERMIT" && this.#mustPermit(dweller)) {
      this.checker.report(this.#describe(dweller, "lost its dwell without cause"));
    }
    dweller.decision = decision;
  }

  /** An exit that waits to be read must keep the dwell from ending. `graceMs` is for a PERMIT at the very bound. */
  #mayPermit({ stays }, graceMs = 0) {
    const { model } = this;
    const now = this.now();
    const readUpTo = model.pace.ago(now - graceMs, BOUNDS_MS.lag);
    const isLongEnough = ({ from, to }) =>
      Math.min(now + model.pace.jitterMs, to + model.pace.allowanceMs) - from >= DWELL_MS;
    return !model.isBlind(now - graceMs) && stays.some((stay) => stay.to > readUpTo && isLongEnough(stay));
  }

  #mustPermit({ heardSince }) {
    return this.model.isCalm && heardSince <= this.model.pace.ago(this.now(), DWELL_MS);
  }

  #describe({ topic, stays, heardSince }, what) {
    return `${topic} ${what}, at ${this.now()}; the model has ${JSON.stringify({ stays, heardSince })}`;
  }
}

const stayOf = ({ stays }) => stays.find(({ to }) => to === Infinity);
