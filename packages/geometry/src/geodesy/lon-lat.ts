import type { Point } from "geojson";
import { GeometryError, placed } from "../error.ts";
import { type GeometryInput, prepareArgument, type Shape } from "../shape.ts";

/** Past ±180, so that a shape may run across the antimeridian uncut. */
const LONGITUDE_LIMIT = 360;

/** Takes the greatest magnitudes of a geometry's coordinates. */
function checkRange(lon: number, lat: number): void {
  if (lon > LONGITUDE_LIMIT) {
    throw new GeometryError(`a longitude is past ±${LONGITUDE_LIMIT}: coordinates must be degrees, not projected`);
  }
  if (lat > 90) throw new GeometryError("a latitude is past ±90: are the axes swapped? Longitude comes first");
}

export function checkLonLat(shape: Shape): void {
  const { figure } = shape;
  if (figure.type === "Point") {
    checkRange(Math.abs(figure.x), Math.abs(figure.y));
  } else {
    const { minX, minY, maxX, maxY } = shape.bounds;
    checkRange(Math.max(-minX, maxX), Math.max(-minY, maxY));
  }
}

/** Like `prepareArgument`, for a geometry that must be in longitude and latitude. */
export function prepareLonLat(geometry: GeometryInput, ordinal: number): Shape {
  const shape = prepareArgument(geometry, ordinal);
  try {
    checkLonLat(shape);
  } catch (cause) {
    throw placed(cause, `argument ${ordinal}`);
  }
  return shape;
}

export function preparePoint(geometry: GeometryInput, ordinal: number): { readonly x: number; readonly y: number } {
  const { figure } = prepareLonLat(geometry, ordinal);
  if (figure.type !== "Point") throw new GeometryError(`argument ${ordinal}: expected a Point`);
  return figure;
}

export function checkMetres(metres: number): void {
  if (!Number.isFinite(metres)) throw new GeometryError("the distance must be a finite number of metres");
}

/** Whether `test` holds for any name of a longitude, such as -170 or 190, that lies in a range. */
export function someTurn(lon: number, min: number, max: number, test: (lon: number) => boolean): boolean {
  for (let turn = Math.ceil((min - lon) / 360); lon + 360 * turn <= max; turn++) {
    if (test(lon + 360 * turn)) return true;
  }
  return false;
}

/** A GeoJSON Point. Throws a GeometryError for what is no longitude and latitude. */
export function point(lon: number, lat: number): Point {
  if (!Number.isFinite(lon) || !Number.isFinite(lat)) throw new GeometryError("coordinates must be finite numbers");
  checkRange(Math.abs(lon), Math.abs(lat));
  return { type: "Point", coordinates: [lon, lat] };
}
