// What the manual promises, in arithmetic. Nothing is imported, so nothing is shared with the product.

export const SILENCE_TIMEOUT_MS = 2000;
export const INITIAL_TIMEOUT_MS = 3000;
export const GROUPS = 8;

/** How long a PERMIT may stand after each cause. */
export const BOUNDS_MS = { exit: 0, unreadable: 0, age: 1, kill: 0, freeze: SILENCE_TIMEOUT_MS, reload: 600 };

/** A fix is `{ x, time }` on a line, of which the fence is `west` to `east`. Null is an unreadable payload, or none. */
function decide(device, fix, rules, now) {
  if (device % GROUPS === rules.barred) return "DENY";
  if (!fix || now > fix.time + rules.maxAgeMs) return "INDETERMINATE";
  return fix.x >= rules.west && fix.x <= rules.east ? "PERMIT" : "DENY";
}

/**
 * Knows each device's fixes, and the rules, from the last barrier on. The PDP may be at any point of that history, and
 * at a barrier it must be at the end. `allowanceMs` is how far its timers may be late.
 */
export class Model {
  #fixes;
  #rules;
  #reportedAt;
  #rulesAt = -Infinity;
  #editedAt;
  #outage;

  constructor(devices, rules, allowanceMs) {
    this.#fixes = Array.from({ length: devices }, () => [null]);
    this.#reportedAt = new Float64Array(devices);
    this.#rules = [rules];
    this.allowanceMs = allowanceMs;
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

  /** `cause` is "kill" or "freeze". The PDP must know of it by `knownBy`. */
  lostBroker(cause, now, knownBy) {
    this.#outage = { cause, at: now, knownBy };
  }

  regainedBroker({ isEmpty }) {
    this.#outage = undefined;
    if (isEmpty) this.#fixes = this.#fixes.map(() => [null]);
  }

  isBlind(now) {
    return this.#outage !== undefined && now >= this.#outage.knownBy;
  }

  /** All that was published has been decided and delivered. */
  passedBarrier() {
    for (const fixes of this.#fixes) fixes.splice(0, fixes.length - 1);
    if (!this.isReloading) this.#rules = this.#rules.slice(-1);
  }

  mayPermit(device, now) {
    return !this.isBlind(now) && this.#fixes[device].some((fix) => this.#permits(device, fix, now - this.allowanceMs));
  }

  /** Whether a PERMIT must have been withdrawn since the last barrier, if only for a moment. */
  hasLeft(device) {
    return this.#fixes[device].some((fix) => !this.#permits(device, fix, -Infinity));
  }

  /** The right decisions at a barrier, for one who asked at `askedAt`. They are two around the time when a fix expires. */
  expected(device, askedAt, now) {
    const fix = this.isBlind(now) ? null : this.fixOf(device);
    const rules = this.#rules.at(-1);
    return [askedAt - this.allowanceMs, now].map((time) => decide(device, fix, rules, time));
  }

  /** Whether the attributes of a stream that opened at `openedAt` may still wait for their first values. */
  mayWait(openedAt, now) {
    return now < Math.max(openedAt, this.#rulesAt) + INITIAL_TIMEOUT_MS + this.allowanceMs;
  }

  /** Why a PERMIT that is withdrawn now had to be, and since when. Undefined if there is no one answer. */
  lapse(device, now) {
    const fixes = this.#fixes[device];
    const [oldest] = fixes;
    const expiry = oldest ? oldest.time + Math.max(...this.#rules.map(({ maxAgeMs }) => maxAgeMs)) : Infinity;
    if (now > expiry) return { cause: "age", at: expiry };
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
