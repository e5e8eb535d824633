import type { Decider, Decision, Json, Subscription } from "@geosapl/engine";
import { checkOptions, fulfil, messageOf, warn } from "./constraints.ts";
import { AccessDeniedError, type EnforceOptions } from "./enforce.ts";

export interface GuardOptions extends EnforceOptions {
  /** Whether INDETERMINATE ends the stream, as by default, or pauses it until the next decision. */
  readonly indeterminate?: "end" | "pause" | undefined;
  /** Called when a PERMIT has taken effect, its obligations met. */
  readonly onPermit?: ((decision: Decision) => unknown) | undefined;
  /** Called when a decision that pauses has had its obligations met. */
  readonly onPause?: ((decision: Decision) => unknown) | undefined;
}

/** One PERMIT, for as long as it is in force. */
export interface Grant {
  readonly signal: AbortSignal;
  readonly replacement: Json | undefined;
}

/** Decisions that may wait for the handlers of earlier ones. */
const MAX_WAITING = 1000;

export function checkGuardOptions(options: GuardOptions): void {
  checkOptions(options);
  if (![undefined, "end", "pause"].includes(options.indeterminate)) {
    throw new TypeError('indeterminate must be "end" or "pause"');
  }
}

/** Follows a subscription, and holds a grant only while its newest decision is a PERMIT with its obligations met. */
export class Gate {
  grant: Grant | undefined;
  hasEnded = false;
  /** Why it ended, unless it was closed. */
  denial: AccessDeniedError | undefined;

  #revocation: AbortController | undefined;
  #handling = Promise.resolve();
  #waiting = 0;
  readonly #unsubscribe: () => void;

  constructor(
    pdp: Pick<Decider, "decide">,
    private readonly subscription: Subscription,
    private readonly options: GuardOptions,
    private readonly onChange: () => void,
  ) {
    const { signal } = options;
    this.#unsubscribe = pdp.decide(subscription, { signal }).subscribe(
      (decision) => this.#receive(decision),
      () => {
        if (signal?.aborted) this.end();
        else this.end(new AccessDeniedError({ decision: "INDETERMINATE" }, "the decisions have ended"));
      },
    );
  }

  end(denial?: AccessDeniedError): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.denial = denial;
    this.#unsubscribe();
    this.#revoke();
  }

  #revoke(): void {
    this.grant = undefined;
    this.#revocation?.abort();
    this.onChange();
  }

  #receive(decision: Decision): void {
    const verdict = decision.decision;
    const pauses = verdict === "SUSPEND" || (verdict === "INDETERMINATE" && this.options.indeterminate === "pause");
    if (verdict !== "PERMIT" && !pauses) this.end(new AccessDeniedError(decision));
    else if (this.#waiting >= MAX_WAITING) this.end(new AccessDeniedError(decision, "the handlers fell behind"));
    else this.#revoke();
    this.#revocation = new AbortController();
    const { signal } = this.#revocation;
    this.#waiting++;
    this.#handling = this.#handling
      .then(() => this.#handle(decision, signal))
      .catch(() => this.end(new AccessDeniedError(decision, "the decision is malformed")))
      .finally(() => this.#waiting--);
  }

  async #handle(decision: Decision, signal: AbortSignal): Promise<void> {
    const isPermit = decision.decision === "PERMIT";
    const isOver = (): boolean => this.hasEnded || signal.aborted;
    // A PERMIT that was overtaken while it waited grants nothing, and so obliges to nothing.
    if (isPermit && isOver()) return;
    const unmet = await fulfil({ decision, subscription: this.subscription }, this.options);
    if (unmet !== undefined) this.end(new AccessDeniedError(decision, unmet));
    if (isOver()) return;
    if (isPermit) this.grant = { signal, replacement: decision.resource };
    void this.#tell(isPermit ? "onPermit" : "onPause", decision);
    this.onChange();
  }

  async #tell(listener: "onPermit" | "onPause", decision: Decision): Promise<void> {
    try {
      await this.options[listener]?.(decision);
    } catch (cause) {
      warn(this.options, `${listener} failed: ${messageOf(cause)}`);
    }
  }
}
