import { expect, test } from "vitest";
import { geometry } from "./geometry-parameter.ts";

const square = () => JSON.parse('{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9],[0,9],[0,0]]]}');
const { read } = geometry("fence", "");

test("a stable fence is read once for all parameters that take it", () => {
  const fence = square();
  expect(read(fence, true)).toBe(geometry("other", "").read(fence, true));
});

test("a value that may change is read anew each time, and never remembered", () => {
  const fence = square();
  const first = read(fence, false);
  expect(read(fence, false)).not.toBe(first);
  expect(read(fence, true)).not.toBe(first);
});

test.each([true, false])("a missing position is an error, not a place outside (stable: %s)", (stable) => {
  expect(() => read({ type: "Point", coordinates: [] }, stable)).toThrow("the Point has no coordinates");
  expect(() => read(undefined, stable)).toThrow("expected a GeoJSON object, got nothing");
  expect(() => read(null, stable)).toThrow("expected a GeoJSON object, got null");
});
