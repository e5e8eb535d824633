import type { Decision, Subscription, Verdict } from "@geosapl/engine";
import { isRecord } from "@geosapl/pdp/internal";

export interface DecisionLog {
  /**
   * Called before a decision is sent. If it throws, the client gets INDETERMINATE. If it returns a promise, a PERMIT
   * waits for that, and becomes INDETERMINATE if it rejects or is late. Other decisions do not wait. A PERMIT that
   * is not given after all is followed by an entry with `retracted`.
   */
  readonly write: (entry: DecisionLogEntry) => void;
  /** How long the promise of a write may take. The default is 2000. */
  readonly timeoutMs?: number | undefined;
  /** What to log of subscriptions and decisions, as paths such as `subject.id` or `decision.obligations.type`. */
  readonly fields?: readonly string[] | undefined;
}

export interface DecisionLogEntry {
  readonly client: string;
  readonly endpoint: string;
  /** The same for all decisions of one request. */
  readonly request: number;
  readonly subscriptionId?: string;
  /** Counts the decisions of a stream, from 1. */
  readonly sequence?: number;
  readonly decision: Verdict;
  /** The PERMIT that was logged with this `request`, `subscriptionId` and `sequence` was not given. */
  readonly retracted?: true;
  /** The values of the chosen fields, by path. */
  readonly fields?: Readonly<Record<string, unknown>>;
}

/**
 * Only what was asked for by name. No filter could find every position: one may be a pair of numbers, WKT, a
 * geohash or an address, in any part of a subscription, and a policy may copy it into an obligation.
 */
export function pickFields(
  paths: readonly string[],
  subscription: Subscription,
  decision: Decision,
): Record<string, unknown> {
  const { subject, action, resource, environment } = subscription;
  const root = { subject, action, resource, environment, decision };
  const picked = paths.map((path) => [path, path.split(".").reduce<unknown>(step, root)] as const);
  return Object.fromEntries(picked.filter(([, value]) => value !== undefined));
}

function step(value: unknown, key: string): unknown {
  if (Array.isArray(value)) return value.map((item) => step(item, key) ?? null);
  return isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}
