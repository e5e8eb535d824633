import type { Geometry, Position } from "geojson";
import { type Figure, partsOf, type Path, pathsOf } from "../figure.ts";
import { pathOf, positionsOf } from "../geojson/write-figure.ts";
import { orientation } from "../locate/orientation.ts";
import { withoutRepeats } from "./snap.ts";

/** Writes a constructed figure in the one form that docs/geometry.md describes. */
export function normalForm(figure: Figure): Geometry {
  const parts = partsOf(figure);
  const pathsOfType = (type: string): Path[] => parts.filter((part) => part.type.endsWith(type)).flatMap(pathsOf);
  const points = pathsOfType("Point")
    .flatMap(plainPositions)
    .sort(byPosition)
    .filter((point, index, all) => index === 0 || byPosition(point, all[index - 1]!) !== 0);
  const lines = pathsOfType("LineString")
    .filter((path) => path.length > 0)
    .map(normalLine)
    .sort(byPath);
  const polygons = parts
    .filter(({ type }) => type === "Polygon")
    .map((polygon) => {
      const [shell, ...holes] = pathsOf(polygon).map((ring, index) => normalRing(ring, index === 0));
      return [shell!, ...holes.sort(byPath)];
    })
    .sort((a, b) => byPath(a[0]!, b[0]!));

  const geometries = [
    ...points.map((coordinates): Geometry => ({ type: "Point", coordinates })),
    ...lines.map((coordinates): Geometry => ({ type: "LineString", coordinates })),
    ...polygons.map((coordinates): Geometry => ({ type: "Polygon", coordinates })),
  ];
  if (geometries.length === 1) return geometries[0]!;
  if (geometries.length > 0) {
    if (geometries.length === points.length) return { type: "MultiPoint", coordinates: points };
    if (geometries.length === lines.length) return { type: "MultiLineString", coordinates: lines };
    if (geometries.length === polygons.length) return { type: "MultiPolygon", coordinates: polygons };
  }
  return { type: "GeometryCollection", geometries };
}

/** Adding 0 turns -0 into 0. */
function plainPositions(path: Path): Position[] {
  return positionsOf(withoutRepeats(path).map((coordinate) => coordinate + 0));
}

function normalLine(path: Path): Position[] {
  const positions = plainPositions(path);
  if (positions.length === 1) return [positions[0]!, [...positions[0]!]];
  const order = byPosition(positions[0]!, positions.at(-1)!);
  if (order === 0) return normalRing(path, true);
  return corners(order < 0 ? positions : positions.reverse());
}

function normalRing(ring: Path, clockwise: boolean): Position[] {
  const open = plainPositions(ring);
  if (open.length > 1) open.pop();
  const first = open.reduce((least, position, index) => (byPosition(position, open[least]!) < 0 ? index : least), 0);
  const closed = corners([...open.slice(first), ...open.slice(0, first), [...open[first]!]]);
  return isClockwise(pathOf(closed)) === clockwise ? closed : closed.reverse();
}

/** Drops each vertex that lies exactly on the straight way between its neighbours. */
function corners(positions: readonly Position[]): Position[] {
  return positions.filter((position, index) => {
    const [before, after] = [positions[index - 1], positions[index + 1]];
    if (!before || !after || turn(before, position, after) !== 0) return true;
    return Math.sign(byPosition(before, position)) !== Math.sign(byPosition(position, after));
  });
}

/** Exact, for a ring that repeats no vertex: it looks at the turn at the least one. */
export function isClockwise(ring: Path): boolean {
  const end = ring.length - 2;
  let least = 0;
  for (let at = 2; at < end; at += 2) {
    if ((ring[at]! - ring[least]! || ring[at + 1]! - ring[least + 1]!) < 0) least = at;
  }
  const before = (least || end) - 2;
  return (
    orientation(ring[before]!, ring[before + 1]!, ring[least]!, ring[least + 1]!, ring[least + 2]!, ring[least + 3]!) <
    0
  );
}

export function turn(a: Position, b: Position, c: Position): number {
  return orientation(a[0]!, a[1]!, b[0]!, b[1]!, c[0]!, c[1]!);
}

export function byPosition(a: Position, b: Position): number {
  return a[0]! - b[0]! || a[1]! - b[1]!;
}

function byPath(a: readonly Position[], b: readonly Position[]): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = byPosition(a[index]!, b[index]!);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
