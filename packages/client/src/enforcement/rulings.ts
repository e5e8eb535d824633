// For `onDeny` the PDP explains in place of deciding: asked again after a refusal, it might tell of another moment.
import type { Cancel, DecideOptions, Decider, DecisionStream, Explanation, Subscription } from "@geosapl/engine";
import type { DenialOptions, Ruling } from "./denial.ts";

/** What an embedded PDP has and a remote one lacks. */
interface Explainer {
  explain?(subscription: Subscription, options: DecideOptions): Promise<Explanation>;
  decideExplained?(subscription: Subscription, options: DecideOptions): DecisionStream<Explanation>;
}

type Options = DenialOptions & DecideOptions;

export async function askOnce(
  pdp: Pick<Decider, "decideOnce"> & Explainer,
  subscription: Subscription,
  options: Options,
): Promise<Ruling> {
  const { signal } = options;
  if (wantsExplanation(options) && pdp.explain)
    return rulingOf(await pdp.explain(subscription, { signal }), subscription);
  return { decision: await pdp.decideOnce(subscription, { signal }), subscription };
}

export function follow(
  pdp: Pick<Decider, "decide"> & Explainer,
  subscription: Subscription,
  options: Options,
  onRuling: (ruling: Ruling) => void,
  onEnd: () => void,
): Cancel {
  const { signal } = options;
  if (wantsExplanation(options) && pdp.decideExplained) {
    const explanations = pdp.decideExplained(subscription, { signal });
    return explanations.subscribe((explanation) => onRuling(rulingOf(explanation, subscription)), onEnd);
  }
  return pdp.decide(subscription, { signal }).subscribe((decision) => onRuling({ decision, subscription }), onEnd);
}

function wantsExplanation({ onDeny, explain = true }: DenialOptions): boolean {
  return onDeny !== undefined && explain;
}

/** The decision stands apart, since permits, handlers and errors get it, and they must not carry the explanation. */
function rulingOf(explanation: Explanation, subscription: Subscription): Ruling {
  const { obligations, advice, resource } = explanation;
  const decision = {
    decision: explanation.decision,
    ...(obligations && { obligations }),
    ...(advice && { advice }),
    ...(resource !== undefined && { resource }),
  };
  return { decision, subscription, explanation };
}
