import { countPositions, isValid, largestDeviation, simplify, union } from "@geosapl/geometry";
import type { FeatureCollection, Geometry } from "geojson";

export interface Simplification {
  readonly metres: number;
  readonly side: "inner" | "outer" | undefined;
}

/** Reads `--simplify` and `--side`. Undefined if neither is given. */
export function readSimplification(metres: string | undefined, side: string | undefined): Simplification | undefined {
  if (metres === undefined) {
    if (side !== undefined) throw new Error("--side needs --simplify");
    return undefined;
  }
  if (!/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(metres) || !Number.isFinite(Number(metres))) {
    throw new Error("--simplify takes a number of metres, such as 25 or 0.5");
  }
  if (side !== undefined && side !== "inner" && side !== "outer") throw new Error("--side takes inner or outer");
  return { metres: Number(metres), side };
}

/** The fence with fewer vertices, and a line that says what that saved and cost. Throws a GeometryError. */
export function simplifyFence(
  fence: FeatureCollection,
  { metres, side }: Simplification,
): { fence: FeatureCollection; summary: string } {
  const result = simplify(fence, metres, { unit: "metres", ...(side && { side }) });
  let [before, after, deviation] = [0, 0, 0];
  fence.features.forEach((feature, index) => {
    const given = feature.geometry as Geometry | null;
    if (!given) return;
    const { geometry } = result.features[index]!;
    before += countPositions(given);
    after += countPositions(geometry);
    // With a side, polygons that overlap are merged first. The edges lost that way were no boundary.
    const original = side && given.type === "MultiPolygon" && !isValid(given) ? union(given) : given;
    deviation = Math.max(deviation, largestDeviation(original, geometry));
  });
  const summary = `${before} vertices before, ${after} after; largest deviation ${Number(deviation.toFixed(3))} m`;
  return { fence: result, summary };
}
