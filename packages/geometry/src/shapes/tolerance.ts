import type { Position } from "geojson";
import { GeometryError } from "../error.ts";
import { geodesicDistance } from "../geodesy/distance.ts";
import { prepareLonLat } from "../geodesy/lon-lat.ts";
import { type GeometryInput, prepareArgument } from "../shape.ts";
import { check, checkOptions, NOT_NEGATIVE, oneOf } from "./options.ts";
import { isRing, type KindedPath, listPaths, rebuildPaths, type Rebuilt } from "./rebuild.ts";

export interface ToleranceOptions {
  /** Of the tolerance. "coordinates" if left out. */
  readonly unit?: "coordinates" | "metres";
}

type IsNear = (a: Position, b: Position) => boolean;

/** Rings whose vertices nearly all lie within the tolerance of each other could take a quadratic time to compare. */
const COMPARISONS = { base: 200_000, perVertex: 20 };
const SHORTEST_DEGREE_OF_LATITUDE = 110_574;

function nearness(geometries: GeometryInput[], tolerance: number, options: ToleranceOptions): IsNear {
  check(tolerance, "the tolerance", NOT_NEGATIVE);
  const isMetric = checkOptions(options, { unit: oneOf("coordinates", "metres") }).unit === "metres";
  geometries.forEach((geometry, index) => (isMetric ? prepareLonLat : prepareArgument)(geometry, index + 1));
  if (!isMetric) return (a, b) => Math.hypot(a[0]! - b[0]!, a[1]! - b[1]!) <= tolerance;
  return (a, b) =>
    Math.abs(a[1]! - b[1]!) * SHORTEST_DEGREE_OF_LATITUDE <= tolerance &&
    geodesicDistance({ type: "Point", coordinates: a }, { type: "Point", coordinates: b }) <= tolerance;
}

/** Drops each vertex within the tolerance of the last one kept. A line keeps its ends, and a ring stays closed. */
export function dropRepeated<T extends GeometryInput>(
  geometry: T,
  tolerance = 0,
  options: ToleranceOptions = {},
): Rebuilt<T> {
  const isNear = nearness([geometry], tolerance, options);
  return rebuildPaths(geometry, (path, kind) => {
    if (path.length < 2) return path;
    const kept = [path[0]!];
    for (const position of path.slice(1, kind === "points" ? undefined : -1)) {
      if (!isNear(kept.at(-1)!, position)) kept.push(position);
    }
    if (kind === "points") return kept;
    const end = path.at(-1)!;
    while (kept.length > 1 && isNear(kept.at(-1)!, end)) kept.pop();
    if (isRing(kind) && kept.length < 3) throw new GeometryError("a ring would have fewer than 3 corners left");
    return [...kept, end];
  });
}

/**
 * Whether both have the same parts in the same order, and each vertex lies within the tolerance of its counterpart.
 * A ring may start at any vertex and run either way.
 */
export function equalsWithin(
  a: GeometryInput,
  b: GeometryInput,
  tolerance: number,
  options: ToleranceOptions = {},
): boolean {
  const isNear = nearness([a, b], tolerance, options);
  const [own, other] = [pieces(a), pieces(b)];
  let allowed = COMPARISONS.base + COMPARISONS.perVertex * own.reduce((sum, { path }) => sum + path.length, 0);
  const counted: IsNear = (first, second) => {
    if (--allowed < 0) throw new GeometryError("the tolerance is too wide for rings with so many close vertices");
    return isNear(first, second);
  };
  return (
    own.length === other.length &&
    own.every(({ path, kind }, index) => {
      const twin = other[index]!;
      if (kind !== twin.kind || path.length !== twin.path.length) return false;
      if (isRing(kind)) return ringsMatch(path.slice(1), twin.path.slice(1), counted);
      return path.every((position, at) => isNear(position, twin.path[at]!));
    })
  );
}

/** Each point is a piece of its own, however the points are grouped. */
function pieces(geometry: GeometryInput): KindedPath[] {
  return listPaths(geometry).flatMap(({ path, kind }): KindedPath[] =>
    kind === "points" ? path.map((position) => ({ path: [position], kind })) : [{ path, kind }],
  );
}

function ringsMatch(own: Position[], other: Position[], isNear: IsNear): boolean {
  const count = own.length;
  // The rings that start alike come first, since they are the most common.
  return other.some((_, shift) =>
    [1, -1].some((way) =>
      own.every((position, at) => isNear(position, other[(way * (at + 1) + shift - 1 + 2 * count) % count]!)),
    ),
  );
}
