import { boundsOf } from "../bounds.ts";
import type { Path } from "../figure.ts";
import { castRay, RING_STRIDE } from "./edges.ts";
import { BOUNDARY, EXTERIOR, SCANS_BEFORE_INDEX } from "./location.ts";

const SIDE = 16;
/** A row of cells is one word, with two bits for each: a Location, or this if no edge is near and the side is not known. */
const CLEAR = 3;
const ALL_CLEAR = 0xffffffff;
const ALL_BOUNDARY = 0xaaaaaaaa;

/**
 * Tells, exactly, whether one of many small rings holds a point. Among thousands, the cost is waiting for memory, so
 * they share arrays, and each has a grid like a `CellGrid` in 64 bytes, which answers away from its edges.
 */
export class SmallRings {
  readonly #positions: Float64Array;
  /** Where each ring starts in `#positions`, and then where the last one ends. */
  readonly #starts: Uint32Array;
  /** For each ring: its least x and y, and the cells in a unit of each. */
  readonly #frames: Float64Array;
  readonly #rows: Uint32Array;
  /** The grids cost a few scans of every ring, so they wait until as many have been made. */
  #scansLeft: number;

  constructor(rings: readonly Path[]) {
    this.#scansLeft = SCANS_BEFORE_INDEX * rings.length;
    this.#starts = new Uint32Array(rings.length + 1);
    rings.forEach((path, ring) => (this.#starts[ring + 1] = this.#starts[ring]! + path.length));
    this.#positions = new Float64Array(this.#starts[rings.length]!);
    this.#frames = new Float64Array(4 * rings.length);
    this.#rows = new Uint32Array(SIDE * rings.length).fill(ALL_BOUNDARY);
    rings.forEach((path, ring) => {
      this.#positions.set(path, this.#starts[ring]);
    });
  }

  /** For a point within the bounds of the ring. Its boundary counts. */
  holds(ring: number, x: number, y: number): boolean {
    const row = SIDE * ring + this.#slotOf(4 * ring + 1, y);
    const shift = 2 * this.#slotOf(4 * ring, x);
    const state = (this.#rows[row]! >>> shift) & CLEAR;
    if (state < BOUNDARY) return state !== EXTERIOR;
    const location = castRay(this.#positions, this.#starts[ring]!, this.#starts[ring + 1]!, RING_STRIDE, x, y);
    if (state === CLEAR) this.#rows[row]! ^= (CLEAR ^ location) << shift;
    else if (this.#scansLeft > 0 && --this.#scansLeft === 0) this.#buildGrids();
    return location !== EXTERIOR;
  }

  /** Never decreases as the value grows, which makes the grid exact as it does an `Axis`. */
  #slotOf(frame: number, value: number): number {
    return Math.min(((value - this.#frames[frame]!) * this.#frames[frame + 2]!) | 0, SIDE - 1);
  }

  #buildGrids(): void {
    this.#rows.fill(ALL_CLEAR);
    for (let ring = 0; ring + 1 < this.#starts.length; ring++) {
      const path = this.#positions.subarray(this.#starts[ring], this.#starts[ring + 1]);
      const { minX, minY, maxX, maxY } = boundsOf([path]);
      this.#frames.set([minX, minY, scaleFor(maxX - minX), scaleFor(maxY - minY)], 4 * ring);
      this.#markEdges(ring, path);
    }
  }

  /** Marks the cells under each edge's bounding box. */
  #markEdges(ring: number, path: Path): void {
    for (let at = 0; at + 4 <= path.length; at += 2) {
      const [x1, x2] = [this.#slotOf(4 * ring, path[at]!), this.#slotOf(4 * ring, path[at + 2]!)];
      const [y1, y2] = [this.#slotOf(4 * ring + 1, path[at + 1]!), this.#slotOf(4 * ring + 1, path[at + 3]!)];
      let change = 0;
      for (let column = Math.min(x1, x2); column <= Math.max(x1, x2); column++)
        change |= (CLEAR ^ BOUNDARY) << (2 * column);
      for (let row = Math.min(y1, y2); row <= Math.max(y1, y2); row++) this.#rows[SIDE * ring + row]! &= ~change;
    }
  }
}

/** 0, for a single slot, if the size is too small or too large to divide. */
function scaleFor(size: number): number {
  const scale = SIDE / size;
  return scale < Infinity ? scale : 0;
}
