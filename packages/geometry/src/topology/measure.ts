import { partsOf, type Path, pathsOf } from "../figure.ts";
import { type GeometryInput, prepare } from "../shape.ts";

/** The planar area, in square coordinate units. That of a collection is the sum of its members'. */
export function area(geometry: GeometryInput): number {
  let sum = 0;
  for (const part of partsOf(prepare(geometry).figure)) {
    if (part.type !== "Polygon") continue;
    for (const [index, ring] of part.paths.entries()) sum += (index === 0 ? 1 : -1) * Math.abs(signedArea(ring));
  }
  return sum;
}

/** The planar length of all lines and rings, in coordinate units. */
export function length(geometry: GeometryInput): number {
  let sum = 0;
  for (const part of partsOf(prepare(geometry).figure)) {
    if (part.type.endsWith("Point")) continue;
    for (const path of pathsOf(part)) {
      for (let at = 2; at < path.length; at += 2)
        sum += Math.hypot(path[at]! - path[at - 2]!, path[at + 1]! - path[at - 1]!);
    }
  }
  return sum;
}

/** Positive if the ring runs counter-clockwise. Measured from its first vertex, which keeps the products small. */
export function signedArea(ring: Path): number {
  let twice = 0;
  for (let at = 2; at < ring.length - 2; at += 2) twice += (ring[at]! - ring[0]!) * (ring[at + 3]! - ring[at - 1]!);
  return twice / 2;
}
