import { GeometryError } from "../error.ts";
import { prepareLonLat } from "../geodesy/lon-lat.ts";
import type { GeometryInput } from "../shape.ts";
import { check, checkOptions, whole } from "../shapes/options.ts";
import type { Rebuilt } from "../shapes/rebuild.ts";
import { moveVertices } from "./move.ts";

export interface PixelOptions {
  /** The width of the world at zoom 0. 256 by default. */
  readonly tileSize?: number;
}

const RADIANS = Math.PI / 180;

function worldWidth(zoom: number, options: PixelOptions): number {
  check(zoom, "the zoom", [() => Number.isFinite(zoom) && zoom >= 0 && zoom <= 30, "a number from 0 to 30"]);
  const { tileSize = 256 } = checkOptions(options, { tileSize: whole(1, 65_536) });
  return tileSize * 2 ** zoom;
}

/** Web Mercator pixels from the top left corner of the world, not rounded. Past ±85.05° they are off the map. */
export function toPixels<T extends GeometryInput>(geometry: T, zoom: number, options: PixelOptions = {}): Rebuilt<T> {
  const width = worldWidth(zoom, options);
  prepareLonLat(geometry, 1);
  return moveVertices(geometry, (lon, lat) => {
    if (Math.abs(lat) === 90) throw new GeometryError("a pole has no place in Web Mercator");
    return [width * (0.5 + lon / 360), width * (0.5 - Math.asinh(Math.tan(lat * RADIANS)) / (2 * Math.PI))];
  });
}

/** The reverse of `toPixels`. */
export function fromPixels<T extends GeometryInput>(geometry: T, zoom: number, options: PixelOptions = {}): Rebuilt<T> {
  const width = worldWidth(zoom, options);
  return moveVertices(geometry, (x, y) => {
    const [east, north] = [x / width - 0.5, 0.5 - y / width];
    if (Math.abs(east) > 1 || Math.abs(north) > 6) throw new GeometryError("a pixel is far off the map at this zoom");
    return [360 * east, Math.atan(Math.sinh(2 * Math.PI * north)) / RADIANS];
  });
}
