/** Something that waits in a `TimerQueue`, which alone writes these members. */
export interface Timed {
  dueAt: number;
  /** Its place in the queue, or -1. */
  queueIndex: number;
  /** Tells apart those that are due at one time. */
  queueOrder: number;
}

/** A binary heap by due time. Items of one time come out in the order in which they were set. */
export class TimerQueue<T extends Timed> {
  readonly #heap: T[] = [];
  #sets = 0;

  get items(): readonly T[] {
    return this.#heap;
  }

  get first(): T | undefined {
    return this.#heap[0];
  }

  /** Adds the item, or moves it to another time. */
  set(item: T, dueAt: number): void {
    item.dueAt = dueAt;
    item.queueOrder = this.#sets++;
    this.#settle(item, item.queueIndex < 0 ? this.#heap.length : item.queueIndex);
  }

  delete(item: T): void {
    const index = item.queueIndex;
    if (index < 0) return;
    item.queueIndex = -1;
    const last = this.#heap.pop()!;
    if (last !== item) this.#settle(last, index);
  }

  /** Puts the item where it belongs, starting from the free place at `from`. */
  #settle(item: T, from: number): void {
    const heap = this.#heap;
    let index = from;
    const swapWith = (other: number): void => {
      (heap[index] = heap[other]!).queueIndex = index;
      index = other;
    };
    heap[index] = item;
    while (index > 0 && isBefore(item, heap[(index - 1) >> 1]!)) swapWith((index - 1) >> 1);
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1]!, heap[child]!)) child++;
      if (!isBefore(heap[child]!, item)) break;
      swapWith(child);
    }
    (heap[index] = item).queueIndex = index;
  }
}

function isBefore(first: Timed, second: Timed): boolean {
  return first.dueAt < second.dueAt || (first.dueAt === second.dueAt && first.queueOrder < second.queueOrder);
}
