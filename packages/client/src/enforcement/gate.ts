import type { Decider, Decision, Json, Subscription } from "@geosapl/engine";
import { checkOptions, fulfil, messageOf, warn } from "./constraints.ts";
import { callOnDeny, type Denial, type DenialCause, denialOf, type Ruling } from "./denial.ts";
import { AccessDeniedError, type EnforceOptions } from "./enforce.ts";
import { follow } from "./rulings.ts";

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
  /** Resolves when `onDeny` is done with the last refusal. Undefined if there is no hook. */
  told: Promise<unknown> | undefined;

  #revocation: AbortController | undefined;
  #handling = Promise.resolve();
  #waiting = 0;
  readonly #unsubscribe: () => void;

  constructor(
    pdp: Pick<Decider, "decide">,
    subscription: Subscription,
    private readonly options: GuardOptions,
    private readonly onChange: () => void,
  ) {
    const onEnd = (): void => {
      if (options.signal?.aborted) this.end();
      else this.#deny({ decision: { decision: "INDETERMINATE" }, subscription }, "failure", "the decisions have ended");
    };
    this.#unsubscribe = follow(pdp, subscription, options, (ruling) => this.#receive(ruling), onEnd);
  }

  end(denial?: AccessDeniedError): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.denial = denial;
    this.#unsubscribe();
    this.#revoke();
  }

  #deny(ruling: Ruling, cause?: DenialCause, why?: string): void {
    if (this.hasEnded) return;
    this.#report(denialOf(ruling, cause, why));
    this.end(new AccessDeniedError(ruling.decision, why));
  }

  #report(denial: Denial): void {
    const { onDeny } = this.options;
    // After this turn, so that the hook finds the grant gone.
    if (onDeny) this.told = Promise.resolve().then(() => callOnDeny(() => onDeny(denial), this.options));
  }

  #revoke(): void {
    this.grant = undefined;
    this.#revocation?.abort();
    this.onChange();
  }

  #receive(ruling: Ruling): void {
    const verdict = ruling.decision.decision;
    const pauses = verdict === "SUSPEND" || (verdict === "INDETERMINATE" && this.options.indeterminate === "pause");
    if (verdict !== "PERMIT" && !pauses) this.#deny(ruling);
    else if (this.#waiting >= MAX_WAITING) this.#deny(ruling, "obligation", "the handlers fell behind");
    else this.#revoke();
    if (pauses && !this.hasEnded) this.#report({ ...denialOf(ruling), isPause: true });
    this.#revocation = new AbortController();
    const { signal } = this.#revocation;
    this.#waiting++;
    this.#handling = this.#handling
      .then(() => this.#handle(ruling, verdict === "PERMIT", signal))
      .catch(() => this.#deny(ruling, "failure", "the decision is malformed"))
      .finally(() => this.#waiting--);
  }

  async #handle(ruling: Ruling, isPermit: boolean, signal: AbortSignal): Promise<void> {
    const { decision, subscription } = ruling;
    const isOver = (): boolean => this.hasEnded || signal.aborted;
    // A PERMIT that was overtaken while it waited grants nothing, and so obliges to nothing.
    if (isPermit && isOver()) return;
    const unmet = await fulfil({ decision, subscription }, this.options);
    if (unmet !== undefined) this.#deny(ruling, "obligation", unmet);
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
