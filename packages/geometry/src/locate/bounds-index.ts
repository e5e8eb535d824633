import Flatbush from "flatbush";
import type { Bounds } from "../bounds.ts";
import { SCANS_BEFORE_INDEX } from "./location.ts";

/** Below this many items, trying the bounds of each is quicker than searching a tree. */
const FEWEST_ITEMS_IN_TREE = 64;

/** Narrows down things by their bounds, through an R-tree if they are many and it is asked repeatedly. */
export class BoundsIndex<T extends { readonly bounds: Bounds }> {
  readonly #items: readonly T[];
  #tree: Flatbush | undefined;
  #scans = 0;

  constructor(items: readonly T[]) {
    this.#items = items;
  }

  /** All items whose bounds meet the rectangle, and maybe others, in their first order. */
  candidates(minX: number, minY: number, maxX: number, maxY: number): readonly T[] {
    const items = this.#items;
    if (items.length < FEWEST_ITEMS_IN_TREE) return items;
    if (!this.#tree && ++this.#scans < SCANS_BEFORE_INDEX) return items;
    return this.#search(minX, minY, maxX, maxY);
  }

  #search(minX: number, minY: number, maxX: number, maxY: number): T[] {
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
