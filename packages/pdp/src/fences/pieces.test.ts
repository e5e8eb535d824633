import fc from "fast-check";
import { expect, test } from "vitest";
import "../../../../test/support/seed.ts";
import { fromPieces, toPieces } from "./pieces.ts";

test("a value comes back the same, in pieces of any size", async () => {
  const values = fc.anything({ withBigInt: true, key: fc.constantFrom("a", "b", "7", "__proto__", "\ud800") });
  await fc.assert(
    fc.asyncProperty(values, fc.integer({ min: 1, max: 30 }), async (value, mostValues) => {
      const joined = await fromPieces(structuredClone(toPieces(value as never, mostValues)));
      expect(joined).toEqual(value);
      expect(fc.stringify(joined)).toBe(fc.stringify(value));
    }),
    { numRuns: 500 },
  );
});

test("no piece of a long ring is large", () => {
  const ring = Array.from({ length: 1000 }, (_, index) => [index, 1]);
  const pieces = toPieces({ type: "Polygon", coordinates: [ring] }, 30);
  expect(Math.max(...pieces.map(({ bytes }) => bytes.length))).toBeLessThan(100);
});
