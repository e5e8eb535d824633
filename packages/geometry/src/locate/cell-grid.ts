import type { Bounds } from "../bounds.ts";
import { countEdges, type Path } from "../figure.ts";
import { Axis } from "./axis.ts";
import { BOUNDARY, type Location } from "./location.ts";

/** No edge comes near the cell, and its side is not known yet. */
const CLEAR = 3;

const CELLS_PER_EDGE = 16;
const MOST_CELLS = 2 ** 20;

/**
 * A coarse grid over an area. A cell that no edge comes near lies wholly inside or outside, and answers for every point
 * in it. Its side is learnt from the first such point, so that building the grid casts no ray and takes linear time.
 */
export class CellGrid {
  readonly #columns: Axis;
  readonly #rows: Axis;
  readonly #cells: Uint8Array;

  constructor(rings: readonly Path[], bounds: Bounds) {
    const side = Math.sqrt(Math.min(countEdges(rings) * CELLS_PER_EDGE, MOST_CELLS));
    this.#columns = new Axis(bounds.minX, bounds.maxX, side);
    this.#rows = new Axis(bounds.minY, bounds.maxY, side);
    this.#cells = markEdges(rings, this.#columns, this.#rows);
  }

  /** For a point within the bounds. */
  cellOf(x: number, y: number): number {
    return this.#rows.slotOf(y) * this.#columns.slots + this.#columns.slotOf(x);
  }

  /** The location of all points in a cell, if they share one and it is known. */
  sideOf(cell: number): Location | undefined {
    const state = this.#cells[cell]!;
    return state < BOUNDARY ? (state as Location) : undefined;
  }

  /** Takes the location of one point for its cell, if that is clear, and for the clear cells beside it. */
  learn(cell: number, location: Location): void {
    const cells = this.#cells;
    if (cells[cell] !== CLEAR) return;
    const rowStart = cell - (cell % this.#columns.slots);
    const rowEnd = rowStart + this.#columns.slots;
    for (let at = cell; at < rowEnd && cells[at] === CLEAR; at++) cells[at] = location;
    for (let at = cell - 1; at >= rowStart && cells[at] === CLEAR; at--) cells[at] = location;
  }
}

/** Marks the cells under each edge's bounding box. Summing the corners afterwards makes a long edge cost no more. */
function markEdges(rings: readonly Path[], columns: Axis, rows: Axis): Uint8Array {
  const width = columns.slots + 1;
  const corners = new Int32Array(width * (rows.slots + 1));
  for (const ring of rings) {
    for (let at = 0; at + 4 <= ring.length; at += 2) {
      const left = columns.slotOf(Math.min(ring[at]!, ring[at + 2]!));
      const right = columns.slotOf(Math.max(ring[at]!, ring[at + 2]!)) + 1;
      const bottom = rows.slotOf(Math.min(ring[at + 1]!, ring[at + 3]!));
      const top = rows.slotOf(Math.max(ring[at + 1]!, ring[at + 3]!)) + 1;
      corners[bottom * width + left]!++;
      corners[bottom * width + right]!--;
      corners[top * width + left]!--;
      corners[top * width + right]!++;
    }
  }

  const cells = new Uint8Array(columns.slots * rows.slots);
  const boxes = new Int32Array(columns.slots);
  for (let row = 0; row < rows.slots; row++) {
    let change = 0;
    for (let column = 0; column < columns.slots; column++) {
      change += corners[row * width + column]!;
      boxes[column]! += change;
      cells[row * columns.slots + column] = boxes[column] === 0 ? CLEAR : BOUNDARY;
    }
  }
  return cells;
}
