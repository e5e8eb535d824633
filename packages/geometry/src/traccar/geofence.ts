import type { Geometry } from "geojson";
import { GeometryError } from "../error.ts";
import { parseNumber } from "../formats/positions.ts";
import { type DrawCircle, readArea } from "./area.ts";

type Members = Readonly<Record<string, unknown>>;

const DEFAULT_CORRIDOR_METRES = 25;

/** The area of a Traccar geofence, with its bounds in altitude as the members `floor` and `ceiling`. */
export function readTraccarGeofence({ area, attributes }: Members, circle?: DrawCircle): Geometry {
  if (typeof area !== "string") throw new GeometryError("the geofence has no area");
  const geometry = readArea(
    area,
    () => {
      const metres = numberIn(attributes, "polylineDistance") ?? DEFAULT_CORRIDOR_METRES;
      if (metres <= 0) throw new GeometryError("the geofence's polylineDistance must be above 0");
      return metres;
    },
    circle,
  );
  // To Traccar, 0 is no bound.
  const [floor, ceiling] = [numberIn(attributes, "floor"), numberIn(attributes, "ceiling")];
  return { ...geometry, ...(floor ? { floor } : {}), ...(ceiling ? { ceiling } : {}) };
}

function numberIn(attributes: unknown, name: string): number | undefined {
  const value = (attributes as Members | null | undefined)?.[name];
  if (value === undefined || value === null) return undefined;
  const number = typeof value === "string" ? parseNumber(value.trim()) : value;
  if (typeof number !== "number") throw new GeometryError(`the geofence's ${name} must be a number`);
  return number;
}
