import type { Point, Position } from "geojson";
import { GeometryError } from "../error.ts";
import type { Path } from "../figure.ts";
import { SHORT_SPAN } from "../geodesy/arc-distance.ts";
import { type ArcTree, arcTreeOf, strandsOf } from "../geodesy/arc-tree.ts";
import { Arc } from "../geodesy/arc.ts";
import { azimuthOfEdge, RADIANS } from "../geodesy/ellipsoid.ts";
import { prepareLonLat, preparePoint } from "../geodesy/lon-lat.ts";
import { outlineOf } from "../geodesy/outline.ts";
import { remember } from "../geodesy/remember.ts";
import { Search } from "../geodesy/search.ts";
import { pathOf, positionsOf } from "../geojson/write-figure.ts";
import { type GeometryInput, isPolygon, type Shape } from "../shape.ts";
import { positionOn, wayOf } from "./edge.ts";

const HALVINGS = 44;

interface EdgeIndex {
  /** Each of two positions, or of one for a point. */
  readonly edges: readonly Path[];
  readonly tree: ArcTree;
}

function indexOf(strands: readonly Path[]): EdgeIndex {
  const edges = strands.flatMap((path) =>
    Array.from({ length: Math.max(1, path.length / 2 - 1) }, (_, index) => path.subarray(2 * index, 2 * index + 4)),
  );
  return { edges, tree: arcTreeOf(edges.map((edge) => [edge])) };
}

const indexOfShape = remember((shape: Shape) =>
  indexOf(
    [...shape.parts.filter((part) => !isPolygon(part)), outlineOf(shape)].flatMap((part) => strandsOf(part.figure)),
  ),
);

/** The place on a geometry's points, lines and boundary that is geodesically nearest to a point, even from inside. */
export function closestPoint(geometry: GeometryInput, point: GeometryInput): Point {
  const index = indexOfShape(prepareLonLat(geometry, 1));
  const { x, y } = preparePoint(point, 2);
  if (index.edges.length === 0) throw new GeometryError("argument 1 has no point, line or boundary");
  const [from, to] = nearestEdge(index, x, y);
  const pieces = Math.ceil(Math.max(Math.abs(to[0]! - from[0]!), Math.abs(to[1]! - from[1]!)) / SHORT_SPAN);
  if (pieces === 0) return { type: "Point", coordinates: from };
  const path = pathOf(Array.from({ length: pieces + 1 }, (_, at) => positionOn(from, to, at / pieces)));
  return { type: "Point", coordinates: footOn(...nearestEdge(indexOf([path]), x, y), [x, y]) };
}

function nearestEdge({ edges, tree }: EdgeIndex, x: number, y: number): [Position, Position] {
  const search = new Search(tree.size, -1, { bounded: false });
  search.treeToArc(tree, new Arc(x, y, x, y));
  const ends = positionsOf(edges[search.owner]!);
  return [ends[0]!, ends.at(-1)!];
}

/** Along a short edge the distance has one dip at most: where it starts to grow. */
function footOn(from: Position, to: Position, point: Position): Position {
  let [low, high] = [0, 1];
  for (let step = 0; step < HALVINGS; step++) {
    const t = (low + high) / 2;
    const place = positionOn(from, to, t);
    const along = azimuthOfEdge(place[1]!, to[0]! - from[0]!, to[1]! - from[1]!);
    const { s12, azi2 } = wayOf(point, place);
    if (s12 === 0) return place;
    if (Math.cos((azi2 - along) * RADIANS) > 0) high = t;
    else low = t;
  }
  const candidates = [from, to, positionOn(from, to, low === 0 ? 0 : high)];
  return candidates.reduce((best, next) => (wayOf(point, next).s12 < wayOf(point, best).s12 ? next : best));
}
