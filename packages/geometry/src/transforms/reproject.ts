import type { Position } from "geojson";
import type { Convert } from "../crs/converter.ts";
import { type Crs, resolveCrs } from "../crs/crs.ts";
import { GeometryError } from "../error.ts";
import { prepareLonLat } from "../geodesy/lon-lat.ts";
import type { GeometryInput } from "../shape.ts";
import { check } from "../shapes/options.ts";
import { isRing, rebuildPaths, type Rebuilt } from "../shapes/rebuild.ts";
import { moved } from "./move.ts";

const MOST_HALVINGS = 30;

/**
 * Converts each vertex between two coordinate systems, such as "EPSG:4326" and "EPSG:3857". x is always the easting or
 * the longitude. Longitudes run on past ±180 where an edge crosses the antimeridian.
 */
export function reproject<T extends GeometryInput>(geometry: T, from: string, to: string): Rebuilt<T> {
  const [source, target] = [system(from), system(to)];
  if (source.isLonLat) prepareLonLat(geometry, 1);
  const convert: Convert = (x, y) => target.fromLonLat(...source.toLonLat(x, y));
  let shellMiddle = 0;
  return rebuildPaths(geometry, (path, kind) => {
    const result = path.map((position) => moved(position, convert));
    if (kind === "points" || (source.isLonLat && target.isLonLat)) return result;
    const turns = [0];
    for (let index = 1; index < path.length; index++) {
      const [start, end] = [result[index - 1]![0]!, result[index]![0]!];
      const isTorn = tears(path[index - 1]!, path[index]!, start, end, convert);
      if (isTorn && !target.isLonLat)
        throw new GeometryError("an edge crosses the rim of the target's map: cut it there");
      turns.push(turns.at(-1)! + (isTorn ? Math.sign(start - end) : 0));
    }
    if (!target.isLonLat) return result;
    if (isRing(kind) && turns.at(-1) !== 0) {
      throw new GeometryError("a ring goes round a pole, and so is no ring in longitude and latitude");
    }
    const longitudes = result.map(([lon], index) => lon! + 360 * turns[index]!);
    const middle =
      (longitudes.reduce((a, b) => Math.min(a, b), 540) + longitudes.reduce((a, b) => Math.max(a, b), -540)) / 2;
    const away = middle - (kind === "hole" ? shellMiddle : 0);
    const shift = Math.abs(away) > 180 ? Math.round(away / 360) : 0;
    if (kind === "shell") shellMiddle = middle - 360 * shift;
    result.forEach((position, index) => (position[0]! += 360 * (turns[index]! - shift)));
    return result;
  });
}

function system(name: string): Crs {
  check(name, "a coordinate system", [(value) => typeof value === "string", 'a name such as "EPSG:3857"']);
  return resolveCrs(name);
}

/** Whether x jumps along an edge, as it does at the antimeridian. A jump does not shrink when the edge is halved. */
function tears(from: Position, to: Position, fromX: number, toX: number, convert: Convert): boolean {
  // No map's rim is a smaller jump than half the circle of longitudes.
  const least = Math.max(Math.abs(toX - fromX) / 2, 180);
  for (let halvings = 0; Math.abs(toX - fromX) > least; halvings++) {
    if (halvings === MOST_HALVINGS) return true;
    const middle = [(from[0]! + to[0]!) / 2, (from[1]! + to[1]!) / 2];
    const [x] = convert(middle[0]!, middle[1]!);
    if (Math.abs(x - fromX) > Math.abs(x - toX)) [to, toX] = [middle, x];
    else [from, fromX] = [middle, x];
  }
  return false;
}
