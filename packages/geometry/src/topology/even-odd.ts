import { encloses, holds } from "../bounds.ts";
import type { Figure, Path } from "../figure.ts";
import { pathOf } from "../geojson/write-figure.ts";
import { BoundsIndex } from "../locate/bounds-index.ts";
import { BOUNDARY, INTERIOR } from "../locate/location.ts";
import { orientation } from "../locate/orientation.ts";
import { PolygonLocator } from "../locate/polygon-locator.ts";
import { signedArea } from "./measure.ts";
import { isClockwise } from "./normal-form.ts";
import { entryOf } from "./snap.ts";

interface Vertex {
  readonly x: number;
  readonly y: number;
  /** Counter-clockwise, from straight down. */
  readonly neighbours: Vertex[];
  /** The parity of the neighbours towards which the area lies on the left. Around a vertex, the sides alternate. */
  leaving?: number;
}

/** The valid MultiPolygon that rings enclose an odd number of times. Their edges must meet only at shared vertices. */
export function evenOddArea(rings: readonly Path[]): Figure {
  const vertices = graphOf(rings);
  const loops: Path[] = [];
  const outlines = new BoundsIndex(rings.filter((ring) => ring.length > 0).map((ring) => new PolygonLocator([ring])));
  // In this order, the first vertex met of each connected piece is its leftmost.
  for (const vertex of vertices.sort((a, b) => a.x - b.x || a.y - b.y)) {
    if (vertex.leaving !== undefined) continue;
    for (const loop of trace(orient(vertex, firstLeaving(vertex, outlines)))) loops.push(loop);
  }
  return assemble(loops);
}

/** An edge that is drawn twice cancels out. */
function graphOf(rings: readonly Path[]): Vertex[] {
  const byPlace = new Map<string, Vertex>();
  const toggle = ({ neighbours }: Vertex, other: Vertex): void => {
    const index = neighbours.indexOf(other);
    if (index < 0) neighbours.push(other);
    else neighbours.splice(index, 1);
  };
  for (const ring of rings) {
    let previous: Vertex | undefined;
    for (let at = 0; at < ring.length; at += 2) {
      const [x, y] = [ring[at]!, ring[at + 1]!];
      const vertex = entryOf(byPlace, `${x} ${y}`, (): Vertex => ({ x, y, neighbours: [] }));
      if (previous) {
        toggle(previous, vertex);
        toggle(vertex, previous);
      }
      previous = vertex;
    }
  }
  const vertices = [...byPlace.values()].filter(({ neighbours }) => neighbours.length > 0);
  for (const { x, y, neighbours } of vertices) {
    const half = (end: Vertex): number => (end.x > x || (end.x === x && end.y > y) ? 0 : 1);
    neighbours.sort((a, b) => half(a) - half(b) || orientation(x, y, b.x, b.y, a.x, a.y));
  }
  return vertices;
}

/** Counts the rings around the place just above the ray to the right of a leftmost vertex, and the edges before it. */
function firstLeaving({ x, y, neighbours }: Vertex, outlines: BoundsIndex<PolygonLocator>): number {
  const around = outlines.search(x, y, x, y).filter((ring) => {
    const location = ring.locate(x, y);
    return location === BOUNDARY ? ring.cornerAt(x, y).startsInside : location === INTERIOR;
  });
  return (around.length + neighbours.filter((end) => end.y <= y).length) % 2;
}

/** Spreads the sides over a connected piece, and returns its vertices. */
function orient(start: Vertex, leaving: number): Vertex[] {
  start.leaving = leaving;
  const piece = [start];
  for (const vertex of piece) {
    vertex.neighbours.forEach((next, index) => {
      if (next.leaving !== undefined) return;
      next.leaving = (next.neighbours.indexOf(vertex) + index + vertex.leaving! + 1) % 2;
      piece.push(next);
    });
  }
  return piece;
}

/** Walks around each face with the area on the left, and closes a ring whenever the walk meets itself. */
function trace(piece: readonly Vertex[]): Path[] {
  const loops: Path[] = [];
  const walked = new Map<Vertex, number[]>();
  for (const start of piece) {
    for (let first = start.leaving!; first < start.neighbours.length; first += 2) {
      const trail = [start];
      const onTrail = new Set(trail);
      for (let vertex = start, index = first; !walked.get(vertex)?.includes(index);) {
        entryOf(walked, vertex, () => []).push(index);
        const next = vertex.neighbours[index]!;
        if (onTrail.has(next)) {
          const loop = trail.splice(trail.lastIndexOf(next));
          for (const passed of loop) onTrail.delete(passed);
          loops.push(pathOf([...loop, next].map(({ x, y }) => [x, y])));
        }
        trail.push(next);
        onTrail.add(next);
        index = (next.neighbours.indexOf(vertex) || next.neighbours.length) - 1;
        vertex = next;
      }
    }
  }
  return loops;
}

/** Gives each hole to the smallest shell around it. */
function assemble(loops: readonly Path[]): Figure {
  const shells = loops
    .filter((loop) => !isClockwise(loop))
    .map((shell) => {
      const locator = new PolygonLocator([shell]);
      return { paths: [shell], locator, bounds: locator.bounds, size: signedArea(shell) };
    })
    .sort((a, b) => a.size - b.size);
  const index = new BoundsIndex(shells);
  for (const hole of loops.filter(isClockwise)) {
    const { bounds } = new PolygonLocator([hole]);
    index
      .search(bounds.minX, bounds.minY, bounds.maxX, bounds.maxY)
      .find((shell) => encloses(shell.bounds, bounds) && surrounds(shell.locator, hole))
      ?.paths.push(hole);
  }
  return { type: "MultiPolygon", members: shells.map(({ paths }) => ({ type: "Polygon", paths })) };
}

/** Whether a ring lies inside another that it does not cross. */
export function surrounds(outer: PolygonLocator, ring: Path): boolean {
  for (let at = 0; at < ring.length; at += 2) {
    if (!holds(outer.bounds, ring[at]!, ring[at + 1]!)) return false;
    const location = outer.locate(ring[at]!, ring[at + 1]!);
    if (location !== BOUNDARY) return location === INTERIOR;
  }
  return false;
}
