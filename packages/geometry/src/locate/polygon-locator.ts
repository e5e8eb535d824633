import { type Bounds, boundsOf } from "../bounds.ts";
import { countEdges, type Path } from "../figure.ts";
import { EdgeBands } from "./edge-bands.ts";
import { castRay, crossing, LIST_STRIDE, RING_STRIDE } from "./edges.ts";
import { BOUNDARY, EXTERIOR, FEWEST_INDEXED_EDGES, INTERIOR, type Location, SCANS_BEFORE_INDEX } from "./location.ts";

/** What a polygon looks like from a point on its boundary. */
export interface Corner {
  /** Whether the polygon lies just above the ray from the point to the right. */
  readonly startsInside: boolean;
  /** The far ends of the edges that leave the point. An edge that passes through it leaves twice. */
  readonly spokes: readonly (readonly [x: number, y: number])[];
}

/** Locates points in one polygon by the even-odd rule. The points must lie within its bounds. */
export class PolygonLocator {
  readonly bounds: Bounds;
  readonly #rings: readonly Path[];
  #bands: EdgeBands | undefined;
  #scans = 0;

  constructor(rings: readonly Path[]) {
    this.bounds = boundsOf(rings);
    this.#rings = rings;
  }

  locate(x: number, y: number): Location {
    if (this.#bands) return this.#bands.locate(x, y);
    if (++this.#scans === SCANS_BEFORE_INDEX && countEdges(this.#rings) >= FEWEST_INDEXED_EDGES) {
      this.#bands = new EdgeBands(this.#rings, this.bounds);
    }

    let inside = false;
    for (const ring of this.#rings) {
      const found = castRay(ring, 0, ring.length, RING_STRIDE, x, y);
      if (found === BOUNDARY) return BOUNDARY;
      if (found === INTERIOR) inside = !inside;
    }
    return inside ? INTERIOR : EXTERIOR;
  }

  cornerAt(x: number, y: number): Corner {
    const stride = this.#bands ? LIST_STRIDE : RING_STRIDE;
    const ends: [number, number][] = [];
    let startsInside = false;
    for (const edges of this.#bands ? [this.#bands.edgesAt(y)] : this.#rings) {
      for (let at = 0; at + 4 <= edges.length; at += stride) {
        const found = crossing(edges, at, x, y);
        if (found === INTERIOR) startsInside = !startsInside;
        if (found === BOUNDARY) ends.push([edges[at]!, edges[at + 1]!], [edges[at + 2]!, edges[at + 3]!]);
      }
    }
    return { startsInside, spokes: ends.filter(([endX, endY]) => endX !== x || endY !== y) };
  }
}
