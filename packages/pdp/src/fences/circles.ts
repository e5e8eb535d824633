import { CIRCLE_TOLERANCE_M, Circles, countPositions, GEOMETRY_LIMITS, isMarker } from "@geosapl/geometry";
import type { Feature, Geometry } from "geojson";
import { isRecord } from "../rules.ts";
import { hasPolygon } from "./outlines.ts";
import { labelOf, type Report } from "./report.ts";

/** Rings repeat their first position, and get some more near a pole or the antimeridian. */
const SPARE = 1.15;
const COARSEST_M = 1e7;
const MAY_BE_RADIUS = /radius|^(rad|rayon|raio|raggio|straal|buffer(_?m)?)$/i;
const IN_PIXELS = /border|corner|blur|marker|icon|pixel|px$/i;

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
  warnOfUnreadRadii(features, circles, report);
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

/** Beside other zones, nothing else would tell that a feature which was meant as one has no area. */
function warnOfUnreadRadii(features: readonly Feature[], circles: Circles, report: Report): void {
  const judged = new Set([...circles.features, ...circles.faults.map(({ feature }) => feature)]);
  const holders = new Map<string, number[]>();
  features.forEach(({ geometry, properties }, index) => {
    if (!(geometry as Geometry | null) || hasPolygon(geometry) || judged.has(index) || isMarker(properties ?? {}))
      return;
    const key = radiusKeyIn(properties, 2);
    if (key !== undefined && !holders.get(key)?.push(index)) holders.set(key, [index]);
  });
  for (const [key, indexes] of holders) {
    const message = `${JSON.stringify(key.slice(0, 80))} is not read as a radius, so the feature has no area`;
    report.warnOfFeatures(indexes, features, message, 'a circle is a Point with the property "radius", in metres');
  }
}

function radiusKeyIn(members: unknown, depth: number): string | undefined {
  if (!isRecord(members)) return undefined;
  for (const [key, value] of Object.entries(members)) {
    if (IN_PIXELS.test(key)) continue;
    const isLength = (typeof value === "number" || typeof value === "string") && Number.parseFloat(String(value)) > 0;
    if (isLength && MAY_BE_RADIUS.test(key)) return key;
    const inner = depth > 0 ? radiusKeyIn(value, depth - 1) : undefined;
    if (inner !== undefined) return `${key}.${inner}`;
  }
  return undefined;
}
