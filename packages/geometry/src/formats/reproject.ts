import type { Position } from "geojson";
import type { Crs } from "../crs/crs.ts";
import { checkLatitude } from "./positions.ts";
import { at, type Place } from "./source.ts";

/** Turns positions into longitude and latitude, in place. Heights stay as they are. */
export function reproject(positions: Position[], crs: Crs, northingFirst: boolean, place: Place): Position[] {
  at(place, () => {
    for (const position of positions) {
      if (northingFirst) [position[0], position[1]] = [position[1]!, position[0]!];
      [position[0], position[1]] = crs.toLonLat(position[0]!, position[1]!);
      checkLatitude(position, place);
    }
  });
  return positions;
}
