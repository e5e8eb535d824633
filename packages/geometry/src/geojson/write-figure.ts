import type { Geometry, Position } from "geojson";
import { type Figure, type Path, pathsOf } from "../figure.ts";

/** The figure as new GeoJSON, vertex for vertex. */
export function writeFigure(figure: Figure): Geometry {
  switch (figure.type) {
    case "Point":
      return { type: "Point", coordinates: [figure.x, figure.y] };
    case "MultiPoint":
    case "LineString":
      return { type: figure.type, coordinates: positionsOf(figure.path) };
    case "MultiLineString":
    case "Polygon":
      return { type: figure.type, coordinates: figure.paths.map(positionsOf) };
    case "MultiPolygon":
      return { type: "MultiPolygon", coordinates: figure.members.map((member) => pathsOf(member).map(positionsOf)) };
    case "GeometryCollection":
      return { type: "GeometryCollection", geometries: figure.members.map(writeFigure) };
  }
}

export function positionsOf(path: Path): Position[] {
  return Array.from({ length: path.length / 2 }, (_, index) => [path[2 * index]!, path[2 * index + 1]!]);
}

export function pathOf(positions: readonly Position[]): Path {
  const path = new Float64Array(2 * positions.length);
  positions.forEach((position, index) => {
    path[2 * index] = position[0]!;
    path[2 * index + 1] = position[1]!;
  });
  return path;
}
