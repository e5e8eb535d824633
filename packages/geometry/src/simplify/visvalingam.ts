import FlatQueue from "flatqueue";
import type { Chain, Rank } from "./chain.ts";

/** Visvalingam and Whyatt (1993): drop the vertex that makes the smallest triangle with its neighbours, and repeat. */
export const visvalingam: Rank = (chain, first, last, floor, report) => {
  // Vertices are counted from `first` here.
  const end = last - first;
  const before = new Int32Array(end + 1).map((_, vertex) => vertex - 1);
  const after = new Int32Array(end + 1).map((_, vertex) => vertex + 1);
  const areas = new Float64Array(end + 1);
  const queue = new FlatQueue<number>();
  const measure = (vertex: number): void => {
    if (vertex === 0 || vertex === end) return;
    areas[vertex] = triangleArea(chain, first + before[vertex]!, first + vertex, first + after[vertex]!);
    queue.push(vertex, areas[vertex]);
  };
  for (let vertex = 1; vertex < end; vertex++) measure(vertex);

  const dropped: number[] = [];
  const weights: number[] = [];
  let weight = 0;
  while (queue.length > 0) {
    const area = queue.peekValue()!;
    const vertex = queue.pop()!;
    // The entry is out of date: the vertex is gone, or has been measured anew.
    if (area !== areas[vertex]) continue;
    areas[vertex] = NaN;
    weight = Math.max(weight, area);
    if (weight > floor) {
      dropped.push(first + vertex);
      weights.push(weight);
    }
    const previous = before[vertex]!;
    const next = after[vertex]!;
    after[previous] = next;
    before[next] = previous;
    measure(previous);
    measure(next);
  }
  for (let at = dropped.length - 1; at >= 0; at--) report(dropped[at]!, weights[at]!);
};

function triangleArea({ path, scales }: Chain, a: number, b: number, c: number): number {
  const x = path[2 * b]!;
  const y = path[2 * b + 1]!;
  const twice = (path[2 * a]! - x) * (path[2 * c + 1]! - y) - (path[2 * a + 1]! - y) * (path[2 * c]! - x);
  if (!scales) return Math.abs(twice) / 2;
  // The mean of the corners, since a degree east has no length at a pole.
  const east = (scales[2 * a]! + scales[2 * b]! + scales[2 * c]!) / 3;
  return (Math.abs(twice) / 2) * east * scales[2 * b + 1]!;
}
