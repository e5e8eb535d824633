import { type Decision, type Logger, messageOf, type Subscription } from "@geosapl/engine";
import { type DecisionLog, pickFields } from "./decision-log.ts";
import type { Metrics } from "./metrics.ts";
import type { Call } from "./call.ts";

export const INDETERMINATE: Decision = { decision: "INDETERMINATE" };

/** The decision to send. It is a promise, which never rejects, for a PERMIT whose entry is still being written. */
export type Recorded = Decision | Promise<Decision>;

const DEFAULT_TIMEOUT_MS = 2000;

/** Logs and counts decisions. Nothing is granted that could not be logged. */
export class Recorder {
  /** The writes under way, by the function that gives each up. */
  readonly #writes = new Map<(reason: Error) => void, Promise<boolean>>();

  constructor(
    private readonly log: DecisionLog | undefined,
    private readonly metrics: Metrics,
    private readonly logger: Logger,
  ) {}

  record(call: Call, subscription: Subscription, decision: Decision, id?: string): Recorded {
    const written = this.#write(call, subscription, decision, id);
    if (typeof written === "boolean") return this.#count(written ? decision : INDETERMINATE);
    // Any other decision may withdraw a PERMIT, and so must not wait.
    if (decision.decision !== "PERMIT") return this.#count(decision);
    const { expiresAt = Infinity } = call.caller;
    return written.then((isWritten) => this.#count(isWritten && Date.now() < expiresAt ? decision : INDETERMINATE));
  }

  /** Resolves when the writes that are under way now have ended. */
  async flush(): Promise<void> {
    await Promise.all(this.#writes.values());
  }

  giveUp(): void {
    for (const abandon of this.#writes.keys()) abandon(new Error("the server closed before the write ended"));
  }

  #count(decision: Decision): Decision {
    this.metrics.decisions[decision.decision]++;
    return decision;
  }

  #write(call: Call, subscription: Subscription, decision: Decision, id?: string): boolean | Promise<boolean> {
    if (this.log === undefined) return true;
    const { fields = [], timeoutMs = DEFAULT_TIMEOUT_MS } = this.log;
    const write: (...entry: Parameters<DecisionLog["write"]>) => unknown = this.log.write;
    try {
      const result = write({
        client: call.caller.client,
        endpoint: call.endpoint,
        request: call.number,
        ...(id !== undefined && { subscriptionId: id }),
        decision: decision.decision,
        ...(fields.length > 0 && { fields: pickFields(fields, subscription, decision) }),
      });
      return isThenable(result) ? this.#follow(result, timeoutMs) : true;
    } catch (cause) {
      return this.#fail(cause);
    }
  }

  #follow(writing: PromiseLike<unknown>, timeoutMs: number): Promise<boolean> {
    let abandon!: (reason: Error) => void;
    const abandoned = new Promise((_resolve, reject) => (abandon = reject));
    const timer = setTimeout(
      () => abandon(new Error(`a write took over ${timeoutMs} ms (decisionLog.timeoutMs)`)),
      timeoutMs,
    );
    const written = Promise.race([writing, abandoned])
      .then(
        () => true,
        (cause: unknown) => this.#fail(cause),
      )
      .finally(() => {
        clearTimeout(timer);
        this.#writes.delete(abandon);
      });
    this.#writes.set(abandon, written);
    return written;
  }

  #fail(cause: unknown): false {
    this.logger.error(`the decision log failed: ${messageOf(cause)}`);
    return false;
  }
}

/** The queries of database clients often have a `then` without being promises. */
function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function";
}
