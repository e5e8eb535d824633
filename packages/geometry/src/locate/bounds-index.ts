import Flatbush from "flatbush";
import type { Bounds } from "../bounds.ts";
import { SCANS_BEFORE_INDEX } from "./location.ts";

/** Below this many items, trying the bounds of each is quicker than searching a tree. */
const FEWEST_ITEMS_IN_TREE = 128;

/** Finds things by their bounds, through an R-tree if they are many and it is asked repeatedly. */
export class BoundsIndex<T extends { readonly bounds: Bounds }> {
  readonly #items: readonly T[];
  /** minX, minY, maxX, maxY of each item, side by side so that a scan follows no pointers. */
  readonly #boxes: number[] = [];
  #tree: Flatbush | undefined;
  #scans = 0;

  constructor(items: readonly T[]) {
    this.#items = items;
    for (const { bounds } of items) this.#boxes.push(bounds.minX, bounds.minY, bounds.maxX, bounds.maxY);
  }

  /** The items whose bounds meet the rectangle, in the order that they were given in. */
  search(minX: number, minY: number, maxX: number, maxY: number): T[] {
    const items = this.#items;
    if (items.length >= FEWEST_ITEMS_IN_TREE && (this.#tree || ++this.#scans === SCANS_BEFORE_INDEX)) {
      return this.#searchTree(minX, minY, maxX, maxY);
    }
    const boxes = this.#boxes;
    const found: T[] = [];
    for (let at = 0; at < boxes.length; at += 4) {
      if (boxes[at]! <= maxX && boxes[at + 1]! <= maxY && boxes[at + 2]! >= minX && boxes[at + 3]! >= minY) {
        found.push(items[at >> 2]!);
      }
    }
    return found;
  }

  #searchTree(minX: number, minY: number, maxX: number, maxY: number): T[] {
    const found = (this.#tree ??= treeOf(this.#items)).search(minX, minY, maxX, maxY);
    // How a union rounds depends on the order of its members, and an index must not change an answer.
    if (found.length > 1) found.sort((a, b) => a - b);
    return found.map((index) => this.#items[index]!);
  }
}

function treeOf(items: readonly { readonly bounds: Bounds }[]): Flatbush {
  const tree = new Flatbush(items.length);
  for (const { bounds } of items) tree.add(bounds.minX, bounds.minY, bounds.maxX, bounds.maxY);
  tree.finish();
  return tree;
}
