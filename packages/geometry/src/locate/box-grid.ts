import { type Bounds, holds } from "../bounds.ts";
import { Axis } from "./axis.ts";

const CELLS_PER_BOX = 32;
const MOST_CELLS = 2 ** 21;
/** Large boxes get a coarser grid, not a quadratic one. */
const ENTRIES_PER_BOX = 12;

/** A grid that lists, for each cell, the boxes that reach it. */
export class BoxGrid {
  /** The indices of the boxes, cell after cell, ascending within each. */
  readonly entries: Uint32Array;
  /** Where each cell starts in `entries`, and then where the last one ends. */
  readonly starts: Uint32Array;
  readonly #bounds: Bounds;
  readonly #columns: Axis;
  readonly #rows: Axis;

  /** Takes no empty box. */
  constructor(boxes: readonly Bounds[]) {
    const bounds = (this.#bounds = boundsAround(boxes));
    const [columns, rows] = axesFor(boxes, bounds);
    const forEachEntry = (visit: (cell: number, index: number) => void): void => {
      boxes.forEach(({ minX, minY, maxX, maxY }, index) => {
        const [left, right, top] = [columns.slotOf(minX), columns.slotOf(maxX), rows.slotOf(maxY)];
        for (let row = rows.slotOf(minY); row <= top; row++) {
          for (let column = left; column <= right; column++) visit(row * columns.slots + column, index);
        }
      });
    };

    const starts = new Uint32Array(columns.slots * rows.slots + 1);
    forEachEntry((cell) => starts[cell + 1]!++);
    for (let cell = 1; cell < starts.length; cell++) starts[cell]! += starts[cell - 1]!;
    const entries = new Uint32Array(starts.at(-1)!);
    const next = starts.slice();
    forEachEntry((cell, index) => (entries[next[cell]!++] = index));
    this.entries = entries;
    this.starts = starts;
    this.#columns = columns;
    this.#rows = rows;
  }

  /** Negative for a point beyond all boxes. */
  cellOf(x: number, y: number): number {
    return holds(this.#bounds, x, y) ? this.#rows.slotOf(y) * this.#columns.slots + this.#columns.slotOf(x) : -1;
  }
}

function boundsAround(boxes: readonly Bounds[]): Bounds {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    minX = Math.min(minX, box.minX);
    minY = Math.min(minY, box.minY);
    maxX = Math.max(maxX, box.maxX);
    maxY = Math.max(maxY, box.maxY);
  }
  return { minX, minY, maxX, maxY };
}

/** The finest grid of square cells whose lists are short enough. */
function axesFor(boxes: readonly Bounds[], { minX, minY, maxX, maxY }: Bounds): [columns: Axis, rows: Axis] {
  const aspect = (maxX - minX) / (maxY - minY) || 1;
  for (let cells = Math.min(boxes.length * CELLS_PER_BOX, MOST_CELLS); ; cells /= 4) {
    const across = Math.max(1, Math.min(Math.sqrt(cells * aspect), cells));
    const columns = new Axis(minX, maxX, across);
    const rows = new Axis(minY, maxY, cells / across);
    let entries = 0;
    for (const box of boxes) {
      entries +=
        (columns.slotOf(box.maxX) - columns.slotOf(box.minX) + 1) * (rows.slotOf(box.maxY) - rows.slotOf(box.minY) + 1);
    }
    if (entries <= boxes.length * ENTRIES_PER_BOX) return [columns, rows];
  }
}
