import type { Decision, Subscription } from "@geosapl/engine";
import { type Call, hasLeft } from "../call.ts";
import type { Metrics } from "../metrics.ts";
import { type DecisionLogEntry, pickFields } from "./decision-log.ts";
import type { Journal } from "./journal.ts";

export const INDETERMINATE: Decision = { decision: "INDETERMINATE" };

/** A PERMIT whose entry is still being written. */
export interface Pending {
  /** The decision to send. It never rejects. */
  readonly outcome: Promise<Decision>;
  /** Whoever does not send the PERMIT after all must call this. */
  retract(): void;
}

export type Recorded = Decision | Pending;

export const isPending = (recorded: Recorded): recorded is Pending => "outcome" in recorded;

/** Which of a request's decisions this is. */
export type Place = Pick<DecisionLogEntry, "subscriptionId" | "sequence">;

/** Logs and counts decisions. Nothing is granted that could not be logged, and what is not granted is retracted. */
export class Recorder {
  constructor(
    private readonly journal: Journal | undefined,
    private readonly metrics: Metrics,
  ) {}

  record(call: Call, subscription: Subscription, decision: Decision, place?: Place): Recorded {
    const { journal } = this;
    if (journal === undefined) return this.#count(decision);
    const isPermit = decision.decision === "PERMIT";
    if (isPermit && hasLeft(call)) return INDETERMINATE;
    const entry: DecisionLogEntry = {
      client: call.caller.client,
      endpoint: call.endpoint,
      request: call.number,
      ...place,
      decision: decision.decision,
      ...(journal.fields.length > 0 && { fields: pickFields(journal.fields, subscription, decision) }),
    };
    const written = journal.write(entry);
    if (typeof written === "string") return written === "yes" ? this.#count(decision) : this.#refuse();
    // Any other decision may withdraw a PERMIT, and so must not wait.
    if (!isPermit) return this.#count(decision);

    let mayStand = true;
    const retract = (): void => {
      if (!mayStand) return;
      mayStand = false;
      this.metrics.retractions++;
      journal.retract(entry);
    };
    const outcome = written.then((result) => {
      if (result === "no") mayStand = false;
      if (result === "unknown" || hasLeft(call) || Date.now() >= (call.caller.expiresAt ?? Infinity)) retract();
      if (result !== "yes") return this.#refuse();
      return this.#count(mayStand ? decision : INDETERMINATE);
    });
    return { outcome, retract };
  }

  #refuse(): Decision {
    this.metrics.unlogged++;
    return this.#count(INDETERMINATE);
  }

  #count(decision: Decision): Decision {
    this.metrics.decisions[decision.decision]++;
    return decision;
  }
}
