import type { GeoJSON, Polygon, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { pathOf } from "../geojson/write-figure.ts";
import { GEOMETRY_LIMITS } from "../limits.ts";
import { type GeometryInput, Shape } from "../shape.ts";
import { signedArea } from "../topology/measure.ts";
import { isRing, listPaths, rebuildPaths, type Rebuilt } from "./rebuild.ts";

/** Shells counter-clockwise and holes clockwise, as RFC 7946 asks. Each ring keeps its first vertex. */
export function rewind<T extends GeometryInput>(geometry: T): Rebuilt<T> {
  return rebuildPaths(geometry, (path, kind) => (isRing(kind) ? wound(path, kind === "shell") : path));
}

function wound(ring: Position[], counterClockwise: boolean): Position[] {
  const area = signedArea(pathOf(ring));
  return (counterClockwise ? area < 0 : area > 0) ? ring.reverse() : ring;
}

/** Each hole as a polygon of its own. */
export function holes(geometry: GeometryInput): Polygon[] {
  return listPaths(geometry)
    .filter(({ kind }) => kind === "hole")
    .map(({ path }) => ({ type: "Polygon", coordinates: [wound(path, true)] }));
}

/** Repeats the first position at the end of each ring that lacks it. Every other function refuses such a ring. */
export function closeRings<T extends GeometryInput>(geometry: T): Rebuilt<T> {
  return rebuildPaths(
    geometry instanceof Shape ? geometry : (closed(geometry) as GeoJSON),
    (path) => path,
  ) as Rebuilt<T>;
}

/** Walks a value that is not checked yet, and leaves what it does not understand to the check. */
function closed(root: unknown): unknown {
  let items = 0;
  const each = (list: unknown, change: (item: unknown) => unknown): unknown => {
    if (!Array.isArray(list)) return list;
    items += list.length;
    if (items > GEOMETRY_LIMITS.parts + GEOMETRY_LIMITS.vertices) throw new GeometryError("the geometry is too large");
    return list.map(change);
  };
  const ring = (positions: unknown): unknown => closedRing(each(positions, (position) => position));
  const polygon = (rings: unknown): unknown => each(rings, ring);
  const visit = (value: unknown, depth: number): unknown => {
    if (typeof value !== "object" || value === null || depth > GEOMETRY_LIMITS.nesting + 2) return value;
    const fields = value as Record<string, unknown>;
    const inner = (member: unknown): unknown => visit(member, depth + 1);
    switch (fields.type) {
      case "Polygon":
        return { ...fields, coordinates: polygon(fields.coordinates) };
      case "MultiPolygon":
        return { ...fields, coordinates: each(fields.coordinates, polygon) };
      case "GeometryCollection":
        return { ...fields, geometries: each(fields.geometries, inner) };
      case "FeatureCollection":
        return { ...fields, features: each(fields.features, inner) };
      case "Feature":
        return { ...fields, geometry: inner(fields.geometry) };
      default:
        return value;
    }
  };
  return visit(root, 0);
}

function closedRing(ring: unknown): unknown {
  if (!Array.isArray(ring)) return ring;
  const positions = ring as unknown[];
  const [first, last] = [positions[0], positions.at(-1)];
  if (!Array.isArray(first) || !Array.isArray(last)) return ring;
  return first[0] === last[0] && first[1] === last[1] ? ring : [...positions, first];
}
