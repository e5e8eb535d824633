import type { MultiPolygon, Polygon } from "geojson";
import { GeometryError } from "../error.ts";
import { pathsOf } from "../figure.ts";
import { positionsOf } from "../geojson/write-figure.ts";
import { isPolygon, prepare } from "../shape.ts";
import { Contour } from "./contour.ts";
import { travel } from "./ellipsoid.ts";

export const CIRCLE_TOLERANCE_M = 0.05;
const FEWEST_CIRCLE_VERTICES = 8;
/** Beyond this, the curve crosses itself near the antipode. */
const GREATEST_RADIUS_M = 19_900_000;
const LEAST_RADIUS_M = 0.001;

export function checkRadius(metres: number): void {
  if (metres >= LEAST_RADIUS_M && metres <= GREATEST_RADIUS_M) return;
  throw new GeometryError(`a radius must be from ${LEAST_RADIUS_M} to ${GREATEST_RADIUS_M} metres`);
}

/** How many vertices `fineCircle` draws, but for a few more near a pole. */
export function circleVertices(metres: number, toleranceM: number): number {
  const sagM = Math.min(1.6 * toleranceM, metres);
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
  const vertices = circleVertices(metres, toleranceM);
  // The vertices lie as far outside as the middles of the edges lie inside.
  const outwardsM = (metres * (1 - Math.cos(Math.PI / vertices))) / 2;
  const contour = new Contour(outwardsM + 0.95 * toleranceM);
  contour.trace((azimuth) => travel(lon, lat, azimuth, metres + outwardsM), 0, 360, vertices);
  const polygons = contour
    .areas()
    .flatMap((area) => prepare(area).parts.filter(isPolygon))
    .map(({ figure }) => pathsOf(figure).map(positionsOf));
  return polygons.length === 1
    ? { type: "Polygon", coordinates: polygons[0]! }
    : { type: "MultiPolygon", coordinates: polygons };
}
