import { Broker, CLOSED } from "../broker/broker.ts";
import type { Cancel, Clock } from "../clock.ts";
import type { Environment } from "../compiler/environment.ts";
import { Frame } from "../compiler/frame.ts";
import type { AttributeCall } from "../library/call.ts";
import type { Logger } from "../logger.ts";
import type { AttributeRead, Trace } from "../policy/trace.ts";
import { type Decision, indeterminate, toDecision, type Vote, type Voter } from "../policy/vote.ts";
import { assertSubscription, type Snapshot, type Subscription, takeSnapshot } from "../subscription.ts";
import { ErrorValue, messageOf } from "../values/value.ts";
import type { DecideOptions, Decider, IdentifiedDecision, MultiSubscription } from "./decider.ts";
import { type Court, DecisionWatcher, type VoteListener } from "./decision-watcher.ts";
import { type Explanation, toExplanation } from "./explanation.ts";
import { createStream, type DecisionStream, type Produce } from "./stream.ts";

export interface EngineSettings {
  readonly clock: Clock;
  readonly logger: Logger;
  /** A source is kept this long after its last reader, and at most twice as long. */
  readonly lingerMs: number;
  /** How long a PERMIT stands while its new evaluation waits for an attribute. */
  readonly permitGraceMs: number;
  /** A loop over a stream that has this many decisions waiting skips to the newest. */
  readonly maxBacklog: number;
}

/** Both are called in the middle of a round, and must neither throw nor call the engine. */
export interface EvaluationListener {
  /** Also one that changes nothing. There is no explanation while an attribute has no value yet. */
  onEvaluation(explanation: Explanation | undefined, reads: readonly AttributeRead[]): void;
  /** What `decideExplained` would give. */
  onDecision(explanation: Explanation): void;
}

const CLOSED_VOTE = indeterminate(CLOSED);
const ABORTED_VOTE = indeterminate(new ErrorValue("the request was aborted"));

type Present<T> = (vote: Vote, trace: Trace | undefined) => T;

/** Answers subscriptions with a set of compiled documents, which can be replaced while streams stay open. */
export class Engine implements Decider, Court {
  readonly broker: Broker;
  readonly clock: Clock;
  readonly permitGraceMs: number;
  readonly watchers = new Set<DecisionWatcher>();
  readonly #finalFaults = new WeakSet<Decision>();
  #root: Voter;
  #closing: Promise<void> | undefined;
  #isClosed = false;

  constructor(
    root: Voter,
    private readonly settings: EngineSettings,
  ) {
    this.#root = root;
    ({ clock: this.clock, permitGraceMs: this.permitGraceMs } = settings);
    this.broker = new Broker(settings.clock, settings.logger, settings.lingerMs);
  }

  /** Puts other documents in force, and evaluates every open stream again. */
  replace(root: Voter, environment?: Environment, calls?: readonly AttributeCall[]): void {
    const { dispatcher } = this.broker;
    dispatcher.batch(() => {
      this.#root = root;
      this.broker.residents.update(environment, calls);
      for (const watcher of this.watchers) dispatcher.schedule(watcher);
    });
  }

  vote(frame: Frame): Vote {
    if (this.#isClosed) return CLOSED_VOTE;
    try {
      return this.#root.vote(frame);
    } catch (cause) {
      // A getter of the subscription threw, or the engine has a fault.
      const error = new ErrorValue(`the evaluation failed: ${messageOf(cause)}`);
      this.settings.logger.error(error.message);
      return indeterminate(error);
    }
  }

  decideOnceSync(subscription: Subscription): Decision {
    const ready = this.#decideIfReady(subscription);
    if (ready?.decision === "INDETERMINATE") this.#finalFaults.add(ready);
    return ready ?? { decision: "INDETERMINATE" };
  }

  /** Whether this is an INDETERMINATE from `decideOnceSync` that waits for no attribute. */
  isFinalFault(decision: Decision): boolean {
    return this.#finalFaults.has(decision);
  }

  async decideOnce(subscription: Subscription, options?: DecideOptions): Promise<Decision> {
    return this.#decideIfReady(subscription) ?? this.#first(takeSnapshot(subscription), toDecision, options);
  }

  async explain(subscription: Subscription, options?: DecideOptions): Promise<Explanation> {
    return this.#first(takeSnapshot(subscription), toExplanation, options);
  }

  async decideAllOnce<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): Promise<Record<Id, Decision>> {
    // Through the stream, so that no early PERMIT grows stale while another subscription waits.
    for await (const decisions of this.decideAll(subscriptions, options)) return decisions;
    return byId(entriesOf(subscriptions).map(([id]) => [id, toDecision(ABORTED_VOTE)]));
  }

  decide(subscription: Subscription, options?: DecideOptions): DecisionStream<Decision> {
    return this.#stream(this.#follow(takeSnapshot(subscription), toDecision), options);
  }

  decideExplained(subscription: Subscription, options?: DecideOptions): DecisionStream<Explanation> {
    return this.#stream(this.#follow(takeSnapshot(subscription), toExplanation), options);
  }

  /** Follows a subscription through every evaluation, for tools that show the work. */
  observe(subscription: Subscription, listener: EvaluationListener): Cancel {
    const watcher = new DecisionWatcher(this, takeSnapshot(subscription), {
      wantsTrace: true,
      onEvaluation: (vote, trace) => listener.onEvaluation(vote && toExplanation(vote, trace), trace?.reads ?? []),
      onVote: (vote, trace) => listener.onDecision(toExplanation(vote, trace)),
      onEnd: () => undefined,
    });
    return this.#start([watcher]);
  }

  decideEach<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): DecisionStream<IdentifiedDecision<Id>> {
    const snapshots = snapshotsOf(subscriptions);
    const produce: Produce<IdentifiedDecision<Id>> = (sink) => {
      const onVote = (subscriptionId: Id, vote: Vote): void =>
        sink.push({ subscriptionId, decision: toDecision(vote) });
      return this.#watchAll(snapshots, onVote, () => sink.end(), options);
    };
    // Room for the first decision and one change of every subscription, besides the backlog.
    const maxBacklog = this.settings.maxBacklog + 2 * snapshots.length;
    const { logger } = this.settings;
    return createStream(produce, {
      signal: options?.signal,
      maxBacklog,
      logger,
      ownerOf: (each) => each.subscriptionId,
    });
  }

  decideAll<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): DecisionStream<Record<Id, Decision>> {
    const snapshots = snapshotsOf(subscriptions);
    return this.#stream((sink) => {
      const votes = new Map<Id, Vote>();
      const publish = (): void => sink.push(byId(snapshots.map(([id]) => [id, toDecision(votes.get(id)!)])));
      const onVote = (id: Id, vote: Vote): void => {
        votes.set(id, vote);
        // After the round, so that decisions that turn on one fact turn together.
        if (votes.size === snapshots.length) this.broker.dispatcher.afterRound(publish);
      };
      if (snapshots.length === 0) publish();
      return this.#watchAll(snapshots, onVote, () => sink.end(), options);
    }, options);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    const released = this.broker.close();
    this.#shutDown([...this.watchers]);
    await released;
  }

  #shutDown(watchers: readonly DecisionWatcher[]): void {
    const { dispatcher } = this.broker;
    dispatcher.batch(() => {
      for (const watcher of watchers) watcher.shutDown(CLOSED_VOTE);
      dispatcher.afterRound(() => watchers.forEach((watcher) => watcher.announceEnd()));
    });
  }

  /** Undefined if an attribute has no value yet. Nothing is copied, and no source is held. */
  #decideIfReady(subscription: Subscription): Decision | undefined {
    assertSubscription(subscription);
    const { dispatcher } = this.broker;
    this.broker.beforeQuestion();
    const frame = new Frame(subscription, false, this.broker, undefined);
    dispatcher.hold();
    const vote = this.vote(frame);
    dispatcher.release();
    return frame.waits === 0 ? toDecision(vote) : undefined;
  }

  async #first<T>(snapshot: Snapshot, present: Present<T>, options: DecideOptions | undefined): Promise<T> {
    for await (const first of this.#stream(this.#follow(snapshot, present), options)) return first;
    return present(ABORTED_VOTE, undefined);
  }

  #stream<T>(produce: Produce<T>, options: DecideOptions | undefined): DecisionStream<T> {
    const { maxBacklog, logger } = this.settings;
    return createStream(produce, { signal: options?.signal, maxBacklog, logger });
  }

  #follow<T>(snapshot: Snapshot, present: Present<T>): Produce<T> {
    return (sink) => {
      const onVote: VoteListener["onVote"] = (vote, trace) => sink.push(present(vote, trace));
      const wantsTrace = present === toExplanation;
      return this.#start([new DecisionWatcher(this, snapshot, { wantsTrace, onVote, onEnd: () => sink.end() })]);
    };
  }

  #watchAll<Id>(
    snapshots: readonly [Id, Snapshot][],
    onVote: (id: Id, vote: Vote) => void,
    onEnd: () => void,
    options: DecideOptions | undefined,
  ): Cancel {
    // With nothing to watch, nothing will ever change.
    if (snapshots.length === 0) onEnd();
    const watch = ([id, snapshot]: [Id, Snapshot]): DecisionWatcher =>
      new DecisionWatcher(this, snapshot, { wantsTrace: false, onVote: (vote) => onVote(id, vote), onEnd });
    const watchers = snapshots.map(watch);
    const pace = options?.pace;
    if (!pace || this.#isClosed) return this.#start(watchers);
    let isStopped = false;
    for (const watcher of watchers) {
      pace(() => {
        if (!isStopped) this.#start([watcher]);
      });
    }
    return () => {
      isStopped = true;
      for (const watcher of watchers) pace(() => watcher.close());
    };
  }

  #start(watchers: readonly DecisionWatcher[]): Cancel {
    this.broker.beforeQuestion();
    if (this.#isClosed) this.#shutDown(watchers);
    else this.broker.dispatcher.batch(() => watchers.forEach((watcher) => watcher.refresh()));
    return () => watchers.forEach((watcher) => watcher.close());
  }
}

function entriesOf<Id extends string>(subscriptions: MultiSubscription<Id>): [Id, Subscription][] {
  if (Object.prototype.toString.call(subscriptions) !== "[object Object]") {
    throw new TypeError("a multi-subscription is an object of subscriptions by id");
  }
  return Object.entries(subscriptions) as [Id, Subscription][];
}

function snapshotsOf<Id extends string>(subscriptions: MultiSubscription<Id>): [Id, Snapshot][] {
  return entriesOf(subscriptions).map(([id, subscription]) => [id, takeSnapshot(subscription)]);
}

function byId<Id extends string>(decisions: readonly [Id, Decision][]): Record<Id, Decision> {
  return Object.fromEntries(decisions) as Record<Id, Decision>;
}
