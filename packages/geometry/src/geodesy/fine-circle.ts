import type { MultiPolygon, Polygon, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { type Path, pathsOf } from "../figure.ts";
import { positionsOf } from "../geojson/write-figure.ts";
import { isPolygon, prepare } from "../shape.ts";
import { Contour, isClockwise } from "./contour.ts";
import { LONGEST_DEGREE, travel } from "./ellipsoid.ts";

export const CIRCLE_TOLERANCE_M = 0.05;
const FEWEST_CIRCLE_VERTICES = 8;
/** Beyond this, the curve crosses itself near the antipode. */
const GREATEST_RADIUS_M = 19_900_000;
const LEAST_RADIUS_M = 0.001;

/** As RFC 7946 has it: the outline counterclockwise, and a hole clockwise. */
function directed(ring: Path, index: number): Position[] {
  const positions = positionsOf(ring);
  return isClockwise(ring) === (index === 0) ? positions.reverse() : positions;
}

export function checkRadius(metres: number): void {
  if (metres >= LEAST_RADIUS_M && metres <= GREATEST_RADIUS_M) return;
  throw new GeometryError(`a radius must be from ${LEAST_RADIUS_M} to ${GREATEST_RADIUS_M} metres`);
}

/** There an edge that is straight on the map may bulge out of the circle. */
function isNearPole(lat: number, metres: number): boolean {
  return (90 - Math.abs(lat)) * LONGEST_DEGREE < 3 * metres;
}

/** How many vertices `fineCircle` draws, but for a few more near a pole. */
export function circleVertices(lat: number, metres: number, toleranceM: number): number {
  const sagM = Math.min((isNearPole(lat, metres) ? 0.3 : 1.6) * toleranceM, metres);
  return Math.max(FEWEST_CIRCLE_VERTICES, Math.ceil(Math.PI / Math.acos(1 - sagM / metres)));
}

/** The ground within `metres` of a place, cut at the antimeridian. Its edge is off by less than `toleranceM`. */
export function fineCircle(
  lon: number,
  lat: number,
  metres: number,
  toleranceM = CIRCLE_TOLERANCE_M,
): Polygon | MultiPolygon {
  checkRadius(metres);
  const vertices = circleVertices(lat, metres, toleranceM);
  // The vertices lie as far outside as the middles of the edges lie inside.
  const outwardsM = (metres * (1 - Math.cos(Math.PI / vertices))) / 2;
  const contour = new Contour(isNearPole(lat, metres) ? 0.6 * toleranceM : outwardsM + 0.95 * toleranceM);
  contour.trace((azimuth) => travel(lon, lat, azimuth, metres + outwardsM), 0, 360, vertices);
  const polygons = contour
    .areas()
    .flatMap((area) => prepare(area).parts.filter(isPolygon))
    .map(({ figure }) => pathsOf(figure).map(directed));
  return polygons.length === 1
    ? { type: "Polygon", coordinates: polygons[0]! }
    : { type: "MultiPolygon", coordinates: polygons };
}
