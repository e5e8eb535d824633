import type { Decider, Decision, Subscription } from "@geosapl/engine";
import { checkOptions, type EnforcementOptions, fulfil } from "./constraints.ts";

export class AccessDeniedError extends Error {
  override readonly name = "AccessDeniedError";
  /** What the PDP said. It is a PERMIT if that could not be honoured. */
  readonly decision: Decision;

  constructor(decision: Decision, reason = `the decision is ${decision.decision}`) {
    super(`access denied: ${reason}`);
    this.decision = decision;
  }
}

/** A PERMIT whose obligations are met. */
export interface Permit {
  readonly decision: Decision;
  /** The resource to use: the policy's if it transformed it, or else the subscription's. */
  readonly resource: unknown;
  readonly isTransformed: boolean;
}

export interface EnforceOptions extends EnforcementOptions {
  readonly signal?: AbortSignal | undefined;
}

/** Resolves only on a PERMIT whose obligations are met. Any other decision is an `AccessDeniedError`. */
export async function enforce(
  pdp: Pick<Decider, "decideOnce">,
  subscription: Subscription,
  options: EnforceOptions = {},
): Promise<Permit> {
  checkOptions(options);
  const decision = await pdp.decideOnce(subscription, { signal: options.signal });
  return honour(decision, subscription, options);
}

export async function honour(decision: Decision, subscription: Subscription, options: EnforceOptions): Promise<Permit> {
  const isPermit = decision.decision === "PERMIT";
  const unmet = await fulfil({ decision, subscription }, options);
  if (!isPermit) throw new AccessDeniedError(decision);
  if (unmet !== undefined) throw new AccessDeniedError(decision, unmet);
  if (options.signal?.aborted) throw new AccessDeniedError(decision, "the call was aborted");
  const isTransformed = decision.resource !== undefined;
  return { decision, isTransformed, resource: isTransformed ? decision.resource : subscription.resource };
}
