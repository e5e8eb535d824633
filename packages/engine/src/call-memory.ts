import type { Frame } from "./compiler/frame.ts";
import { LIMITS } from "./limits.ts";
import { hashOf, mixHashes } from "./values/equality.ts";
import { sizeOf } from "./values/extent.ts";
import { identical } from "./values/identical.ts";
import { type Data, isError, type Value } from "./values/value.ts";

/** A place in a document where a pure function is called. */
export interface PureCall {
  /** Calls of one definition share their results, wherever they stand. */
  readonly definition: object;
  /** A result that took less time is computed again sooner than kept. */
  readonly leastMs: number;
  /** For each argument: whether a subscription may have chosen its size. */
  readonly isForeign: readonly boolean[];
  compute(inputs: readonly Data[], frame: Frame): Value;
}

interface Entry {
  readonly definition: object;
  readonly hash: number;
  readonly inputs: readonly Data[];
  readonly result: Data;
  readonly size: number;
  holders: number;
}

/** The bookkeeping of an entry, and of each holder of it, in values. */
const ENTRY_SIZE = 8;
const HOLD_SIZE = 2;

/**
 * The results of pure calls, by their arguments. A result is kept for as long as the last run of some holder used it,
 * and all holders get the same object, so that a shape is prepared once for all of them.
 */
export class CallMemory {
  readonly #entries = new Map<object, Map<number, Entry[]>>();
  /** For each holder, its entries, and whether its present run has used them. Most streams are not in here. */
  readonly #held = new Map<unknown, Map<Entry, boolean>>();

  constructor(private room: number = LIMITS.rememberedValues) {}

  /** The inputs must never change. */
  resultOf(holder: unknown, call: PureCall, inputs: readonly Data[], frame: Frame): Value {
    const { definition } = call;
    const alike = this.#entries.get(definition)?.get(hashAll(inputs));
    const known = alike?.find((entry) => identical(entry.inputs, inputs));
    if (known) {
      this.#hold(holder, known);
      return known.result;
    }

    const start = performance.now();
    const result = call.compute(inputs, frame);
    // An error may be a lack of time, which says nothing of the arguments.
    if (isError(result) || performance.now() - start < call.leastMs) return result;
    const size = inputs.reduce<number>(
      (sum, input, index) => sum + (call.isForeign[index] ? sizeOf(input) : 0),
      ENTRY_SIZE + sizeOf(result),
    );
    // Nothing is evicted: streams take turns, so each would push out what the next one needs.
    if (size + HOLD_SIZE > this.room) return result;
    const entry = { definition, hash: hashAll(inputs), inputs, result, size, holders: 0 };
    this.#add(entry);
    this.#hold(holder, entry);
    return result;
  }

  /** Ends a run of this holder, and lets go of what it has not used. */
  sweep(holder: unknown): void {
    const held = this.#held.get(holder);
    if (!held) return;
    for (const [entry, wasUsed] of held) {
      if (wasUsed) {
        held.set(entry, false);
        continue;
      }
      held.delete(entry);
      this.room += HOLD_SIZE;
      if (--entry.holders === 0) this.#remove(entry);
    }
    if (held.size === 0) this.#held.delete(holder);
  }

  /** Lets go of all that this holder has. */
  release(holder: unknown): void {
    this.sweep(holder);
    this.sweep(holder);
  }

  holders(): Iterable<unknown> {
    return this.#held.keys();
  }

  #hold(holder: unknown, entry: Entry): void {
    let held = this.#held.get(holder);
    if (!held?.has(entry)) {
      if (this.room < HOLD_SIZE) return;
      this.room -= HOLD_SIZE;
      entry.holders++;
    }
    if (!held) this.#held.set(holder, (held = new Map<Entry, boolean>()));
    held.set(entry, true);
  }

  #add(entry: Entry): void {
    const byHash = this.#entries.get(entry.definition) ?? new Map<number, Entry[]>();
    this.#entries.set(entry.definition, byHash.set(entry.hash, [...(byHash.get(entry.hash) ?? []), entry]));
    this.room -= entry.size;
  }

  #remove(entry: Entry): void {
    const byHash = this.#entries.get(entry.definition)!;
    const others = byHash.get(entry.hash)!.filter((other) => other !== entry);
    if (others.length > 0) byHash.set(entry.hash, others);
    else byHash.delete(entry.hash);
    // So that a function with no entry costs no hash.
    if (byHash.size === 0) this.#entries.delete(entry.definition);
    this.room += entry.size;
  }
}

function hashAll(inputs: readonly Data[]): number {
  let hash = 0;
  for (const input of inputs) hash = mixHashes(hash, hashOf(input, true));
  return hash;
}
