import { countEdges, type Path } from "../figure.ts";
import { orientation } from "../locate/orientation.ts";

/**
 * Whether no two edges meet, other than neighbours at their shared vertex. No ring may repeat a vertex in a row, or
 * have fewer than three. This is Shamos and Hoey's sweep: it is exact, and stays quick where the bounds of edges overlap.
 */
export function areEdgesApart(rings: readonly Path[]): boolean {
  const { xs, ys, next, previous } = linkedVertices(rings);
  const compare = (a: number, b: number): number => xs[a]! - xs[b]! || ys[a]! - ys[b]!;
  // 1 above the edge, -1 below, 0 in line. An edge has the number of the vertex that it starts from in its ring.
  const sideOf = (edge: number, vertex: number): number => {
    const end = next[edge]!;
    if (vertex === edge || vertex === end) return 0;
    const turn = orientation(xs[edge]!, ys[edge]!, xs[end]!, ys[end]!, xs[vertex]!, ys[vertex]!);
    return Math.sign(compare(edge, end) < 0 ? turn : -turn);
  };
  const straddles = (a: number, b: number): boolean => sideOf(a, b) * sideOf(a, next[b]!) < 0;

  /** The edges that the sweep line cuts, from the bottom up. */
  const cut = new Int32Array(xs.length);
  let size = 0;
  const crossesBelow = (at: number): boolean =>
    at > 0 && at < size && straddles(cut[at - 1]!, cut[at]!) && straddles(cut[at]!, cut[at - 1]!);

  const order = Array.from(xs.keys()).sort(compare);
  return order.every((vertex, index) => {
    if (index > 0 && compare(order[index - 1]!, vertex) === 0) return false;
    let at = 0;
    for (let high = size; at < high;) {
      const middle = (at + high) >> 1;
      if (sideOf(cut[middle]!, vertex) > 0) at = middle + 1;
      else high = middle;
    }
    const opening: number[] = [];
    if (compare(vertex, previous[vertex]!) < 0) opening.push(previous[vertex]!);
    if (compare(vertex, next[vertex]!) < 0) opening.push(vertex);
    // The vertex's other edges close here. One more edge through it is a contact.
    const rest = at + 2 - opening.length;
    if (rest < size && sideOf(cut[rest]!, vertex) === 0) return false;
    if (opening.length === 2) {
      const side = sideOf(previous[vertex]!, next[vertex]!);
      if (side === 0) return false;
      if (side < 0) opening.reverse();
    }
    if (opening.length !== 1) cut.copyWithin(at + opening.length, rest, size);
    opening.forEach((edge, offset) => (cut[at + offset] = edge));
    size += 2 * opening.length - 2;
    return !crossesBelow(at) && !crossesBelow(at + opening.length);
  });
}

interface Vertices {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
}

function linkedVertices(rings: readonly Path[]): Vertices {
  const count = countEdges(rings);
  const [xs, ys] = [new Float64Array(count), new Float64Array(count)];
  const [next, previous] = [new Int32Array(count), new Int32Array(count)];
  let vertex = 0;
  for (const ring of rings) {
    const first = vertex;
    for (let at = 0; at + 2 < ring.length; at += 2, vertex++) {
      xs[vertex] = ring[at]!;
      ys[vertex] = ring[at + 1]!;
      next[vertex] = at + 4 < ring.length ? vertex + 1 : first;
      previous[next[vertex]!] = vertex;
    }
  }
  return { xs, ys, next, previous };
}
