import type { Decision } from "@geosapl/engine";

export type Decisions = readonly (readonly [id: string, decision: Decision])[];

/** Enough to read megabytes. A stream that never rests must still get its PERMITs. */
const MOST_TURNS = 100;

/** Keeps back the PERMITs in a backlog until it has been read, since a later event may withdraw them. */
export class HeldPermits {
  #held: Map<string, Decision> | undefined;
  #quietTurns = 0;
  #turn: NodeJS.Immediate | undefined;

  constructor(private readonly release: (permits: Decisions) => void) {}

  get isHolding(): boolean {
    return this.#held !== undefined;
  }

  /** Gives the decisions that need not wait. */
  take(decisions: Decisions): Decisions {
    if (!this.#held) this.#waitForQuiet(MOST_TURNS);
    const held = (this.#held ??= new Map());
    this.#quietTurns = 0;
    for (const [id, decision] of decisions) {
      if (decision.decision === "PERMIT") held.set(id, decision);
      else held.delete(id);
    }
    return decisions.filter(([id]) => !held.has(id));
  }

  clear(): void {
    clearImmediate(this.#turn);
    this.#held = undefined;
  }

  #waitForQuiet(turnsLeft: number): void {
    this.#turn = setImmediate(() => {
      // The turn in which an event came counts as the first.
      if (++this.#quietTurns < 3 && turnsLeft > 0) {
        this.#waitForQuiet(turnsLeft - 1);
        return;
      }
      const permits = [...this.#held!];
      this.#held = undefined;
      this.release(permits);
    });
  }
}
