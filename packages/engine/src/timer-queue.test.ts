import fc from "fast-check";
import { expect, test } from "vitest";
import { TimerQueue } from "./timer-queue.ts";

const ITEMS = 24;
const index = fc.nat(ITEMS - 1);
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ index, dueAt: fc.oneof(fc.nat(8), fc.constant(Infinity)) }) },
  { weight: 1, arbitrary: fc.record({ index }) },
  { weight: 1, arbitrary: fc.constant({}) },
);

test("a queue agrees with a sorted list, whatever is set, moved, deleted or taken from the front", () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 200, size: "max" }), (steps) => {
      const queue = new TimerQueue();
      const items = Array.from({ length: ITEMS }, () => ({ dueAt: 0, queueIndex: -1, queueOrder: 0 }));
      let sorted = [];
      for (const { index, dueAt } of [...steps, ...items.map(() => ({}))]) {
        const item = items[index] ?? sorted[0] ?? items[0];
        sorted = sorted.filter((other) => other !== item);
        if (dueAt === undefined) {
          queue.delete(item);
        } else {
          sorted.splice(sorted.findLastIndex((other) => other.dueAt <= dueAt) + 1, 0, item);
          queue.set(item, dueAt);
        }
        expect(queue.first).toBe(sorted[0]);
        expect(queue.items.length).toBe(sorted.length);
      }
    }),
  );
});

test("a timer among many is compared with only a few of them", () => {
  const count = 2 ** 13;
  let looks = 0;
  class Counted {
    queueIndex = -1;
    #dueAt = 0;
    get dueAt() {
      looks++;
      return this.#dueAt;
    }
    set dueAt(time) {
      this.#dueAt = time;
    }
  }
  const queue = new TimerQueue();
  for (let index = 0; index < count; index++) queue.set(new Counted(), (index * 7919) % count);
  while (queue.first) queue.delete(queue.first);
  // A search through all of them would take thousands of looks for each.
  expect(looks / count).toBeLessThan(10 * Math.log2(count));
});
