import type { AttributeRead, Explanation } from "@geosapl/engine";
import { LIMITS } from "./limits.ts";
import type { StateNotice } from "./protocol.ts";

/** What became of a subscription: its latest evaluation, and the changes of its decision. */
export class Transcript {
  explanation: Explanation | undefined;
  reads: readonly AttributeRead[] = [];
  readonly timeline: StateNotice["timeline"] = [];

  constructor(private readonly now: () => number) {}

  onEvaluation(explanation: Explanation | undefined, reads: readonly AttributeRead[]): void {
    this.explanation = explanation;
    this.reads = reads;
  }

  onDecision({ decision, reason }: Explanation): void {
    // An edit or a moved position subscribes anew, which is no change in itself.
    if (decision === this.timeline.at(-1)?.decision) return;
    if (this.timeline.push({ time: this.now(), decision, reason }) > LIMITS.timeline) this.timeline.shift();
  }
}
