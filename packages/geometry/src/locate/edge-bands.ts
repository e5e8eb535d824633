import type { Bounds } from "../bounds.ts";
import { countEdges, type Path } from "../figure.ts";
import { Axis } from "./axis.ts";
import { castRay, LIST_STRIDE } from "./edges.ts";
import type { Location } from "./location.ts";

/** A polygon's edges, sorted into horizontal bands, so that a ray meets only those of one band. */
export class EdgeBands {
  readonly #axis: Axis;
  /** x1, y1, x2, y2 of each edge, band after band. An edge is repeated in every band that it reaches. */
  readonly #edges: Float64Array;
  /** Where each band starts in `#edges`, and then where the last one ends. */
  readonly #starts: Uint32Array;

  constructor(rings: readonly Path[], bounds: Bounds) {
    const axis = new Axis(bounds.minY, bounds.maxY, countBands(rings, bounds));
    const starts = new Uint32Array(axis.slots + 1);
    forEachEntry(rings, axis, (band) => (starts[band + 1]! += LIST_STRIDE));
    for (let band = 1; band <= axis.slots; band++) starts[band]! += starts[band - 1]!;

    const edges = new Float64Array(starts[axis.slots]!);
    const next = starts.slice();
    forEachEntry(rings, axis, (band, ring, at) => {
      for (let offset = 0; offset < LIST_STRIDE; offset++) edges[next[band]!++] = ring[at + offset]!;
    });
    this.#axis = axis;
    this.#edges = edges;
    this.#starts = starts;
  }

  /** For a point within the bounds. */
  locate(x: number, y: number): Location {
    const band = this.#axis.slotOf(y);
    return castRay(this.#edges, this.#starts[band]!, this.#starts[band + 1]!, LIST_STRIDE, x, y);
  }

  /** A list that holds every edge at a height within the bounds. */
  edgesAt(y: number): Float64Array {
    const band = this.#axis.slotOf(y);
    return this.#edges.subarray(this.#starts[band], this.#starts[band + 1]);
  }
}

/**
 * Makes a band as high as the average edge. Then the bands hold about two entries for each edge, whatever the shape:
 * a zigzag of long edges gets few bands, not a quadratic index.
 */
function countBands(rings: readonly Path[], { minY, maxY }: Bounds): number {
  let climb = 0;
  for (const ring of rings) {
    for (let at = 3; at < ring.length; at += 2) climb += Math.abs(ring[at]! - ring[at - 2]!);
  }
  return countEdges(rings) / Math.max(climb / (maxY - minY), 2);
}

function forEachEntry(rings: readonly Path[], axis: Axis, visit: (band: number, ring: Path, at: number) => void): void {
  for (const ring of rings) {
    for (let at = 0; at + 4 <= ring.length; at += 2) {
      const from = axis.slotOf(ring[at + 1]!);
      const to = axis.slotOf(ring[at + 3]!);
      for (let band = Math.min(from, to); band <= Math.max(from, to); band++) visit(band, ring, at);
    }
  }
}
