import { createRequire } from "node:module";
import type Proj4 from "proj4";
import { GeometryError } from "../error.ts";

export type Convert = (x: number, y: number) => [number, number];

/** Both ways between a system and WGS84. x is the easting or the longitude. They throw a GeometryError. */
export interface Converter {
  readonly toLonLat: Convert;
  readonly fromLonLat: Convert;
}

export const IDENTITY: Converter = { toLonLat: (x, y) => [x, y], fromLonLat: (x, y) => [x, y] };

/** How far a position may be from itself after going there and back. Past its domain a projection gives nonsense. */
const ROUND_TRIP = { degrees: 1e-3, units: 100 };

/** Takes PROJ's syntax or WKT. `name` is for messages. */
export function converterFor(definition: string, name: string): Converter {
  const proj4 = createRequire(import.meta.url)("proj4") as typeof Proj4;
  let converter: Proj4.Converter;
  try {
    converter = proj4(definition, "WGS84");
  } catch {
    throw new GeometryError(`the projection of ${name} is not supported`);
  }
  const hasOwnAxes = definition.includes("+axis=");
  const guarded =
    (direction: "forward" | "inverse"): Convert =>
    (x, y) => {
      try {
        const [first = NaN, second = NaN] = converter[direction]([x, y], hasOwnAxes);
        return [first, second];
      } catch {
        return [NaN, NaN];
      }
    };
  const [forward, inverse] = [guarded("forward"), guarded("inverse")];
  const outside = (): GeometryError => new GeometryError(`a position is outside the area that ${name} can describe`);
  // The east and west edges of a map of the world are one line, so x may come back as the other.
  const wraps = /longlat|=merc|=eqc|^\s*GEOG|Mercator_Auxiliary/i.test(definition);

  return {
    toLonLat(x, y) {
      const lonLat = forward(x, y);
      const [backX, backY] = inverse(...lonLat);
      const miss = Math.hypot(wraps && Math.abs(lonLat[0]) > 179.99 ? 0 : backX - x, backY - y);
      if (!(miss <= ROUND_TRIP.units && Math.abs(lonLat[1]) <= 90)) throw outside();
      return lonLat;
    },
    fromLonLat(longitude, latitude) {
      const position = inverse(longitude, latitude);
      const [backLongitude, backLatitude] = forward(...position);
      const eastward = Math.sin(((backLongitude - longitude) * Math.PI) / 360) * Math.cos((latitude * Math.PI) / 180);
      if (!(Math.hypot((eastward * 360) / Math.PI, backLatitude - latitude) <= ROUND_TRIP.degrees)) throw outside();
      return position;
    },
  };
}
