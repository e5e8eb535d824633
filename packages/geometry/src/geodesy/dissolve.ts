import { isPolygon, prepare, type Shape } from "../shape.ts";
import { collection } from "../topology/layers.ts";
import { union } from "../topology/overlay.ts";
import { validArea } from "../topology/repair.ts";
import { isOnMap, onMap } from "./contour.ts";
import { remember } from "./remember.ts";

/** Longitudes run to ±360, so two names of one meridian differ by one of these. */
const TURNS = [-720, -360, 360, 720];

/**
 * The area of a shape as valid polygons that do not overlap on Earth. Only polygons that come near another need an
 * overlay, and with it jsts.
 */
export const dissolve = remember((shape: Shape): readonly Shape[] => {
  const alone: Shape[] = [];
  const crowded: Shape[] = [];
  let wraps = false;
  for (const polygon of shape.parts.filter(isPolygon)) {
    const isMetAgain = meetsRoundTheEarth(polygon, shape);
    wraps ||= isMetAgain;
    (isMetAgain || shape.partsNear(polygon.bounds).filter(isPolygon).length > 1 ? crowded : alone).push(polygon);
  }
  const areas = alone.map(validArea);
  if (crowded.length > 0) areas.push(prepare(union(collection(wraps ? crowded.flatMap(onMap).map(prepare) : crowded))));
  return areas.flatMap(({ parts }) => parts.filter(isPolygon));
});

/** Whether it comes near a polygon, itself included, under other longitudes. Two halves of a cut at ±180 do not count. */
function meetsRoundTheEarth(polygon: Shape, shape: Shape): boolean {
  if (isOnMap(shape)) return false;
  const { minX, minY, maxX, maxY } = polygon.bounds;
  return TURNS.some((turn) =>
    shape
      .partsNear({ minX: minX + turn, minY, maxX: maxX + turn, maxY })
      .some((other) => isPolygon(other) && !(isOnMap(polygon) && isOnMap(other))),
  );
}
