import type { Effect } from "@geosapl/language";
import type { Frame } from "../compiler/frame.ts";
import type { Requirement } from "../compiler/requirement.ts";
import { copyValue } from "../values/admit.ts";
import { equals } from "../values/equality.ts";
import { type Data, type ErrorValue, isError, type Json } from "../values/value.ts";

export type Verdict = Effect | "NOT_APPLICABLE" | "INDETERMINATE";

/** The PDP's answer, as plain JSON. Only PERMIT grants access, and only if its obligations are met. */
export interface Decision {
  decision: Verdict;
  obligations?: Json[];
  advice?: Json[];
  /** What to use in place of the resource. */
  resource?: Json;
}

/** A set of effects, as bits. */
export const EFFECT_BIT: Record<Effect | "ABSTAIN", number> = { ABSTAIN: 0, PERMIT: 1, DENY: 2, SUSPEND: 4 };

export interface Vote {
  readonly decision: Verdict;
  /** Its effect; for INDETERMINATE, those that it might have had without the error. */
  readonly effects: number;
  readonly obligations: readonly Json[];
  readonly advice: readonly Json[];
  readonly resource: Data;
  /** Why it is INDETERMINATE, or why it abstained from being so. */
  readonly error: ErrorValue | undefined;
}

/** A compiled policy or set, or all documents together. */
export interface Voter {
  /** The effects that it can have. */
  readonly effects: number;
  readonly vote: (frame: Frame) => Vote;
  /** It abstains if one of these is not met. */
  readonly requires?: readonly Requirement[];
}

const NONE: readonly Json[] = [];

function bare(decision: Verdict, effects: number, error?: ErrorValue): Vote {
  return { decision, effects, obligations: NONE, advice: NONE, resource: undefined, error };
}

/** Votes without constraints. */
export const VOTE: Record<Effect | "ABSTAIN", Vote> = {
  PERMIT: bare("PERMIT", EFFECT_BIT.PERMIT),
  DENY: bare("DENY", EFFECT_BIT.DENY),
  SUSPEND: bare("SUSPEND", EFFECT_BIT.SUSPEND),
  ABSTAIN: bare("NOT_APPLICABLE", EFFECT_BIT.ABSTAIN),
};

export function indeterminate(error: ErrorValue, effects = 0): Vote {
  return bare("INDETERMINATE", effects, error);
}

export function sameDecision(first: Vote, second: Vote): boolean {
  return (
    first === second ||
    (first.decision === second.decision &&
      equals(first.obligations, second.obligations) &&
      equals(first.advice, second.advice) &&
      equals(first.resource, second.resource))
  );
}

/** A decision that shares nothing with the engine or the subscription, so that its receiver may keep or change it. */
export function toDecision({ decision, obligations, advice, resource }: Vote): Decision {
  if (obligations.length === 0 && advice.length === 0 && resource === undefined) return { decision };
  const copy = copyValue({
    decision,
    obligations: obligations.length > 0 ? obligations : undefined,
    advice: advice.length > 0 ? advice : undefined,
    resource,
  });
  return isError(copy) ? { decision: "INDETERMINATE" } : (copy as unknown as Decision);
}
