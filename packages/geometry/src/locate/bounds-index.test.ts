import fc from "fast-check";
import { expect, test } from "vitest";
import { holds } from "../bounds.ts";
import { BoundsIndex } from "./bounds-index.ts";

const small = fc.integer({ min: -20, max: 20 });
const extreme = fc.constantFrom(-Number.MAX_VALUE, -1e9, -5e-324, 0, 5e-324, 0.1, 1e9, Number.MAX_VALUE);
const crowded = fc.oneof({ arbitrary: small, weight: 200 }, { arbitrary: extreme, weight: 1 });

test.each([
  ["spread", small, small],
  ["crowded", crowded, crowded],
  ["extreme", extreme, extreme],
  ["in one row", small, fc.constant(3)],
  ["in one column", fc.constant(3), small],
  ["in one place", fc.constant(3), fc.constant(3)],
])("the grid finds what a scan finds, in the same order: %s", (_, x, y) => {
  const item = fc.tuple(x, y, fc.nat(3), fc.nat(3), fc.boolean()).map(([minX, minY, width, height, isFlat]) => ({
    bounds: { minX, minY, maxX: minX + (isFlat ? 0 : width), maxY: minY + (isFlat ? 0 : height) },
  }));
  fc.assert(
    fc.property(fc.array(item, { maxLength: 300, size: "max" }), (items) => {
      const index = new BoundsIndex(items);
      for (const { bounds } of items.slice(0, 40)) {
        for (const place of [
          [bounds.minX, bounds.maxY],
          [bounds.maxX + 0.5, bounds.minY],
        ]) {
          const expected = items.flatMap((each, at) => (holds(each.bounds, ...place) ? [at] : []));
          expect(index.at(...place).map((each) => items.indexOf(each))).toEqual(expected);
        }
      }
    }),
    { numRuns: 20 },
  );
});
