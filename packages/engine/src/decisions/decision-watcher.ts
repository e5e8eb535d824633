import type { Broker } from "../broker/broker.ts";
import { Watcher } from "../broker/watcher.ts";
import type { Cancel, Clock } from "../clock.ts";
import { Frame } from "../compiler/frame.ts";
import { Trace } from "../policy/trace.ts";
import { indeterminate, sameDecision, type Vote } from "../policy/vote.ts";
import type { Snapshot } from "../subscription.ts";
import { ErrorValue } from "../values/value.ts";

/** What a watcher needs of its engine. */
export interface Court {
  readonly broker: Broker;
  readonly clock: Clock;
  readonly permitGraceMs: number;
  readonly watchers: Set<DecisionWatcher>;
  vote(frame: Frame): Vote;
}

export interface VoteListener {
  readonly wantsTrace: boolean;
  onVote(vote: Vote, trace: Trace | undefined): void;
  /** Called before `onVote`, and also when nothing changes. There is no vote while an attribute has no value yet. */
  onEvaluation?(vote: Vote | undefined, trace: Trace | undefined): void;
  /** The PDP was closed. */
  onEnd(): void;
}

const UNCONFIRMED = indeterminate(
  new ErrorValue("what the PERMIT rested on has changed, and an attribute has no value yet"),
);

/** A timer does not notice that the system's clock was set, or that the machine slept. */
const LONGEST_SLEEP_MS = 60_000;

/** Follows one subscription, and reports each change of its decision. */
export class DecisionWatcher extends Watcher {
  #last: Vote | undefined;
  #cancelGrace: Cancel | undefined;
  #cancelExpiry: Cancel | undefined;

  constructor(
    private readonly court: Court,
    private readonly snapshot: Snapshot,
    private readonly listener: VoteListener,
  ) {
    super(court.broker);
    court.watchers.add(this);
  }

  protected evaluate(): void {
    const { subscription, isJson } = this.snapshot;
    const trace = this.listener.wantsTrace ? new Trace() : undefined;
    const frame = new Frame(subscription, isJson, this, trace);
    const vote = this.court.vote(frame);
    this.#expireAt(frame.expiresAt);
    this.listener.onEvaluation?.(frame.waits === 0 ? vote : undefined, trace);
    if (frame.waits === 0) {
      this.#report(vote, trace);
    } else if (this.#last?.decision === "PERMIT") {
      // A quick source answers without a flicker. A slow one must not keep the door open.
      this.#cancelGrace ??= this.court.clock.schedule(this.court.permitGraceMs, () => this.#report(UNCONFIRMED, trace));
    }
  }

  /** Ends because the PDP does. A PERMIT is withdrawn, and whoever still waits gets an answer. */
  shutDown(closed: Vote): void {
    this.close();
    if (this.#last === undefined || this.#last.decision === "PERMIT") this.#report(closed, undefined);
  }

  announceEnd(): void {
    this.listener.onEnd();
  }

  override close(): void {
    super.close();
    this.#endGrace();
    this.#expireAt(undefined);
    this.court.watchers.delete(this);
  }

  #report(vote: Vote, trace: Trace | undefined): void {
    this.#endGrace();
    if (this.#last && sameDecision(this.#last, vote)) return;
    this.#last = vote;
    this.listener.onVote(vote, trace);
  }

  #expireAt(time: number | undefined): void {
    this.#cancelExpiry?.();
    this.#cancelExpiry = undefined;
    if (time === undefined) return;
    const { dispatcher } = this.court.broker;
    const delayMs = Math.min(time - this.clock.now(), LONGEST_SLEEP_MS);
    this.#cancelExpiry = this.clock.schedule(delayMs, () => dispatcher.batch(() => dispatcher.schedule(this)));
  }

  #endGrace(): void {
    this.#cancelGrace?.();
    this.#cancelGrace = undefined;
  }
}
