import { type Figure, type Path, partsOf, pathsOf } from "../figure.ts";
import { Arc, type Box } from "./arc.ts";

const ARCS_IN_LEAF = 4;

interface Edges {
  /** lon0, lat0, lon1, lat1 of each edge. */
  readonly ends: Float64Array;
  /** The three minima and three maxima of each edge. */
  readonly boxes: Float64Array;
  /** The index of each edge's figure. */
  readonly owners: Uint32Array;
}

export interface OwnedArc {
  readonly arc: Arc;
  readonly owner: number;
}

/**
 * A tree of earth-centred boxes, which know neither antimeridian nor poles. A node divides when it is first entered, so
 * a single question costs about a scan.
 */
export class ArcTree implements Box {
  readonly minX: number = Infinity;
  readonly minY: number = Infinity;
  readonly minZ: number = Infinity;
  readonly maxX: number = -Infinity;
  readonly maxY: number = -Infinity;
  readonly maxZ: number = -Infinity;
  readonly size: number;
  readonly #edges: Edges;
  readonly #members: Uint32Array;
  #children: readonly [ArcTree, ArcTree] | undefined;
  #arcs: readonly OwnedArc[] | undefined;

  constructor(edges: Edges, members: Uint32Array) {
    this.#edges = edges;
    this.#members = members;
    this.size = members.length;
    const { boxes } = edges;
    for (let index = 0; index < members.length; index++) {
      const at = 6 * members[index]!;
      this.minX = Math.min(this.minX, boxes[at]!);
      this.minY = Math.min(this.minY, boxes[at + 1]!);
      this.minZ = Math.min(this.minZ, boxes[at + 2]!);
      this.maxX = Math.max(this.maxX, boxes[at + 3]!);
      this.maxY = Math.max(this.maxY, boxes[at + 4]!);
      this.maxZ = Math.max(this.maxZ, boxes[at + 5]!);
    }
  }

  get isLeaf(): boolean {
    return this.size <= ARCS_IN_LEAF;
  }

  get width(): number {
    return Math.max(this.maxX - this.minX, this.maxY - this.minY, this.maxZ - this.minZ);
  }

  /** Of a leaf. */
  get arcs(): readonly OwnedArc[] {
    return (this.#arcs ??= this.#makeArcs());
  }

  /** Of any node but a leaf. */
  get children(): readonly [ArcTree, ArcTree] {
    return (this.#children ??= this.#divide());
  }

  #makeArcs(): OwnedArc[] {
    const { ends, owners } = this.#edges;
    return Array.from(this.#members, (edge) => ({ arc: arcAt(ends, edge), owner: owners[edge]! }));
  }

  /** At the mean of the edges' centres, along the longest side. */
  #divide(): [ArcTree, ArcTree] {
    const { boxes } = this.#edges;
    const members = this.#members;
    const axis = [this.maxX - this.minX, this.maxY - this.minY, this.maxZ - this.minZ].indexOf(this.width);
    const centre = (edge: number): number => boxes[6 * edge + axis]! + boxes[6 * edge + axis + 3]!;
    let sum = 0;
    for (let index = 0; index < members.length; index++) sum += centre(members[index]!);
    const mean = sum / members.length;
    let below = 0;
    for (let index = 0; index < members.length; index++) {
      const edge = members[index]!;
      if (centre(edge) >= mean) continue;
      members[index] = members[below]!;
      members[below++] = edge;
    }
    if (below === 0 || below === members.length) below = members.length >> 1;
    return [new ArcTree(this.#edges, members.subarray(0, below)), new ArcTree(this.#edges, members.subarray(below))];
  }
}

function arcAt(ends: Float64Array, edge: number): Arc {
  return new Arc(ends[4 * edge]!, ends[4 * edge + 1]!, ends[4 * edge + 2]!, ends[4 * edge + 3]!);
}

/** The rings and lines of a figure, and each of its points as a path of one position. */
export function strandsOf(figure: Figure): Path[] {
  return partsOf(figure).flatMap((part) =>
    part.type === "MultiPoint"
      ? Array.from({ length: part.path.length / 2 }, (_, index) => part.path.subarray(2 * index, 2 * index + 2))
      : pathsOf(part).filter((path) => path.length > 0),
  );
}

/** Takes the strands of each owner. */
export function arcTreeOf(strandsByOwner: readonly (readonly Path[])[]): ArcTree {
  const count = strandsByOwner.flat().reduce((sum, path) => sum + Math.max(1, path.length / 2 - 1), 0);
  const ends = new Float64Array(4 * count);
  const boxes = new Float64Array(6 * count);
  const owners = new Uint32Array(count);
  const members = new Uint32Array(count);
  let edge = 0;

  function add(path: Path, from: number, to: number, owner: number): void {
    // One direction for all, so that an edge that two zones share is equally far in both.
    if ((path[from]! - path[to]! || path[from + 1]! - path[to + 1]!) > 0) [from, to] = [to, from];
    ends[4 * edge] = path[from]!;
    ends[4 * edge + 1] = path[from + 1]!;
    ends[4 * edge + 2] = path[to]!;
    ends[4 * edge + 3] = path[to + 1]!;
    const arc = arcAt(ends, edge);
    boxes[6 * edge] = arc.minX;
    boxes[6 * edge + 1] = arc.minY;
    boxes[6 * edge + 2] = arc.minZ;
    boxes[6 * edge + 3] = arc.maxX;
    boxes[6 * edge + 4] = arc.maxY;
    boxes[6 * edge + 5] = arc.maxZ;
    owners[edge] = owner;
    members[edge] = edge++;
  }

  strandsByOwner.forEach((strands, owner) => {
    for (const path of strands) {
      if (path.length === 2) add(path, 0, 0, owner);
      for (let at = 2; at < path.length; at += 2) add(path, at - 2, at, owner);
    }
  });
  return new ArcTree({ ends, boxes, owners }, members);
}
