import { contains, type GeometryInput, isValid } from "@geosapl/geometry";
import { expect, test } from "vitest";
import { geometryOf } from "./convert.ts";

const shape = (area: string, attributes = {}) => geometryOf({ area, attributes }) as unknown as GeometryInput;

test.each([
  ["CIRCLE (48 11, 200)", [11, 48.0017], [11, 48.0019]],
  ["CIRCLE(89.999 0,1000)", [170, 89.999], [170, 89.98]],
  ["POLYGON((48 11, 48 12, 49 12))", [11.9, 48.1], [48.1, 11.9]],
  ["POLYGON ((-1 179, -1 -179, 1 -179, 1 179))", [-179.5, 0], [0, 0]],
  ["POLYGON ((0 0, 2 2, 0 2, 2 0))", [0.2, 1], [1, 0.2]],
  ["LINESTRING (48 11, 48 11.01)", [11.005, 48.0002], [11.005, 48.0003]],
  ["LINESTRING (0 179.99, 0 -179.99)", [-179.995, 0], [0, 0]],
  // The great circle passes 420 m north of the parallel.
  ["LINESTRING (60 10, 60 12)", [11, 60.00378], [11, 60]],
])("%s is the area that Traccar means", (area, inside, outside) => {
  const fence = shape(area);
  expect(isValid(fence)).toBe(true);
  expect([inside, outside].map((coordinates) => contains(fence, { type: "Point", coordinates }))).toEqual([
    true,
    false,
  ]);
});

test("floor and ceiling may be text, and 0 is no bound", () => {
  const fence = shape("CIRCLE (48 11, 200)", { floor: 0, ceiling: "120.5" });
  expect(fence).toHaveProperty("ceiling", 120.5);
  expect(fence).not.toHaveProperty("floor");
});

test.each([
  ["POINT (1 2)", {}, "the area must be"],
  ["CIRCLE (48 11, -5)", {}, "radius"],
  ["CIRCLE (120 11, 5)", {}, "latitude within"],
  ["POLYGON ((0 0, 1 1))", {}, "at least 3"],
  ["POLYGON ((0 0, 1 1, 2 2))", {}, "encloses nothing"],
  ["POLYGON ((0 0, 0 9, 9 9), (1 2, 1 3, 2 3))", {}, "the area must be"],
  ["LINESTRING (0 0, 1 x)", {}, "point 2"],
  ["LINESTRING (0 0, 1 1)", { polylineDistance: 0 }, "polylineDistance"],
  ["CIRCLE (48 11, 5)", { ceiling: "high" }, "ceiling must be a number"],
])("%s with %j is refused", (area, attributes, message) => {
  expect(() => shape(area, attributes)).toThrow(message);
});
