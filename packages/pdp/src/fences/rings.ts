import { contains, GEOMETRY_LIMITS, prepare } from "@geosapl/geometry";
import Flatbush from "flatbush";
import type { MultiPolygon, Polygon, Position } from "geojson";

export type Ring = Position[];

const SAMPLES = 15;

export function closed(ring: Ring): Ring {
  const [first, last] = [ring[0], ring.at(-1)];
  if (!Array.isArray(first) || !Array.isArray(last)) return ring;
  return first[0] === last[0] && first[1] === last[1] ? ring : [...ring, [...first]];
}

/** Leaves what is not GeoJSON as it is, for the check that follows. */
export function withClosedRings(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null || depth > GEOMETRY_LIMITS.nesting + 2) return value;
  const fields = value as Record<string, unknown>;
  const each = (items: unknown, change: (item: unknown) => unknown): unknown =>
    Array.isArray(items) ? items.map(change) : items;
  const inner = (member: unknown): unknown => withClosedRings(member, depth + 1);
  const close = (rings: unknown): unknown => each(rings, (ring) => (Array.isArray(ring) ? closed(ring as Ring) : ring));
  switch (fields.type) {
    case "FeatureCollection":
      return { ...fields, features: each(fields.features, inner) };
    case "Feature":
      return { ...fields, geometry: inner(collapsedCircle(fields) ?? fields.geometry) };
    case "GeometryCollection":
      return { ...fields, geometries: each(fields.geometries, inner) };
    case "Polygon":
      return { ...fields, coordinates: close(fields.coordinates) };
    case "MultiPolygon":
      return { ...fields, coordinates: each(fields.coordinates, close) };
    // Several programs write this type, which GeoJSON does not have.
    case "Circle":
    case "circle": {
      const { center, ...rest } = fields;
      return {
        ...rest,
        type: "Point",
        coordinates: center ?? fields.coordinates,
        extent: { ...rest, ...(fields.properties as object), subType: "Circle" },
      };
    }
    default:
      return value;
  }
}

/** The geodesic mode of Mapbox GL Draw saves a circle as a ring of its centre, with `circleRadius` in kilometres. */
function collapsedCircle({ geometry, properties }: Record<string, unknown>): object | undefined {
  const kilometres = (properties as { circleRadius?: unknown } | null | undefined)?.circleRadius;
  if (typeof kilometres !== "number") return undefined;
  const { type, coordinates } = (geometry ?? {}) as Record<string, unknown>;
  const ring: unknown = type === "Polygon" && Array.isArray(coordinates) ? coordinates[0] : undefined;
  if (!Array.isArray(ring) || !ring.every((position) => Array.isArray(position))) return undefined;
  const [centre] = ring as Ring;
  const isCollapsed = centre && (ring as Ring).every(([x, y]) => x === centre[0] && y === centre[1]);
  return isCollapsed ? { type: "Circle", center: centre, radius: 1000 * kilometres } : undefined;
}

/** For a ring as a file has it, where an integer too long for a double is a bigint. */
export function asDoubles(ring: Ring): Ring {
  return ring.map((position) => position.slice(0, 2).map(Number));
}

/** Positive for a ring that runs counterclockwise. */
export function signedArea(ring: Ring): number {
  const [x = 0, y = 0] = ring[0] ?? [];
  let sum = 0;
  for (let index = 2; index < ring.length; index++) {
    const from = ring[index - 1]!;
    const to = ring[index]!;
    sum += (from[0]! - x) * (to[1]! - y) - (to[0]! - x) * (from[1]! - y);
  }
  return sum / 2;
}

/** As RFC 7946 has it: the outer ring counterclockwise, and holes clockwise. */
export function oriented(rings: Ring[]): Ring[] {
  return rings.map((ring, index) => (signedArea(ring) < 0 === (index === 0) ? [...ring].reverse() : ring));
}

export function boundsOf(ring: Ring): [west: number, south: number, east: number, north: number] {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of ring as [number, number][]) {
    west = Math.min(west, x);
    south = Math.min(south, y);
    east = Math.max(east, x);
    north = Math.max(north, y);
  }
  return [west, south, east, north];
}

export function asGeometry(polygons: Ring[][]): Polygon | MultiPolygon {
  return polygons.length === 1
    ? { type: "Polygon", coordinates: polygons[0]! }
    : { type: "MultiPolygon", coordinates: polygons };
}

/** Sorts rings into polygons and their holes by what lies in what, whichever way they run. */
export function nestRings(loose: Ring[]): Polygon | MultiPolygon {
  if (loose.length === 0) return asGeometry([]);
  const index = new Flatbush(loose.length);
  const nodes = loose.map(closed).map((ring) => {
    const bounds = boundsOf(ring);
    index.add(...bounds);
    const shape = prepare({ type: "Polygon", coordinates: [ring] });
    return { ring, bounds, shape, area: Math.abs(signedArea(ring)), polygon: [ring], isHole: false };
  });
  index.finish();

  for (const node of [...nodes].sort((a, b) => b.area - a.area)) {
    const [west, south, east, north] = node.bounds;
    // A hole may touch its outer ring, so no single vertex decides.
    const step = Math.ceil(node.ring.length / SAMPLES);
    const samples = node.ring.filter((_, at) => at > 0 && at % step === 0);
    const parent = index
      .search(west, south, west, south)
      .map((at) => nodes[at]!)
      .filter(({ area, bounds }) => area > node.area && bounds[2] >= east && bounds[3] >= north)
      .sort((a, b) => a.area - b.area)
      .find(({ shape }) => {
        const inside = samples.filter((coordinates) => contains(shape, { type: "Point", coordinates }));
        return 2 * inside.length >= samples.length;
      });
    if (!parent || parent.isHole) continue;
    node.isHole = true;
    parent.polygon.push(node.ring);
  }
  return asGeometry(nodes.filter(({ isHole }) => !isHole).map(({ polygon }) => polygon));
}
