import type { Position } from "geojson";
import { travel, wayBetween } from "../geodesy/ellipsoid.ts";
import { preparePoint } from "../geodesy/lon-lat.ts";
import type { GeometryInput } from "../shape.ts";
import type { Rebuilt } from "../shapes/rebuild.ts";
import { splitLine } from "./antimeridian.ts";
import { positionOn } from "./edge.ts";
import { checkFinite } from "./numbers.ts";
import { redraw, vertexBudget } from "./redraw.ts";
import { splitPolygon } from "./split-polygon.ts";

/** In degrees of longitude. A wider edge is divided first, or it could end up going the other way round. */
const WIDEST_EDGE = 90;

/** Turns each vertex clockwise about a pivot, at its geodesic distance from it. The result is cut at the antimeridian. */
export function rotate<T extends GeometryInput>(geometry: T, degrees: number, pivot: GeometryInput): Rebuilt<T> {
  checkFinite(degrees, "the angle");
  const { x, y } = preparePoint(pivot, 3);
  const spend = vertexBudget("too many edges are very wide");
  const point = ([fromLon, fromLat, ...rest]: Position): Position => {
    const { s12, azi1 } = wayBetween(x, y, fromLon!, fromLat!);
    const { lon, lat } = travel(x, y, azi1 + (degrees % 360), s12);
    return [lon + 0, lat + 0, ...rest];
  };
  const draw = (path: Position[]): Position[] =>
    path.flatMap((to, index) => {
      const from = path[index - 1] ?? to;
      const pieces = Math.max(1, Math.ceil(Math.abs(to[0]! - from[0]!) / WIDEST_EDGE));
      spend(pieces - 1);
      const inner = Array.from({ length: pieces - 1 }, (_, at) => positionOn(from, to, (at + 1) / pieces));
      return [...inner, to].map(point);
    });
  return redraw(geometry, {
    point,
    line: (line) => splitLine(draw(line)),
    polygon: (rings) => splitPolygon(rings.map(draw)),
  });
}
