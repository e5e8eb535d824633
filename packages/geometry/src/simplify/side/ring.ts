import type { Position } from "geojson";

/**
 * A vertex of a ring that is being simplified. Rings run so that the ground to keep lies on their left: the area for
 * "outer", and all else for "inner". So both sides are one problem, in which edges only ever move to the right.
 */
export interface Corner {
  readonly x: number;
  readonly y: number;
  readonly position: Position;
  /** The place on the original ring that it stands for: the index of an edge, plus a share of that edge. */
  readonly anchor: number;
  previous: Corner;
  next: Corner;
  isRemoved: boolean;
}

export class Ring {
  first: Corner;
  size: number;

  /** `original` has no repeated positions, and so no closing one. */
  constructor(readonly original: readonly Position[]) {
    const corners = original.map(cornerAt);
    corners.forEach((corner, index) => link(corner, corners[(index + 1) % corners.length]!));
    this.first = corners[0]!;
    this.size = corners.length;
  }

  corners(): Corner[] {
    const corners = [this.first];
    for (let corner = this.first.next; corner !== this.first; corner = corner.next) corners.push(corner);
    return corners;
  }

  /** Puts one chain of corners in the place of another with the same ends. */
  replace(before: readonly Corner[], after: readonly Corner[]): void {
    for (const corner of before.slice(1, -1)) corner.isRemoved = true;
    for (let index = 1; index < after.length; index++) link(after[index - 1]!, after[index]!);
    if (this.first.isRemoved) this.first = after[1]!;
    this.size += after.length - before.length;
  }
}

/** A corner that is in no ring yet. */
export function cornerAt(position: Position, anchor: number): Corner {
  const unlinked = undefined as unknown as Corner;
  return { x: position[0]!, y: position[1]!, position, anchor, previous: unlinked, next: unlinked, isRemoved: false };
}

function link(from: Corner, to: Corner): void {
  from.next = to;
  to.previous = from;
}
