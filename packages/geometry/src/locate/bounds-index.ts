import Flatbush from "flatbush";
import type { Bounds } from "../bounds.ts";
import { BoxGrid } from "./box-grid.ts";
import { SCANS_BEFORE_INDEX } from "./location.ts";

/** Below this many items, trying the bounds of each is quicker than searching a tree. */
const FEWEST_ITEMS_IN_TREE = 128;
const FEWEST_ITEMS_IN_GRID = 8;

/** Finds things by their bounds, through an R-tree or a grid if they are many and it is asked repeatedly. */
export class BoundsIndex<T extends { readonly bounds: Bounds }> {
  readonly #items: readonly T[];
  /** minX, minY, maxX, maxY of each item, side by side so that a scan follows no pointers. */
  readonly #boxes: number[] = [];
  #tree: Flatbush | undefined;
  #grid: BoxGrid | undefined;
  #scans = 0;
  #pointScans = 0;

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

  /** Like `search`, for a point. No item's bounds may be empty. */
  at(x: number, y: number): T[] {
    const items = this.#items;
    const grid = this.#grid;
    if (!grid) {
      // One scan early, or `search` would build its tree first.
      if (items.length >= FEWEST_ITEMS_IN_GRID && ++this.#pointScans === SCANS_BEFORE_INDEX - 1) {
        this.#grid = new BoxGrid(items.map(({ bounds }) => bounds));
      }
      return this.search(x, y, x, y);
    }

    const cell = grid.cellOf(x, y);
    if (cell < 0) return [];
    const { starts, entries } = grid;
    const start = starts[cell]!;
    const end = starts[cell + 1]!;
    // Unlike the grid, the tree adapts to where the items crowd.
    if (end - start >= FEWEST_ITEMS_IN_TREE) return this.#searchTree(x, y, x, y);
    const boxes = this.#boxes;
    let found: T[] | undefined;
    for (let entry = start; entry < end; entry++) {
      const at = 4 * entries[entry]!;
      if (boxes[at]! <= x && boxes[at + 1]! <= y && boxes[at + 2]! >= x && boxes[at + 3]! >= y) {
        if (found) found.push(items[at >> 2]!);
        else found = [items[at >> 2]!];
      }
    }
    return found ?? [];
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
