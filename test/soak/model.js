// What the manual promises, in arithmetic. Nothing is imported, so nothing is shared with the product.

export const SILENCE_TIMEOUT_MS = 2000;
export const INITIAL_TIMEOUT_MS = 3000;
export const GROUPS = 8;

/** How long a PERMIT may stand after each cause. */
export const BOUNDS_MS = { exit: 0, unreadable: 0, age: 1, kill: 0, freeze: SILENCE_TIMEOUT_MS, reload: 600, close: 0 };

/** A fix is `{ x, time }` on a line, of which the fence is `west` to `east`. Null is an unreadable payload, or none. */
function decide(device, fix, rules, now) {
  if (device % GROUPS === rules.barred) return "DENY";
  if (!fix || now > fix.time + rules.maxAgeMs) return "INDETERMINATE";
  return fix.x >= rules.west && fix.x <= rules.east ? "PERMIT" : "DENY";
}

/**
 * Knows each device's fixes, and the rules, from the last barrier on. The PDP may be at any point of that history, and
 * at a barrier it must be at the end. `pace` says when a bound has run out.
 */
export class Model {
  #fixes;
  #rules;
  #reportedAt;
  #rulesAt = -Infinity;
  #editedAt;
  #outage;
  /** From the broker's return to the next barrier, any fix may have been missed. */
  #isReturning = false;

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
    this.#fixes[device].push(fix);
    this.#reportedAt[device] = now;
  }

  edited(rules, now) {
    this.#rules.push(rules);
    this.#editedAt = now;
  }

  reloaded(now) {
    this.#editedAt = undefined;
    this.#rulesAt = now;
  }

  get isReloading() {
    return this.#editedAt !== undefined;
  }

  /** `cause` is "kill", "freeze", or "close" of the PDP. */
  lostBroker(cause, now) {
    this.#outage = { cause, at: now, isKnown: false };
  }

  /** A kill counts once the closed socket is read, which no clock tells. */
  noticedLoss() {
    this.#outage.isKnown = true;
  }

  regainedBroker({ isEmpty }) {
    this.#outage = undefined;
    this.#isReturning = true;
    if (isEmpty) this.#fixes = this.#fixes.map(() => [null]);
  }

  isBlind(now) {
    const { cause, at, isKnown = false } = this.#outage ?? {};
    return isKnown || (cause === "freeze" && at <= this.pace.ago(now, BOUNDS_MS.freeze));
  }

  /** All that was published has been decided and delivered. */
  passedBarrier() {
    this.#isReturning = false;
    for (const fixes of this.#fixes) fixes.splice(0, fixes.length - 1);
    if (!this.isReloading) this.#rules = this.#rules.slice(-1);
  }

  mayPermit(device, now) {
    const time = this.pace.ago(now, 0);
    return !this.isBlind(now) && this.#fixes[device].some((fix) => this.#permits(device, fix, time));
  }

  /** Whether nothing since the last barrier gives a reason to withdraw a PERMIT. */
  mustPermit(device, now) {
    if (this.#outage || this.#isReturning) return false;
    return this.#fixes[device].every((fix) =>
      this.#rules.every((rules) => decide(device, fix, rules, now) === "PERMIT"),
    );
  }

  /** Whether a PERMIT must have been withdrawn since the last barrier, if only for a moment. */
  hasLeft(device) {
    return this.#fixes[device].some((fix) => !this.#permits(device, fix, -Infinity));
  }

  /** The right decisions at a barrier, for one who asked at `askedAt`. They are two around the time when a fix expires. */
  expected(device, askedAt, now) {
    const fix = this.isBlind(now) ? null : this.fixOf(device);
    const rules = this.#rules.at(-1);
    return [this.pace.ago(askedAt, 0), now].map((time) => decide(device, fix, rules, time));
  }

  /** Whether the attributes of a stream that opened at `openedAt` may still wait for their first values. */
  mayWait(openedAt, now) {
    return Math.max(openedAt, this.#rulesAt) > this.pace.ago(now, INITIAL_TIMEOUT_MS);
  }

  /** Why a PERMIT from `since` that is withdrawn now had to be, and when. Undefined if there is no one answer. */
  lapse(device, since, now) {
    if (this.#isReturning) return undefined;
    const fixes = this.#fixes[device];
    const [oldest] = fixes;
    const expiry = oldest ? oldest.time + Math.max(...this.#rules.map(({ maxAgeMs }) => maxAgeMs)) : Infinity;
    if (since <= expiry && now > expiry) return { cause: "age", at: expiry };
    if (this.#rules.length > 1 && !this.hasLeft(device)) {
      const isRevoked = this.isReloading && decide(device, oldest, this.#rules.at(-1), -Infinity) === "DENY";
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
    return this.#rules.some((rules) => decide(device, fix, rules, now) === "PERMIT");
  }
}
