import { readShape, type Shape } from "./shape.ts";

const shapes = new WeakMap<object, Shape>();

/** Like `readShape`, for a value that never changes: one shape, and so one index, for all who read the same fence. */
export function sharedShape(value: unknown): Shape {
  if (typeof value !== "object" || value === null) return readShape(value);
  let shape = shapes.get(value);
  if (!shape) {
    shape = readShape(value);
    // Positions come and go by the thousand, and reading one is cheaper than remembering it.
    if (shape.figure.type !== "Point") shapes.set(value, shape);
  }
  return shape;
}
