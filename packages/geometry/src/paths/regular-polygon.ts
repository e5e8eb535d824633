import type { Geometry } from "geojson";
import { GeometryError } from "../error.ts";
import { travel } from "../geodesy/ellipsoid.ts";
import { preparePoint } from "../geodesy/lon-lat.ts";
import type { GeometryInput } from "../shape.ts";
import { geodesicPath, LEAST_TOLERANCE } from "./geodesic-path.ts";
import { checkCount, checkFinite, checkPositive } from "./numbers.ts";

/** Less than a hemisphere, so that the polygon is the smaller side of its ring. */
const GREATEST_RADIUS = 9_000_000;
const MOST_SIDES = 3600;
/** Of the radius, as for `circle`. */
const TOLERANCE = 0.005;

/** A polygon whose corners are `metres` from a centre, the first on the heading `degrees`. Its sides are geodesics. */
export function regularPolygon(centre: GeometryInput, metres: number, sides: number, degrees = 0): Geometry {
  const { x, y } = preparePoint(centre, 1);
  checkPositive(metres, "the radius");
  if (metres > GREATEST_RADIUS) throw new GeometryError(`the radius must be at most ${GREATEST_RADIUS} metres`);
  checkCount(sides, 3, "the number of sides", MOST_SIDES);
  checkFinite(degrees, "the heading");
  const corners = Array.from({ length: sides }, (_, index) => {
    const { lon, lat } = travel(x, y, (degrees % 360) - (360 * index) / sides, metres);
    return [lon + 0, lat + 0];
  });
  const polygon: Geometry = { type: "Polygon", coordinates: [[...corners, corners[0]!]] };
  return geodesicPath(polygon, Math.max(LEAST_TOLERANCE, TOLERANCE * metres));
}
