/** The server's decision log. It can stall, and tells from its entries what each remote stream must hear. */
export class DecisionLog {
  counts = { withheldPermits: 0, retractions: 0 };
  /** While it is stalled: the writes that have not ended. */
  #writes;

  constructor(checker) {
    this.checker = checker;
  }

  write = ({ fields, decision, sequence, retracted }) => {
    const watch = this.checker.watches.get(fields.subject);
    if (!watch) return undefined;
    if (retracted) {
      watch.unretracted.delete(sequence);
      this.counts.retractions++;
      return undefined;
    }
    // This entry has overtaken that PERMIT.
    if (watch.withheld) watch.unretracted.add(watch.withheld);
    watch.withheld = undefined;
    // The first event of `decideAll` waits for all its entries, and then tells only the newest.
    const stalls = this.#writes && (watch.heard > 0 || !watch.awaits);
    if (stalls && decision === "PERMIT") {
      watch.withheld = sequence;
      this.counts.withheldPermits++;
    } else {
      give(watch, decision);
    }
    return stalls ? new Promise((resolve) => this.#writes.push(resolve)) : undefined;
  };

  stall() {
    this.#writes = [];
  }

  resume() {
    for (const watch of this.checker.watches.values()) {
      if (watch.withheld) give(watch, "PERMIT");
      watch.withheld = undefined;
    }
    for (const end of this.#writes) end();
    this.#writes = undefined;
  }
}

function give(watch, decision) {
  if (decision === watch.given) return;
  watch.given = decision;
  watch.sent++;
  if (decision === "PERMIT") watch.loggedPermits++;
}
