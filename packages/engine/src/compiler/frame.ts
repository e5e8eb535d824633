import type { AttributeReader } from "../broker/site.ts";
import type { Moment } from "../library/function.ts";
import { LIMITS } from "../limits.ts";
import type { Trace } from "../policy/trace.ts";
import type { Subscription } from "../subscription.ts";
import type { Extent } from "../values/extent.ts";
import { type Data, ErrorValue, type Value } from "../values/value.ts";

export const TOO_MANY_STEPS = new ErrorValue(`the evaluation visited more than ${LIMITS.loopSteps} items`);

const CHARACTERS_PER_STEP = 32;

let framesMade = 0;

/** The state of one evaluation. */
export class Frame implements Moment {
  readonly id = ++framesMade;
  /** How often an attribute had no value yet. Above 0, the result is not to be used. */
  waits = 0;
  /** `@` and `#` */
  item: Data = undefined;
  position: Data = undefined;
  stepsLeft: number = LIMITS.loopSteps;
  matchMsLeft: number = LIMITS.matchMs;
  functionMsLeft: number = LIMITS.functionMs;
  extents: WeakMap<object, Extent> | undefined = undefined;
  /** Parts of a caller's subscription that a loop has read, so that it checks each only once. */
  admitted: WeakMap<object, Value> | undefined = undefined;
  /** When the result may change with no attribute changing. */
  expiresAt: number | undefined = undefined;
  /** Whether the results of pure calls are kept for the next evaluation. */
  readonly recalls: boolean;
  #now: number | undefined = undefined;

  constructor(
    readonly subscription: Partial<Subscription>,
    /** The subscription is the engine's own copy, and plain JSON throughout. */
    readonly ownsSubscription: boolean,
    readonly attributes: AttributeReader,
    readonly trace: Trace | undefined,
  ) {
    this.recalls = ownsSubscription && attributes.recall !== undefined;
  }

  now(): number {
    const { clock } = this.attributes;
    if (!clock) throw new Error("a function that reads the clock must be declared volatile");
    return (this.#now ??= clock.now());
  }

  changesAt(epochMs: number): void {
    if (epochMs > this.now()) this.expiresAt = Math.min(this.expiresAt ?? Infinity, epochMs);
  }

  get isSpent(): boolean {
    return this.stepsLeft < 0;
  }

  /** Counts the items that a loop is about to visit; false if there are too many. */
  spend(steps: number): boolean {
    return (this.stepsLeft -= steps) >= 0;
  }

  /** Counts the characters that an operator is about to copy or search. */
  spendOnText(length: number): boolean {
    return this.spend(Math.floor(length / CHARACTERS_PER_STEP));
  }
}
