// People draw an outline with the tool for paths. A closed line may also be a round route, so the file must give a sign.
import { GeometryError, repairPolygon } from "@geosapl/geometry";
import { PolicyError } from "@geosapl/language";
import type { Feature, Geometry, Position } from "geojson";
import type { Report } from "./report.ts";
import { asDoubles, boundsOf, closed, nestRings, signedArea } from "./rings.ts";

/** As a part of the line's extent. */
const SMALL_GAP = 0.05;
const SAYS_AREA = new Map<unknown, boolean>([
  ...[true, "true", "yes"].map((value) => [value, true] as const),
  ...[false, "false", "no"].map((value) => [value, false] as const),
]);

/**
 * Makes a closed line an area if its property `area` says so, as in OpenStreetMap, or else if the file has areas.
 * `written` are the features as the file has them, and `normalize` brings one of those into the form of the others.
 */
export function fillOutlines(
  features: Feature[],
  written: readonly Feature[],
  normalize: (feature: Feature, index: number) => Feature,
  report: Report,
): void {
  const hasAreas = features.some(({ geometry }) => hasPolygon(geometry));
  const [filled, left, ajar]: [number[], number[], number[]] = [[], [], []];
  written.forEach((feature, index) => {
    const isArea = SAYS_AREA.get(feature.properties?.area);
    // Beside its own polygon, a line only traces that, and its holes too.
    if (isArea === false || hasPolygon(features[index]!.geometry)) return;
    try {
      const geometry = outlinesFilled(feature.geometry);
      if (!geometry) {
        if ((isArea ?? hasAreas) && isAlmostClosed(features[index]!.geometry)) ajar.push(index);
        return;
      }
      const fills = isArea ?? hasAreas;
      if (fills) features[index] = normalize({ ...feature, geometry }, index);
      (fills ? filled : left).push(index);
    } catch (cause) {
      // Such as a line round a pole, which has two sides.
      if (!(cause instanceof PolicyError || cause instanceof GeometryError)) throw cause;
      left.push(index);
    }
  });
  const route = 'if it is a route, give it the property "area": false';
  report.warnOfFeatures(filled, features, "a closed line is read as an outline, which adds ground", route);
  const outline = 'if it is an outline, draw a polygon or give it the property "area": true';
  report.warnOfFeatures(left, features, "a closed line is read as a line, so nothing is inside it", outline);
  const gap = "a line ends near its start but is not closed, so nothing is inside it";
  report.warnOfFeatures(ajar, features, gap, `if it is an outline, draw a polygon; ${route}`);
}

export function hasPolygon(geometry: Geometry | null): boolean {
  if (geometry?.type === "GeometryCollection") return geometry.geometries.some(hasPolygon);
  return (geometry?.type === "Polygon" || geometry?.type === "MultiPolygon") && geometry.coordinates.length > 0;
}

/** The geometry with a polygon for each closed line. Undefined if it has none. */
function outlinesFilled(geometry: Geometry | null): Geometry | undefined {
  if (geometry?.type === "GeometryCollection") {
    const filled = geometry.geometries.map(outlinesFilled);
    if (!filled.some(Boolean)) return undefined;
    return { ...geometry, geometries: geometry.geometries.map((member, index) => filled[index] ?? member) };
  }
  if (geometry?.type === "LineString") {
    return isClosed(geometry.coordinates)
      ? { ...geometry, type: "Polygon", coordinates: [geometry.coordinates] }
      : undefined;
  }
  if (geometry?.type !== "MultiLineString" || !geometry.coordinates.some(isClosed)) return undefined;
  const area = { ...geometry, ...nestRings(geometry.coordinates.filter(isClosed).map(asDoubles)) };
  const open = geometry.coordinates.filter((line) => !isClosed(line));
  return open.length === 0
    ? area
    : { type: "GeometryCollection", geometries: [area, { ...geometry, coordinates: open }] };
}

function isClosed(line: Position[]): boolean {
  return line.length >= 4 && line[0]![0] === line.at(-1)![0] && line[0]![1] === line.at(-1)![1] && encloses(line);
}

/** A route that comes back the way it went has each of its edges twice, and nothing inside. */
function encloses(line: Position[]): boolean {
  const ring = asDoubles(line);
  const [west, south, east, north] = boundsOf(ring);
  if (east - west > 180 || Math.abs(signedArea(ring)) > 1e-9 * (east - west) * (north - south)) return true;
  // The loops of a figure of eight may cancel out.
  const repair = repairPolygon([closed(ring)]);
  return !repair || hasPolygon(repair.geometry);
}

/** Few tools snap the end of a path to its start. */
function isAlmostClosed(geometry: Geometry | null): boolean {
  if (geometry?.type === "GeometryCollection") return geometry.geometries.some(isAlmostClosed);
  if (geometry?.type !== "LineString" && geometry?.type !== "MultiLineString") return false;
  return (geometry.type === "LineString" ? [geometry.coordinates] : geometry.coordinates).some((line) => {
    if (line.length < 4) return false;
    const [west, south, east, north] = boundsOf(line);
    const gap = Math.hypot(line[0]![0]! - line.at(-1)![0]!, line[0]![1]! - line.at(-1)![1]!);
    return gap > 0 && gap < SMALL_GAP * Math.hypot(east - west, north - south);
  });
}
