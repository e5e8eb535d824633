import type { Geometry, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { checkLonLat } from "../geodesy/lon-lat.ts";
import { type GeometryInput, readShape } from "../shape.ts";
import { check, checkOptions, FLAG, oneOf } from "../shapes/options.ts";
import { isRing, listPaths } from "../shapes/rebuild.ts";
import { closeRings } from "../shapes/rings.ts";

export interface XY {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
}
export type Vertex = readonly number[] | XY;

export interface VerticesOptions {
  /** `[x, y]` by default, `[y, x]`, or `{x, y}`. */
  readonly format?: "lonlat" | "latlon" | "xy";
  /** False leaves out the last position of each ring, which repeats its first. */
  readonly closing?: boolean;
}

/** All positions in one flat list, in the order of the input. */
export function vertices(geometry: GeometryInput, options: VerticesOptions & { format: "xy" }): XY[];
export function vertices(
  geometry: GeometryInput,
  options?: VerticesOptions & { format?: "lonlat" | "latlon" },
): Position[];
export function vertices(geometry: GeometryInput, options?: VerticesOptions): Vertex[];
export function vertices(geometry: GeometryInput, options: VerticesOptions = {}): Vertex[] {
  const { format, closing = true } = checkOptions(options, { format: oneOf("lonlat", "latlon", "xy"), closing: FLAG });
  const positions = listPaths(geometry).flatMap(({ path, kind }) =>
    isRing(kind) && !closing ? path.slice(0, -1) : path,
  );
  if (format === "xy") return positions.map(([x, y, z]) => ({ x: x!, y: y!, ...(z !== undefined && { z }) }));
  return format === "latlon" ? positions.map(swapped) : positions;
}

function swapped([first, second, ...rest]: Position): Position {
  return [second!, first!, ...rest];
}

const TYPES = ["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon"] as const;
export type VerticesType = (typeof TYPES)[number];

/** A geometry from a list of vertices, or from a list of such lists for several lines or rings. Closes rings. */
export function fromVertices(
  list: Vertex | readonly Vertex[] | readonly (readonly Vertex[])[],
  type: VerticesType,
  options: Pick<VerticesOptions, "format"> = {},
): Geometry {
  check(type, "the type", oneOf(...TYPES));
  const { format } = checkOptions(options, { format: oneOf("lonlat", "latlon", "xy") });
  const path = (items: unknown): Position[] => readVertices(items, format === "latlon");
  let coordinates: unknown;
  if (type === "Point") {
    const positions = path(isVertex(list) ? [list] : list);
    if (positions.length !== 1) throw new GeometryError(`a Point has 1 vertex, not ${positions.length}`);
    coordinates = positions[0];
  } else if (type === "MultiPoint" || type === "LineString") {
    coordinates = path(list);
  } else {
    const items: unknown = list;
    coordinates = Array.isArray(items) && !isVertex(items[0]) ? Array.from(items, path) : [path(list)];
  }
  const geometry = closeRings({ type, coordinates } as Geometry);
  if (format === "latlon") checkLonLat(readShape(geometry));
  return geometry;
}

function isVertex(value: unknown): boolean {
  return !Array.isArray(value) || typeof value[0] === "number";
}

/** The format concerns arrays alone: an object names its axes. */
export function readVertices(list: unknown, latitudeFirst = false): Position[] {
  if (!Array.isArray(list)) throw new GeometryError("expected an array of vertices");
  return Array.from(list, (vertex: unknown, index) => {
    const { x, y, z } = (vertex ?? {}) as Partial<XY>;
    const position: unknown[] = Array.isArray(vertex) ? Array.from(vertex) : z === undefined ? [x, y] : [x, y, z];
    if (position.length < 2 || !position.every(Number.isFinite)) {
      throw new GeometryError(`vertex ${index} must be an array of at least 2 finite numbers, or {x, y}`);
    }
    return latitudeFirst && Array.isArray(vertex) ? swapped(position as Position) : (position as Position);
  });
}
