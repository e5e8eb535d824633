import type { Decision } from "@geosapl/engine";
import type { Recorded } from "./recorder.ts";

export type Changes<T> = readonly (readonly [subscriptionId: string, decision: T])[];

/** PERMITs that came together, and so leave together. One is undefined while its entry is being written. */
type Batch = Map<string, Decision | undefined>;

/**
 * Keeps the PERMITs of one stream in order while they wait for the decision log. A decision that need not wait goes
 * at once, and the earlier PERMITs of its subscription are then never sent.
 */
export class Outbox {
  readonly #queue = new Set<Batch>();

  /** `send` must not throw. */
  constructor(private readonly send: (changes: Changes<Decision>) => void) {}

  post(changes: Changes<Recorded>): void {
    const ready: [string, Decision][] = [];
    let batch: Batch | undefined;
    for (const [id, change] of changes) {
      if (change instanceof Promise) this.#await((batch ??= new Map() as Batch), id, change);
      else ready.push([id, change]);
    }
    if (ready.length > 0 || !batch) this.#overtake(ready);
    if (batch) this.#queue.add(batch);
  }

  #await(batch: Batch, id: string, recording: Promise<Decision>): void {
    batch.set(id, undefined);
    void recording.then((decision) => {
      if (!batch.has(id)) return;
      if (decision.decision === "PERMIT") {
        batch.set(id, decision);
        this.#flush();
      } else {
        // A failed write withdraws the PERMIT before it, and so waits for no other write.
        this.#overtake([[id, decision]], batch);
      }
    });
  }

  /** Sends `changes` in place of what their subscriptions have in the queue, up to the batch `last`. */
  #overtake(changes: Changes<Decision>, last?: Batch): void {
    for (const batch of this.#queue) {
      for (const [id] of changes) batch.delete(id);
      if (batch === last) break;
    }
    this.send(changes);
    this.#flush();
  }

  #flush(): void {
    for (const batch of this.#queue) {
      const changes = [...batch];
      if (!changes.every((change): change is [string, Decision] => change[1] !== undefined)) return;
      this.#queue.delete(batch);
      if (changes.length > 0) this.send(changes);
    }
  }
}
