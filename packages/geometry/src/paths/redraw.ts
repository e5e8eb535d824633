import type { Geometry, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { prepareLonLat } from "../geodesy/lon-lat.ts";
import { GEOMETRY_LIMITS } from "../limits.ts";
import type { GeometryInput } from "../shape.ts";
import { rebuild, type Rebuilt, type Simple, withPaths } from "../shapes/rebuild.ts";

/** What becomes of each part. It gets copies, and none that is empty. A line or polygon may become several. */
export interface Pen {
  readonly point?: (position: Position) => Position;
  readonly line: (line: Position[]) => Position[][];
  readonly polygon: (rings: Position[][]) => Position[][][];
}

/** Checks that GeoJSON is in longitude and latitude, and draws it anew. */
export function redraw<T extends GeometryInput>(input: T, pen: Pen): Rebuilt<T> {
  prepareLonLat(input, 1);
  return rebuild(input, (geometry) =>
    draw(
      withPaths(geometry, (copy) => copy),
      pen,
    ),
  );
}

/** A pen that treats lines and rings alike. */
export function eachPath(change: (path: Position[], isRing: boolean) => Position[]): Pen {
  return { line: (line) => [change(line, false)], polygon: (rings) => [rings.map((ring) => change(ring, true))] };
}

function draw(geometry: Simple, pen: Pen): Geometry {
  const point = pen.point ?? ((position: Position) => position);
  const line = (path: Position[]): Position[][] => (path.length > 0 ? pen.line(path) : [[]]);
  const polygon = (rings: Position[][]): Position[][][] => (rings.length > 0 ? pen.polygon(rings) : [[]]);
  switch (geometry.type) {
    case "Point":
      return { type: "Point", coordinates: point(geometry.coordinates) };
    case "MultiPoint":
      return { type: "MultiPoint", coordinates: geometry.coordinates.map(point) };
    case "LineString": {
      const parts = line(geometry.coordinates);
      return parts.length === 1
        ? { type: "LineString", coordinates: parts[0]! }
        : { type: "MultiLineString", coordinates: parts };
    }
    case "MultiLineString":
      return { type: "MultiLineString", coordinates: geometry.coordinates.flatMap(line) };
    case "Polygon": {
      const parts = polygon(geometry.coordinates);
      return parts.length === 1
        ? { type: "Polygon", coordinates: parts[0]! }
        : { type: "MultiPolygon", coordinates: parts };
    }
    case "MultiPolygon":
      return { type: "MultiPolygon", coordinates: geometry.coordinates.flatMap(polygon) };
  }
}

/** Counts the vertices that one call makes, and throws before there are too many. */
export function vertexBudget(advice: string): (vertices: number) => void {
  let left: number = GEOMETRY_LIMITS.pathVertices;
  return (vertices) => {
    if ((left -= vertices) >= 0) return;
    throw new GeometryError(`this would make more than ${GEOMETRY_LIMITS.pathVertices} new vertices: ${advice}`);
  };
}
