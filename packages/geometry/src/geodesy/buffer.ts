import type { Geometry } from "geojson";
import { GeometryError } from "../error.ts";
import type { Path } from "../figure.ts";
import { type GeometryInput, isPolygon, prepare, Shape } from "../shape.ts";
import { difference, union } from "../topology/overlay.ts";
import { strandsOf } from "./arc-tree.ts";
import { onMap } from "./contour.ts";
import { checkMetres, prepareLonLat, preparePoint } from "./lon-lat.ts";
import { outlineOf } from "./outline.ts";
import { stroke } from "./stroke.ts";

// In metres. Beyond these the curves that bound a buffer cross themselves, and below the least they drown in rounding.
const GREATEST_ROUND_POINTS = 19_900_000;
const GREATEST_ROUND_EDGES = 9_000_000;
const LEAST = 0.001;
// Vertices of all the contours, before their union. A small input gets a small allowance.
const FREE_VERTICES = 15_000;
const VERTICES_PER_POSITION = 50;
const MOST_VERTICES = 150_000;

/**
 * The area within `metres` of a geometry on the WGS84 ellipsoid, cut at the antimeridian. Negative metres shrink its
 * polygons. The edge is off by at most 0.5% of `metres`. Throws a GeometryError for bad input.
 */
export function geodesicBuffer(geometry: GeometryInput, metres: number): Geometry {
  const shape = prepareLonLat(geometry, 1);
  checkMetres(metres);
  const areas = shape.parts.filter(isPolygon).flatMap(onMap);
  const strands = metres === 0 ? [] : strandsOf((metres > 0 ? shape : outlineOf(shape)).figure);
  const margin = marginOf(strands, Math.abs(metres));
  const result = metres < 0 ? difference(areaOf(areas), areaOf(margin)) : union(areaOf([...areas, ...margin]));
  return prepare(result).parts.length > 0 ? result : { type: "Polygon", coordinates: [] };
}

/** The `geodesicBuffer` of a Point. The radius must be positive. */
export function circle(centre: GeometryInput, metres: number): Geometry {
  const { x, y } = preparePoint(centre, 1);
  checkMetres(metres);
  if (metres <= 0) throw new GeometryError("the radius must be more than 0 metres");
  return geodesicBuffer(new Shape({ type: "Point", x, y }), metres);
}

function marginOf(strands: readonly Path[], radius: number): GeometryInput[] {
  if (strands.length === 0) return [];
  const greatest = strands.every((path) => path.length === 2) ? GREATEST_ROUND_POINTS : GREATEST_ROUND_EDGES;
  if (radius < LEAST || radius > greatest) {
    throw new GeometryError(`the width of this buffer must be from ${LEAST} to ${greatest} metres`);
  }
  const positions = strands.reduce((sum, path) => sum + path.length / 2, 0);
  const allowed = Math.min(MOST_VERTICES, FREE_VERTICES + VERTICES_PER_POSITION * positions);
  let vertices = 0;
  const contours = [];
  for (const path of strands) {
    for (const contour of stroke(path, radius)) {
      if ((vertices += contour.size) > allowed) {
        throw new GeometryError(
          `the buffer needs more than ${allowed} vertices: simplify the geometry, or use isWithinGeodesicDistance`,
        );
      }
      contours.push(contour);
    }
  }
  return contours.flatMap((contour) => contour.areas());
}

/** Leaves out the lines and points that a cut may leave behind. */
function areaOf(pieces: readonly GeometryInput[]): Shape {
  const polygons = pieces.flatMap((piece) => prepare(piece).parts.filter(isPolygon));
  return new Shape({ type: "GeometryCollection", members: polygons.map(({ figure }) => figure) });
}
