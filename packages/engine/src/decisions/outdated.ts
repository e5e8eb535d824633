import type { Decision } from "../policy/vote.ts";
import { equals } from "../values/equality.ts";
import type { Json } from "../values/value.ts";

/** The decisions in a value of any kind of stream, by subscription. */
function decisionsIn(value: unknown): [string, Decision][] {
  const { subscriptionId, decision } = value as { subscriptionId?: unknown; decision?: unknown };
  if (typeof subscriptionId === "string") return [[subscriptionId, decision as Decision]];
  return typeof decision === "string" ? [["", value as Decision]] : Object.entries(value as Record<string, Decision>);
}

/** A backlog without the values that hold a PERMIT which a later one has withdrawn or changed. */
export function withoutOutdatedPermits<T>(backlog: readonly T[]): T[] {
  const newest = new Map<string, Decision>();
  const changed = new Set<string>();
  const kept: T[] = [];
  for (const value of backlog.toReversed()) {
    let isOutdated = false;
    for (const [id, decision] of decisionsIn(value)) {
      const last = newest.get(id);
      if (!last) newest.set(id, decision);
      else if (!equals(last as unknown as Json, decision as unknown as Json)) changed.add(id);
      isOutdated ||= decision.decision === "PERMIT" && changed.has(id);
    }
    if (!isOutdated) kept.push(value);
  }
  return kept.reverse();
}
