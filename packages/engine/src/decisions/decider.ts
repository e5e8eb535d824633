import type { Decision } from "../policy/vote.ts";
import type { Subscription } from "../subscription.ts";
import type { DecisionStream } from "./stream.ts";

export interface DecideOptions {
  /** Ends a stream. A one-shot decision that still waits becomes INDETERMINATE. */
  readonly signal?: AbortSignal | undefined;
  /** @internal Runs the steps that open and close a multi-subscription: in order, but perhaps later. */
  readonly pace?: ((step: () => void) => void) | undefined;
}

/** Subscriptions by ids of the caller's choice. */
export type MultiSubscription<Id extends string = string> = Readonly<Record<Id, Subscription>>;

export interface IdentifiedDecision<Id extends string = string> {
  subscriptionId: Id;
  decision: Decision;
}

/** The asynchronous interface of a policy decision point. A fault of a policy or source is INDETERMINATE, never thrown. */
export interface Decider {
  /** One decision. It waits for the attributes that it needs. */
  decideOnce(subscription: Subscription, options?: DecideOptions): Promise<Decision>;
  /** The decision, and every change of it. */
  decide(subscription: Subscription, options?: DecideOptions): DecisionStream<Decision>;
  /** Each subscription's decisions as they come, with its id. */
  decideEach<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): DecisionStream<IdentifiedDecision<Id>>;
  /** All decisions together: once each is known, and again whenever one changes. */
  decideAll<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): DecisionStream<Record<Id, Decision>>;
  decideAllOnce<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): Promise<Record<Id, Decision>>;
  /** Withdraws each standing PERMIT, ends all streams and releases all sources. */
  close(): Promise<void>;
}
