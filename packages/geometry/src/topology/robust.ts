import { GeometryError } from "../error.ts";
import { type Figure, pathsOf } from "../figure.ts";
import { isPolygon, readShape, Shape } from "../shape.ts";
import { evenOddArea } from "./even-odd.ts";
import { fromJsts, type Operation, overlay, relate, type Relation } from "./jsts.ts";
import { area } from "./measure.ts";
import { snapTogether } from "./snap.ts";

// Each shape here is a valid area, or lines, or points. jsts gets it as it is, and if that fails, snapped to the other.

export function robustOverlay(a: Shape, b: Shape, operation: Operation): Shape {
  const run = (first: Shape, second: Shape): Shape => readShape(fromJsts(overlay(first.jsts, second.jsts, operation)));
  const result = attempt(() => run(a, b));
  return result && isPlausible(area(a), area(b), operation, area(result)) ? result : run(...snapped(a, b));
}

export function robustRelate(a: Shape, b: Shape): Relation {
  const run = (first: Shape, second: Shape): Relation => relate(first.jsts, second.jsts);
  return attempt(() => run(a, b)) ?? run(...snapped(a, b));
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof GeometryError) return undefined;
    throw cause;
  }
}

/** Rounding can turn a sliver inside out, and jsts then keeps or drops a whole face without noticing. */
function isPlausible(a: number, b: number, operation: Operation, result: number): boolean {
  const ranges: Record<Operation, [number, number]> = {
    intersection: [0, Math.min(a, b)],
    union: [Math.max(a, b), a + b],
    difference: [a - b, a],
    symDifference: [Math.abs(a - b), a + b],
  };
  const [least, most] = ranges[operation];
  const slack = 1e-9 * (a + b);
  return result >= least - slack && result <= most + slack;
}

function snapped(a: Shape, b: Shape): [Shape, Shape] {
  const own = pathsOf(a.figure);
  const paths = snapTogether([...own, ...pathsOf(b.figure)]);
  const rebuilt = ({ parts }: Shape, from: number, to?: number): Figure => {
    const moved = paths.slice(from, to);
    if (parts.some(isPolygon)) return evenOddArea(moved);
    if (parts.some(({ figure }) => figure.type.endsWith("Point"))) {
      return { type: "MultiPoint", path: Float64Array.from(moved.flatMap((path) => [...path])) };
    }
    return { type: "MultiLineString", paths: moved.filter((path) => path.length > 2) };
  };
  return [new Shape(rebuilt(a, 0, own.length)), new Shape(rebuilt(b, own.length))];
}
