import type { Decision, Explanation, Subscription } from "@geosapl/engine";
import { type EnforcementOptions, inTime, messageOf, warn } from "./constraints.ts";

export type DenialCause = "decision" | "obligation" | "transform" | "aborted" | "failure";

/** One refusal of a guard. It may show policies and positions, so choose what to pass on to a user. */
export interface Denial {
  readonly cause: DenialCause;
  /** One sentence. For the cause "decision" it is the explanation's, if there is one. */
  readonly reason: string;
  /** What the PDP said: a PERMIT if that could not be honoured, and INDETERMINATE if it said nothing. */
  readonly decision: Decision;
  readonly subscription: Subscription;
  /** From the very evaluation that gave `decision`. Only an embedded PDP has one. */
  readonly explanation?: Explanation | undefined;
  /** What the PDP threw. */
  readonly error?: Error | undefined;
  /** A stream or socket goes on at the next PERMIT. */
  readonly isPause: boolean;
}

export interface DenialOptions extends EnforcementOptions {
  /** Is told of each refusal, and cannot undo it. The guard waits for it, for at most `handlerTimeoutMs`. */
  readonly onDeny?: ((denial: Denial) => unknown) | undefined;
  /** False spares an embedded PDP the work of explaining each decision for `onDeny`. */
  readonly explain?: boolean | undefined;
}

/** A decision as a guard received it. */
export type Ruling = Pick<Denial, "decision" | "subscription" | "explanation">;

export function denialOf(ruling: Ruling, cause: DenialCause = "decision", why?: string): Denial {
  const reason = why ?? ruling.explanation?.reason ?? `the decision is ${ruling.decision.decision}`;
  return { ...ruling, cause, reason, isPause: false };
}

/** Gives what the hook gives, or undefined if it fails. Never rejects. */
export async function callOnDeny(call: () => unknown, options: EnforcementOptions): Promise<unknown> {
  try {
    return await inTime(call, "it", options);
  } catch (cause) {
    warn(options, `onDeny failed: ${messageOf(cause)}`);
    return undefined;
  }
}
