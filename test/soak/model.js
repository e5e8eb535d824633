// What the manual promises, in arithmetic. Nothing is imported, so nothing is shared with the product.

export const STEP_MS = 100;
export const SILENCE_TIMEOUT_MS = 3000;
const MAX_LAG_MS = 2000;
export const DWELL_MS = 1500;
export const INITIAL_TIMEOUT_MS = 3000;
export const GROUPS = 8;

/** How long a PERMIT may stand after each cause. */
export const BOUNDS_MS = {
  exit: 0,
  unreadable: 0,
  age: 1,
  kill: 0,
  freeze: MAX_LAG_MS,
  lag: MAX_LAG_MS,
  clock: 2000,
  reload: 600,
  close: 0,
};

/** The latest time from which a fix's age may count. One that `isAhead` of the PDP's clock ages from its arrival. */
const latestStartOf = (fix) => (fix.isAhead ? (fix.arrivedBy ?? Infinity) : fix.time);
const earliestStartOf = (fix) => fix.time;

/** A fix is `{ x, time }` on a line, of which the fence is `west` to `east`. Null is an unreadable payload, or none. */
function decide(device, fix, rules, now, startOf = earliestStartOf) {
  if (device % GROUPS === rules.barred) return "DENY";
  if (!fix || now > startOf(fix) + rules.maxAgeMs) return "INDETERMINATE";
  return fix.x >= rules.west && fix.x <= rules.east ? "PERMIT" : "DENY";
}

/**
 * Knows each device's fixes, and the rules, from the last barrier on. The PDP may be at any point of that history, and
 * at a barrier it must be at the end. `pace` says when a bound has run out.
 */
export class Model {
  /** When the rules last changed. */
  rulesAt = -Infinity;
  #fixes;
  #rules;
  #reportedAt;
  #editedAt;
  #outage;
  /** From lag, a pause or the end of an outage to the next barrier, the PDP may doubt any fix. */
  #isDisturbed = false;

  constructor(devices, rules, pace) {
    this.#fixes = Array.from({ length: devices }, () => [null]);
    this.#reportedAt = new Float64Array(devices);
    this.#rules = [rules];
    this.pace = pace;
  }

  /** The one that the broker retains. */
  fixOf(device) {
    return this.#fixes[device].at(-1);
  }

  reported(device, fix, now) {
    const last = this.fixOf(device);
    if (last) last.replacedAt = now;
    this.#fixes[device].push(fix);
    this.#reportedAt[device] = now;
  }

  edited(rules, now) {
    this.#rules.push(rules);
    this.#editedAt = now;
  }

  reloaded(now) {
    this.#editedAt = undefined;
    this.rulesAt = now;
  }

  get rules() {
    return this.#rules.at(-1);
  }

  get isReloading() {
    return this.#editedAt !== undefined;
  }

  /** `cause` is "kill", "freeze", "close" of the PDP, or a "clock" that is set far forward. */
  lostBroker(cause, now) {
    this.#outage = { cause, at: now, isKnown: false };
  }

  /** A kill counts once the closed socket is read, which no clock tells. */
  noticedLoss() {
    this.#outage.isKnown = true;
  }

  regainedBroker({ isEmpty }) {
    this.#outage = undefined;
    this.#isDisturbed = true;
    if (isEmpty) this.#fixes = this.#fixes.map(() => [null]);
  }

  disturbed() {
    this.#isDisturbed = true;
  }

  /** That of the outage, if there is one. */
  get cause() {
    return this.#outage?.cause;
  }

  get isDisturbed() {
    return this.#isDisturbed;
  }

  /** Whether the PDP has no reason to doubt its input. */
  get isCalm() {
    return !this.#outage && !this.#isDisturbed;
  }

  /** Whether the PDP must know that it knows nothing. */
  isBlind(now) {
    const { cause, at, isKnown = false } = this.#outage ?? {};
    return isKnown || ((cause === "freeze" || cause === "clock") && at <= this.pace.ago(now, BOUNDS_MS[cause]));
  }

  /** Whether it must have ended its connection. */
  hasGivenUp(now) {
    const { cause, at, isKnown = false } = this.#outage ?? {};
    return isKnown || (cause === "freeze" && at <= this.pace.ago(now, SILENCE_TIMEOUT_MS));
  }

  /** Whether a new reader has a reason to wait: the device has no fix, or the PDP is behind and may catch up. */
  awaitsFix(device, now) {
    return !this.fixOf(device) || (this.#outage?.cause === "freeze" && !this.hasGivenUp(now));
  }

  /** All that was published has been decided and delivered. */
  passedBarrier(now) {
    this.#isDisturbed = false;
    for (const fixes of this.#fixes) {
      fixes.splice(0, fixes.length - 1);
      if (fixes[0]?.isAhead) fixes[0].arrivedBy ??= now;
    }
    if (!this.isReloading) this.#rules = this.#rules.slice(-1);
  }

  mayPermit(device, now) {
    const [time, readUpTo] = [0, BOUNDS_MS.lag].map((ms) => this.pace.ago(now, ms));
    const mayStand = (fix) => !(fix?.replacedAt <= readUpTo) && this.#permits(device, fix, time);
    return !this.isBlind(now) && this.#fixes[device].some(mayStand);
  }

  /** Whether nothing since the last barrier gives a reason to withdraw a PERMIT. */
  mustPermit(device, now) {
    if (!this.isCalm) return false;
    return this.#fixes[device].every((fix) =>
      this.#rules.every((rules) => decide(device, fix, rules, now + this.pace.jitterMs) === "PERMIT"),
    );
  }

  /** Whether a PERMIT must have been withdrawn since the last barrier, if only for a moment. */
  hasLeft(device) {
    return this.#fixes[device].some((fix) => !this.#permits(device, fix, -Infinity));
  }

  /** The right decisions at a barrier, for one who asked at `askedAt`. They are two around the time when a fix expires. */
  expected(device, askedAt, now) {
    const fix = this.isBlind(now) ? null : this.fixOf(device);
    const { rules } = this;
    return [
      decide(device, fix, rules, this.pace.ago(askedAt, 0), latestStartOf),
      decide(device, fix, rules, now + this.pace.jitterMs),
    ];
  }

  /** Whether the attributes of a stream that opened at `openedAt` may still wait for their first values. */
  mayWait(openedAt, now) {
    return Math.max(openedAt, this.rulesAt) > this.pace.ago(now, INITIAL_TIMEOUT_MS);
  }

  /** Why a PERMIT from `since` that is withdrawn now had to be, and when. Undefined if there is no one answer. */
  lapse(device, since, now) {
    if (this.#isDisturbed) return undefined;
    const fixes = this.#fixes[device];
    const [oldest] = fixes;
    const expiry = oldest ? latestStartOf(oldest) + Math.max(...this.#rules.map(({ maxAgeMs }) => maxAgeMs)) : Infinity;
    if (since <= expiry && now > expiry) return { cause: "age", at: expiry };
    const mayBeEdit = this.#rules.some((rules) => decide(device, oldest, rules, now) !== "PERMIT");
    if (this.#rules.length > 1 && mayBeEdit && !this.hasLeft(device)) {
      const isRevoked = this.isReloading && decide(device, oldest, this.rules, -Infinity) === "DENY";
      return isRevoked ? { cause: "reload", at: this.#editedAt } : undefined;
    }
    if (this.#outage) return this.#outage;
    if (!this.hasLeft(device) || fixes.length === 1) return undefined;
    return { cause: fixes.includes(null) ? "unreadable" : "exit", at: this.#reportedAt[device] };
  }

  describe(device) {
    return JSON.stringify({ fixes: this.#fixes[device], rules: this.#rules, outage: this.#outage });
  }

  #permits(device, fix, now) {
    return this.#rules.some((rules) => decide(device, fix, rules, now, latestStartOf) === "PERMIT");
  }
}
