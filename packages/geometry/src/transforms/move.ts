import type { Position } from "geojson";
import type { Convert } from "../crs/converter.ts";
import { GeometryError } from "../error.ts";
import type { GeometryInput } from "../shape.ts";
import { rebuildPaths, type Rebuilt } from "../shapes/rebuild.ts";

/** Converts x and y, and keeps the altitude. */
export function moved([x, y, ...rest]: Position, convert: Convert): Position {
  const place = convert(x!, y!);
  if (!place.every(Number.isFinite)) throw new GeometryError("a position leaves the range of numbers");
  return [...place, ...rest];
}

export function moveVertices<T extends GeometryInput>(geometry: T, convert: Convert): Rebuilt<T> {
  return rebuildPaths(geometry, (path) => path.map((position) => moved(position, convert)));
}
