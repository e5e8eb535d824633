import type { Decision } from "@geosapl/engine";
import { isPending, type Pending, type Recorded } from "./log/recorder.ts";

export type Changes = readonly (readonly [subscriptionId: string, decision: Decision])[];

/** PERMITs that came together, and so leave together. `decision` is set once the entry is written. */
type Batch = Map<string, { readonly pending: Pending; decision?: Decision }>;

/**
 * Takes the decisions of one stream through the decision log, and keeps PERMITs in order while they wait for it. A
 * decision that need not wait goes at once, and the earlier PERMITs of its subscription are then never sent.
 */
export class Outbox {
  readonly #queue = new Set<Batch>();
  /** While it is paused: the newest decision of each subscription, which has not been logged. */
  #heldBack: Map<string, Decision> | undefined;
  /** The PERMITs that stand, and that the client has not got. */
  readonly #unsent = new Map<string, Decision>();

  /** `send` must not throw. */
  constructor(
    private readonly record: (subscriptionId: string, decision: Decision) => Recorded,
    private readonly send: (changes: Changes) => void,
    private readonly hasLeft: () => boolean,
  ) {}

  post(changes: Changes): void {
    if (this.#heldBack) {
      for (const [id, decision] of changes) this.#heldBack.set(id, decision);
      return;
    }
    const ready: [string, Decision][] = [];
    let batch: Batch | undefined;
    for (const [id, decision] of changes) {
      const recorded = this.record(id, decision);
      if (decision.decision === "PERMIT" && recorded !== decision) this.#unsent.set(id, decision);
      else this.#unsent.delete(id);
      if (isPending(recorded)) this.#await((batch ??= new Map() as Batch), id, recorded);
      else ready.push([id, recorded]);
    }
    if (ready.length > 0 || !batch) this.#overtake(ready);
    if (batch) this.#queue.add(batch);
  }

  /** For a reader that lags. What it skips is neither logged nor sent. */
  pause(): void {
    this.#heldBack ??= new Map();
  }

  resume(): void {
    const changes = [...(this.#heldBack ?? [])];
    this.#heldBack = undefined;
    this.#drop(changes);
    if (changes.length > 0) this.post(changes);
    this.#flush();
  }

  /** Posts again the PERMITs that the log did not take. */
  retry(): void {
    const isQueued = (id: string): boolean => [...this.#queue].some((batch) => batch.has(id));
    const changes = [...this.#unsent].filter(([id]) => !isQueued(id) && !this.#heldBack?.has(id));
    if (changes.length > 0) this.post(changes);
  }

  /** Sends no PERMIT that still waits. */
  clear(): void {
    for (const batch of this.#queue) {
      for (const { pending } of batch.values()) pending.retract();
      batch.clear();
    }
    this.#queue.clear();
    this.#unsent.clear();
  }

  #await(batch: Batch, id: string, pending: Pending): void {
    batch.set(id, { pending });
    void pending.outcome.then((decision) => {
      if (!batch.has(id)) return;
      if (decision.decision === "PERMIT") {
        batch.set(id, { pending, decision });
        this.#flush();
      } else {
        // A failed write withdraws the PERMIT before it, and so waits for no other write.
        this.#overtake([[id, decision]], batch);
      }
    });
  }

  /** Sends `changes` in place of what their subscriptions have in the queue, up to the batch `last`. */
  #overtake(changes: Changes, last?: Batch): void {
    this.#drop(changes, last);
    this.send(changes);
    this.#flush();
  }

  #drop(changes: Changes, last?: Batch): void {
    for (const batch of this.#queue) {
      for (const [id] of changes) {
        batch.get(id)?.pending.retract();
        batch.delete(id);
      }
      if (batch === last) break;
    }
  }

  #flush(): void {
    for (const batch of this.#queue) {
      if (this.#heldBack || this.hasLeft()) return;
      const changes: [string, Decision][] = [];
      for (const [id, { decision }] of batch) {
        if (decision === undefined) return;
        changes.push([id, decision]);
      }
      this.#queue.delete(batch);
      for (const [id, decision] of changes) if (this.#unsent.get(id) === decision) this.#unsent.delete(id);
      if (changes.length > 0) this.send(changes);
    }
  }
}
