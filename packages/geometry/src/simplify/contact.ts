import type { Path } from "../figure.ts";
import { orientation } from "../locate/orientation.ts";
import type { Chain } from "./chain.ts";

/** An edge of the result. It is a shortcut if it skips vertices, and else an edge of the original. */
export interface Span {
  readonly chain: Chain;
  readonly first: number;
  readonly last: number;
}

export function isShortcut({ first, last }: Span): boolean {
  return last - first > 1;
}

/** 1 if vertex `c` of `other` is left of the line through vertices `a` and `b` of `path`, -1 if right, 0 if on it. */
function side(path: Path, a: number, b: number, other: Path, c: number): number {
  return Math.sign(
    orientation(path[2 * a]!, path[2 * a + 1]!, path[2 * b]!, path[2 * b + 1]!, other[2 * c]!, other[2 * c + 1]!),
  );
}

/** Whether two edges whose bounds meet share a point, other than the vertex at which one follows the other. */
export function collide(one: Span, other: Span): boolean {
  if (follows(one, other)) return foldsBack(one, other);
  if (follows(other, one)) return foldsBack(other, one);
  return straddles(one, other) && straddles(other, one);
}

function follows({ chain, last }: Span, next: Span): boolean {
  return chain === next.chain && (last === next.first || (last === chain.last && next.first === 0 && chain.isClosed));
}

function foldsBack({ chain: { path }, first, last }: Span, next: Span): boolean {
  const direction = (from: number, to: number, axis: number): number =>
    Math.sign(path[2 * to + axis]! - path[2 * from + axis]!);
  const reverses = (axis: number): boolean => direction(first, last, axis) * direction(last, next.last, axis) < 0;
  return (reverses(0) || reverses(1)) && side(path, first, last, path, next.last) === 0;
}

function straddles({ chain: { path }, first, last }: Span, other: Span): boolean {
  const ends = other.chain.path;
  return side(path, first, last, ends, other.first) * side(path, first, last, ends, other.last) <= 0;
}

/** Whether the start of `ring` lies between a shortcut and the stretch that it replaces, or on either. */
export function sweepsOver({ chain: { path }, first, last }: Span, ring: Chain): boolean {
  const x = ring.path[0]!;
  const y = ring.path[1]!;
  let isInside = false;
  for (let a = last, b = first; b <= last; a = b++) {
    const ay = path[2 * a + 1]!;
    const by = path[2 * b + 1]!;
    if ((ay < y && by < y) || (ay > y && by > y)) continue;
    const turn = side(path, a, b, ring.path, 0);
    if (turn === 0 && x >= Math.min(path[2 * a]!, path[2 * b]!) && x <= Math.max(path[2 * a]!, path[2 * b]!))
      return true;
    if (ay > y !== by > y && turn > 0 === by > ay) isInside = !isInside;
  }
  return isInside;
}

/** 1 if a simple ring through these vertices runs anticlockwise, -1 if clockwise, and 0 if it has collapsed. */
export function winding(ring: Chain, vertices: ArrayLike<number>): number {
  const { path } = ring;
  const count = vertices.length - 1;
  // The turn at the lowest of the leftmost vertices tells, and is exact where a sum of areas is not.
  let corner = 0;
  for (let at = 1; at < count; at++) {
    const here = 2 * vertices[at]!;
    const best = 2 * vertices[corner]!;
    if ((path[here]! - path[best]! || path[here + 1]! - path[best + 1]!) < 0) corner = at;
  }
  const neighbour = (step: number): number => {
    let at = (corner + step) % count;
    while (at !== corner && ring.coincide(vertices[at]!, vertices[corner]!)) at = (at + step) % count;
    return vertices[at]!;
  };
  return side(path, neighbour(count - 1), vertices[corner]!, path, neighbour(1));
}
