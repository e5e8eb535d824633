import { getHeapSpaceStatistics, getHeapStatistics } from "node:v8";
import type { Cancel } from "@geosapl/engine";
import type { Limits } from "./options.ts";
import { Refusal, RETRY_SOON } from "./respond.ts";

const MIB = 1024 * 1024;
const OLD_SPACE_BYTES = oldSpaceLimit(getHeapStatistics().heap_size_limit, [
  process.env.NODE_OPTIONS ?? "",
  ...process.execArgv,
]);
/** A subscription with a device of its own, and some to spare. */
const SUBSCRIPTION_BYTES = 12_000;
/** Garbage alone does not fill the heap this far: V8 collects halfway between what is live and the limit. */
const FULL_SHARE = 0.85;

/** Smaller bodies and answers are part of what any connection costs. */
export const SMALL_BYTES = 16 * 1024;

/** The bytes of heap that each sign stands for, in a parsed body and the PDP's copy of it. */
const WEIGHTS = new Uint8Array(128);
for (const [sign, bytes] of Object.entries({ "{": 128, "[": 128, ":": 128, ",": 48 }))
  WEIGHTS[sign.charCodeAt(0)] = bytes;
const [QUOTE, BACKSLASH] = Buffer.from('"\\');

/** Estimates the heap that a JSON text takes once it is parsed. For `[{},{}]` that is 60 times its length. */
export function weigh(text: string): number {
  let bytes = 2 * text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    bytes += WEIGHTS[code] ?? 0;
    if (code !== QUOTE) continue;
    while (++index < text.length && text.charCodeAt(index) !== QUOTE) {
      if (text.charCodeAt(index) === BACKSLASH) index++;
    }
  }
  return bytes;
}

/** Refuses requests before they fill the memory. */
export class Memory {
  /** The estimated heap of the open requests. */
  reservedBytes = 0;
  subscriptions = 0;
  /** Large bodies that arrive, and large answers that have not been read. These are outside the heap. */
  transitBytes = 0;
  readonly maxHeapBytes: number;
  readonly #maxTransitBytes: number;

  /** `unopened` counts subscriptions that were let in, and do not show in the heap yet. */
  constructor(
    limits: Limits,
    private readonly unopened: () => number,
  ) {
    this.maxHeapBytes = limits.maxHeapBytes ?? Math.floor(OLD_SPACE_BYTES / 2);
    this.#maxTransitBytes = Math.max(limits.maxHeldBytes, 4 * limits.maxBodyBytes);
  }

  /** The refusal, if there is no room for more bytes of a body. */
  refuseTransit(bytes: number): Refusal | undefined {
    if (this.transitBytes + bytes <= this.#maxTransitBytes) return undefined;
    return new Refusal(503, `over ${this.#maxTransitBytes} bytes are under way (limits.maxHeldBytes)`, RETRY_SOON);
  }

  /** Throws unless there is room for so many bytes of heap. */
  check(bytes: number): void {
    const limit = `over ${this.maxHeapBytes} bytes of heap (limits.maxHeapBytes)`;
    if (bytes > this.maxHeapBytes) throw new Refusal(413, `the request would take ${limit}`);
    if (this.reservedBytes + bytes > this.maxHeapBytes) {
      throw new Refusal(503, `open requests would take ${limit}`, RETRY_SOON);
    }
    // The estimate knows nothing of fences, of devices, or of policies that read many attributes.
    if (oldSpaceUsed() + bytes + 2 * this.unopened() * SUBSCRIPTION_BYTES > FULL_SHARE * OLD_SPACE_BYTES) {
      throw new Refusal(503, "the heap is nearly full (node --max-old-space-size)", RETRY_SOON);
    }
  }

  /** Takes room for subscriptions whose values weigh `weight`, or throws. Gives the function that frees it. */
  reserve(subscriptions: number, weight: number): Cancel {
    const bytes = weight + subscriptions * SUBSCRIPTION_BYTES;
    this.check(bytes);
    return this.#take(subscriptions, bytes);
  }

  /** For values that are in the heap already, and are to stay there. Throws if others have taken all room. */
  keep(weight: number): Cancel {
    this.check(0);
    return this.#take(0, weight);
  }

  #take(subscriptions: number, bytes: number): Cancel {
    this.reservedBytes += bytes;
    this.subscriptions += subscriptions;
    return () => {
      this.reservedBytes -= bytes;
      this.subscriptions -= subscriptions;
    };
  }
}

/** V8 counts its young generation into the limit, though nothing stays there: 48 MiB on Node 20, and 192 on Node 24. */
export function oldSpaceLimit(heapLimit: number, nodeOptions: readonly string[]): number {
  const stated = [...nodeOptions.join(" ").matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Math.max(Math.min(heapLimit - 48 * MIB, Number(stated) * MIB || Infinity), 16 * MIB);
}

function oldSpaceUsed(): number {
  const spaces = getHeapSpaceStatistics().filter(({ space_name: name }) => name !== "new_space");
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0);
}
