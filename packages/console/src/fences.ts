import { type AttributeRead, isObject, type Json, stringifyJson, type Value } from "@geosapl/engine";
import { areaHolds, distanceToBoundary, geodesicDistance, GeometryError, sharedShape } from "@geosapl/geometry";
import { maskCredentials } from "@geosapl/language";
import type { Point } from "geojson";
import { LIMITS } from "./limits.ts";
import type { DeviceState, LonLat } from "./protocol.ts";

export type Fences = ReadonlyMap<string, Json>;

const GRID_STEPS = 16;
/** Finding that out again would take as long each time. */
const unmeasurable = new WeakSet<object>();

/** The areas that attributes gave, such as Traccar's geofences, each named by its call. */
export function fencesAmong(reads: readonly AttributeRead[]): Map<string, Json> {
  return new Map(reads.filter(({ value }) => isArea(value)).map((read) => [nameOf(read), read.value as Json]));
}

function nameOf({ name, inputs: [first] }: AttributeRead): string {
  return first === undefined ? name : `${name} ${maskCredentials(stringifyJson(first))}`;
}

function isArea(value: Value): boolean {
  if (!isObject(value) || value.type === "Point" || typeof value.type !== "string") return false;
  try {
    const { isArea, parts } = sharedShape(value);
    return isArea && parts.length > 0;
  } catch {
    return false;
  }
}

export function edgesNear(position: LonLat, fences: Fences): DeviceState["edges"] {
  const point: Point = { type: "Point", coordinates: position };
  const edges = [...fences].flatMap(([fence, value]) => {
    if (!isObject(value) || unmeasurable.has(value)) return [];
    try {
      const shape = sharedShape(value);
      const inside = areaHolds(shape, ...position);
      return [{ fence, inside, metres: inside ? distanceToBoundary(shape, point) : geodesicDistance(shape, point) }];
    } catch (cause) {
      if (!(cause instanceof GeometryError)) throw cause;
      unmeasurable.add(value);
      return [];
    }
  });
  return edges.sort((first, second) => first.metres - second.metres).slice(0, LIMITS.edges);
}

export function isInside(position: LonLat, fences: Fences): boolean {
  return [...fences.values()].some((fence) => areaHolds(sharedShape(fence), ...position));
}

/** A place well inside the first polygon, if there is one. */
export function placeInside(fences: Fences): LonLat | undefined {
  for (const fence of fences.values()) {
    const polygon = sharedShape(fence).parts.find(({ isArea }) => isArea);
    if (!polygon) continue;
    const { minX, minY, maxX, maxY } = polygon.bounds;
    let best: { position: LonLat; metres: number } | undefined;
    for (let row = 1; row < GRID_STEPS; row++) {
      for (let column = 1; column < GRID_STEPS; column++) {
        const position: LonLat = [
          minX + ((maxX - minX) * column) / GRID_STEPS,
          minY + ((maxY - minY) * row) / GRID_STEPS,
        ];
        if (!areaHolds(polygon, ...position)) continue;
        const [edge] = edgesNear(position, new Map([["", fence]]));
        if (!best || (edge?.metres ?? 0) > best.metres) best = { position, metres: edge?.metres ?? 0 };
      }
    }
    return best?.position ?? [minX, minY];
  }
  return undefined;
}
