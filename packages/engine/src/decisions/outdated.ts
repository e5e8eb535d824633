import type { Decision } from "../policy/vote.ts";
import { equals } from "../values/equality.ts";
import type { Json } from "../values/value.ts";

/** The decisions in a value of any kind of stream, by subscription. */
function decisionsIn(value: unknown): [string, Decision][] {
  const { subscriptionId, decision } = value as { subscriptionId?: unknown; decision?: unknown };
  if (typeof subscriptionId === "string") return [[subscriptionId, decision as Decision]];
  return typeof decision === "string" ? [["", value as Decision]] : Object.entries(value as Record<string, Decision>);
}

/** A backlog without the PERMITs that a later decision has withdrawn or changed. Every refusal stays. */
export function withoutOutdatedPermits<T>(backlog: readonly T[]): T[] {
  const next = new Map<string, Decision>();
  const changed = new Set<string>();
  const kept: T[] = [];
  for (const value of backlog.toReversed()) {
    const decisions = decisionsIn(value);
    let isOutdated = false;
    let hasNews = false;
    for (const [id, decision] of decisions) {
      const differs = next.has(id) && !equals(next.get(id) as unknown as Json, decision as unknown as Json);
      if (differs) changed.add(id);
      if (decision.decision === "PERMIT" && changed.has(id)) {
        isOutdated = true;
      } else {
        hasNews ||= differs;
        next.set(id, decision);
      }
    }
    if (!isOutdated) kept.push(value);
    // A value of `decideAll` with another subscription's refusal stays, with the next decision in the PERMIT's place.
    else if (hasNews) kept.push(Object.fromEntries(decisions.map(([id]) => [id, structuredClone(next.get(id))])) as T);
  }
  return kept.reverse();
}
