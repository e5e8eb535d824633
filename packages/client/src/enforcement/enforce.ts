import type { Decider, Decision, Subscription } from "@geosapl/engine";
import { asError, checkOptions, fulfil, messageOf } from "./constraints.ts";
import { callOnDeny, type Denial, denialOf, type DenialOptions, type Ruling } from "./denial.ts";
import { askOnce } from "./rulings.ts";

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

export interface EnforceOptions extends DenialOptions {
  readonly signal?: AbortSignal | undefined;
}

/** Resolves only on a PERMIT whose obligations are met. Any other decision is an `AccessDeniedError`. */
export async function enforce(
  pdp: Pick<Decider, "decideOnce">,
  subscription: Subscription,
  options: EnforceOptions = {},
): Promise<Permit> {
  checkOptions(options);
  const outcome = await askOnce(pdp, subscription, options)
    .then((ruling) => honour(ruling, options))
    .catch((cause: unknown) => failureOf(subscription, cause));
  if (!("cause" in outcome)) return outcome;
  const { decision, reason } = outcome;
  // The PDP's own reason is for the hook alone: an error's message often reaches a client.
  const error = outcome.error ?? new AccessDeniedError(decision, decision.decision === "PERMIT" ? reason : undefined);
  const { onDeny } = options;
  if (onDeny) await callOnDeny(() => onDeny(outcome), options);
  throw error;
}

export async function honour(ruling: Ruling, options: EnforceOptions): Promise<Permit | Denial> {
  const { decision, subscription } = ruling;
  const verdict = decision.decision;
  const unmet = await fulfil({ decision, subscription }, options);
  const aborted = options.signal?.aborted ? denialOf(ruling, "aborted", "the call was aborted") : undefined;
  // A PDP answers an aborted call with INDETERMINATE.
  if (verdict === "INDETERMINATE" && aborted) return aborted;
  if (verdict !== "PERMIT") return denialOf(ruling);
  if (unmet !== undefined) return denialOf(ruling, "obligation", unmet);
  if (aborted) return aborted;
  const isTransformed = decision.resource !== undefined;
  return { decision, isTransformed, resource: isTransformed ? decision.resource : subscription.resource };
}

/** For a PDP that threw, or gave something that is no decision. */
export function failureOf(subscription: Subscription, cause: unknown): Denial {
  const ruling: Ruling = { decision: { decision: "INDETERMINATE" }, subscription };
  return { ...denialOf(ruling, "failure", `the PDP failed: ${messageOf(cause)}`), error: asError(cause) };
}
