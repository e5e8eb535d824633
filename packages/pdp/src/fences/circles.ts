import { CIRCLE_TOLERANCE_M, Circles, countPositions, GEOMETRY_LIMITS } from "@geosapl/geometry";
import type { Feature } from "geojson";
import { labelOf, type Report } from "./report.ts";

/** Rings repeat their first position, and get some more near a pole or the antimeridian. */
const SPARE = 1.15;
const COARSEST_M = 1e7;

/**
 * Draws the circle of each Point that has a radius. `areDefined`: the format has circles, so that one is no surprise,
 * and a bad one is refused.
 */
export function withCircles(features: Feature[], areDefined: boolean, report: Report): Feature[] {
  const circles = new Circles(features);
  for (const { feature, message } of circles.faults) {
    const fault = `${labelOf(features[feature]!, feature)}: ${message}`;
    if (areDefined) report.refuse(fault);
    report.warn(`${fault}, so it stays a point and has no area`, "write the radius as a number of metres");
  }
  if (circles.features.length === 0) return features;

  const room = features.reduce<number>(
    (left, { geometry }) => left - countPositions(geometry),
    GEOMETRY_LIMITS.vertices,
  );
  let toleranceM = CIRCLE_TOLERANCE_M;
  while (circles.verticesAt(toleranceM) * SPARE > room && toleranceM < COARSEST_M) toleranceM *= 2;
  if (toleranceM >= COARSEST_M) {
    const fault = `its circles need more than ${GEOMETRY_LIMITS.vertices} positions`;
    if (areDefined) report.refuse(fault, "split the file", "LIMIT");
    report.warn(`${fault}, so they stay points and have no area`, "split the file");
    return features;
  }
  if (toleranceM > CIRCLE_TOLERANCE_M) {
    const message = `to fit into ${GEOMETRY_LIMITS.vertices} positions, its circles are drawn to within ${toleranceM} m`;
    report.warn(message, `split the file to have them within ${CIRCLE_TOLERANCE_M} m`);
  }
  if (!areDefined) {
    const hint = "a policy must not add the radius again; to keep a point, rename that member";
    report.warnOfFeatures(
      circles.features,
      features,
      "a Point with a radius is read as a circle, which adds ground",
      hint,
    );
  }
  return circles.draw(toleranceM);
}
