import type { Geometry, MultiPolygon, Polygon, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { parseNumber } from "../formats/positions.ts";
import { geodesicBuffer } from "../geodesy/buffer.ts";
import { fineCircle } from "../geodesy/fine-circle.ts";
import { intersection } from "../topology/overlay.ts";
import { repairPolygon } from "../topology/repair.ts";
import { centreLine } from "./corridor.ts";

const FORMS = {
  CIRCLE: /^CIRCLE\s*\(([^(),]*),([^(),]*)\)$/,
  POLYGON: /^POLYGON\s*\(\s*\(([^()]*)\)\s*\)$/,
  LINESTRING: /^LINESTRING\s*\(([^()]*)\)$/,
};

export type DrawCircle = (lon: number, lat: number, metres: number) => Geometry;

/** The area that Traccar's text means. It looks like WKT, but has latitude first, circles, and rings left open. */
export function readArea(area: string, corridorMetres: () => number, circle: DrawCircle = fineCircle): Geometry {
  const text = area.trim();
  const [, centre, radius = ""] = FORMS.CIRCLE.exec(text) ?? [];
  if (centre !== undefined) {
    const metres = parseNumber(radius.trim()) ?? 0;
    if (metres <= 0) throw new GeometryError("the radius of a CIRCLE must be a number above 0");
    const [lon, lat] = readPairs(centre, 1)[0]!;
    return circle(lon!, lat!, metres);
  }

  const ring = FORMS.POLYGON.exec(text)?.[1];
  if (ring !== undefined) return polygonOf(readPairs(ring, 3));

  const line = FORMS.LINESTRING.exec(text)?.[1];
  if (line === undefined) {
    throw new GeometryError(
      "the area must be CIRCLE (lat lon, metres), POLYGON ((lat lon, ...)) or LINESTRING (lat lon, ...)",
    );
  }
  const metres = corridorMetres();
  return geodesicBuffer(centreLine(readPairs(line, 2), metres), metres);
}

function readPairs(text: string, fewest: number): Position[] {
  const pairs = text.split(",").map((pair, index) => {
    const [latitude, longitude, ...more] = pair.trim().split(/\s+/).map(parseNumber);
    if (latitude === undefined || longitude === undefined || more.length > 0) {
      throw new GeometryError(`point ${index + 1} of the area must be two numbers`);
    }
    if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) {
      throw new GeometryError(
        `point ${index + 1} of the area must have a latitude within ±90, then a longitude within ±180`,
      );
    }
    return [longitude, latitude];
  });
  if (pairs.length < fewest) throw new GeometryError(`the area needs at least ${fewest} points`);
  return pairs;
}

function polygonOf(points: Position[]): Geometry {
  // This is Traccar's own test for a polygon across the antimeridian.
  const crosses = points.some(([x]) => x! > 90) && points.some(([x]) => x! < -90);
  const ring = crosses ? points.map(([x, y]) => [x! < -90 ? x! + 360 : x!, y!]) : points;
  const [first, last] = [ring[0]!, ring.at(-1)!];
  if (first[0] !== last[0] || first[1] !== last[1]) ring.push([...first]);
  if (ring.length < 4) throw new GeometryError("the area needs at least 3 points");

  const area = repairPolygon([ring])?.geometry ?? { type: "Polygon", coordinates: [ring] };
  const polygons = crosses ? [...sideOf(area, 0), ...sideOf(area, 360)] : polygonsIn(area);
  if (polygons.length === 0) throw new GeometryError("the POLYGON encloses nothing");
  return polygons.length === 1
    ? { type: "Polygon", coordinates: polygons[0]! }
    : { type: "MultiPolygon", coordinates: polygons };
}

/** The part within 180 degrees of a meridian, with longitudes counted from it. */
function sideOf(area: Polygon | MultiPolygon, meridian: number): Position[][][] {
  const [west, east] = [meridian - 180, meridian + 180];
  const frame = [west, east, east, west, west].map((x, corner) => [x, corner === 2 || corner === 3 ? 90 : -90]);
  return polygonsIn(intersection(area, { type: "Polygon", coordinates: [frame] })).map((rings) =>
    rings.map((ring) => ring.map(([x, y]) => [x! - meridian, y!])),
  );
}

function polygonsIn(geometry: Geometry): Position[][][] {
  if (geometry.type === "GeometryCollection") return geometry.geometries.flatMap(polygonsIn);
  if (geometry.type === "MultiPolygon") return geometry.coordinates;
  return geometry.type === "Polygon" && geometry.coordinates.length > 0 ? [geometry.coordinates] : [];
}
