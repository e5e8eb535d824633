import { expect, test } from "vitest";
import { repairPolygon } from "./repair.ts";

const bowTie = (size) => [[[0, 0], [size, size], [size, 0], [0, size], [0, 0]]]; // prettier-ignore

test("a ring that crosses itself encloses nothing if it is too small to compute with", () => {
  expect(repairPolygon(bowTie(1e-320)).geometry).toEqual({ type: "MultiPolygon", coordinates: [] });
});

test("one that reaches the largest number is repaired", () => {
  expect(repairPolygon(bowTie(Number.MAX_VALUE)).geometry.coordinates).toHaveLength(2);
});
