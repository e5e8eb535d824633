import fc from "fast-check";
import { expect, test } from "vitest";
import { isSimple } from "./validity.ts";
import { intersects } from "./intersects.ts";
import { areEdgesApart } from "./sweep.ts";

test("the sweep agrees with jsts on a small grid, where edges are often upright, in line or touching", () => {
  const place = fc.tuple(fc.nat(6), fc.nat(6));
  const ring = fc
    .uniqueArray(place, { minLength: 3, maxLength: 7, selector: String })
    .map((open) => [...open, open[0]]);
  const seen = new Set();
  const agrees = (rings) => {
    const lines = rings.map((coordinates) => ({ type: "LineString", coordinates }));
    const expected = lines.every((line) => isSimple(line)) && !(lines[1] && intersects(lines[0], lines[1]));
    seen.add(`${rings.length} ${expected}`);
    return areEdgesApart(rings.map((each) => Float64Array.from(each.flat()))) === expected;
  };
  fc.assert(fc.property(fc.array(ring, { minLength: 1, maxLength: 2 }), agrees), { numRuns: 5000, seed: 1 });
  expect(seen.size).toBe(4);
});

test("a ring that passes one vertex twice touches itself", () => {
  expect(areEdgesApart([Float64Array.of(0, 0, 1, 1, 2, 0, 2, 2, 1, 1, 0, 2, 0, 0)])).toBe(false);
  expect(areEdgesApart([Float64Array.of(0, 0, 1, 1, 0, 2, 2, 2, 1, 1, 2, 0, 0, 0)])).toBe(false);
});
