import type { Geometry, Position } from "geojson";
import { type GeometryInput, prepare } from "../shape.ts";
import { intersection } from "../topology/overlay.ts";
import { withinTimeLimit } from "../topology/time-limit.ts";
import { type Box, boxToPolygon, readBox } from "./box.ts";
import {
  assemble,
  listPaths,
  listPolygons,
  rebuild,
  type Rebuilt,
  samePlace,
  type Simple,
  withPaths,
} from "./rebuild.ts";
import { rewind } from "./rings.ts";

/** What lies in a box, its sides included. Polygons stay valid polygons, and lines keep their direction. */
export function clipToBox<T extends GeometryInput>(geometry: T, box: readonly number[]): Rebuilt<T> {
  const boxes = readBox(box);
  return withinTimeLimit([prepare(geometry)], () => rebuild(geometry, (part) => clip(part, boxes, box)));
}

function clip(geometry: Simple, boxes: Box[], whole: readonly number[]): Geometry {
  const paths = listPaths(geometry).map(({ path }) => path);
  const positions = paths.flat();
  if (boxes.some((box) => positions.every((position) => holds(box, position)))) {
    return withPaths(geometry, (path) => path);
  }
  if (geometry.type.endsWith("Point")) {
    const inside = positions.filter((position) => boxes.some((box) => holds(box, position)));
    return assemble([], [], inside);
  }
  if (geometry.type.endsWith("LineString")) {
    const lines = paths.flatMap((line) => boxes.flatMap((box) => clipLine(line, box)));
    return assemble([], lines, []);
  }
  const place = (position: Position): string => `${position[0]!} ${position[1]!}`;
  const high = new Map(positions.filter(({ length }) => length > 2).map((position) => [place(position), position]));
  const polygons = listPolygons(intersection(geometry, boxToPolygon(whole))).map((rings) =>
    rings.map((ring) => ring.map((position) => high.get(place(position)) ?? position)),
  );
  return rewind(assemble(polygons, [], []));
}

function holds([west, south, east, north]: Box, [x, y]: Position): boolean {
  return x! >= west && x! <= east && y! >= south && y! <= north;
}

function clipLine(line: Position[], box: Box): Position[][] {
  const pieces: Position[][] = [];
  let piece: Position[] | undefined;
  for (let index = 1; index < line.length; index++) {
    const edge = clipEdge(line[index - 1]!, line[index]!, box);
    if (edge && !samePlace(...edge)) {
      if (!piece) pieces.push((piece = [edge[0]]));
      piece.push(edge[1]);
    }
    if (!holds(box, line[index]!)) piece = undefined;
  }
  return pieces;
}

/** Liang and Barsky's method. */
function clipEdge(from: Position, to: Position, box: Box): [Position, Position] | undefined {
  let [enter, leave] = [0, 1];
  for (const axis of [0, 1]) {
    const [start, run, min, max] = [from[axis]!, to[axis]! - from[axis]!, box[axis]!, box[axis + 2]!];
    if (run === 0) {
      if (start < min || start > max) return undefined;
    } else {
      enter = Math.max(enter, ((run > 0 ? min : max) - start) / run);
      leave = Math.min(leave, ((run > 0 ? max : min) - start) / run);
    }
  }
  if (enter >= leave) return undefined;
  // Rounding must not put a new vertex outside.
  const at = (share: number): Position =>
    from.slice(0, to.length).map((start, axis) => {
      const value = start + share * (to[axis]! - start);
      return axis < 2 ? Math.min(Math.max(value, box[axis]!), box[axis + 2]!) : value;
    });
  return [holds(box, from) ? from : at(enter), holds(box, to) ? to : at(leave)];
}
