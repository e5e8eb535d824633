import type { Data, Parameter } from "@geosapl/engine";
import { readShape, type Shape } from "@geosapl/geometry";

/** One shape, and so one index, for a fence that many policies name or many decisions read. */
const shapes = new WeakMap<object, Shape>();

function read(value: Data, stable: boolean): Shape {
  if (!stable || typeof value !== "object" || value === null) return readShape(value);
  let shape = shapes.get(value);
  if (!shape) {
    shape = readShape(value);
    // Positions come and go by the thousand, and reading one is cheaper than remembering it.
    if (shape.figure.type !== "Point") shapes.set(value, shape);
  }
  return shape;
}

/** A parameter that takes a GeoJSON geometry, Feature or FeatureCollection. */
export function geometry(name: string, description: string): Parameter<Shape> {
  return { name, description, type: "geometry", read };
}
