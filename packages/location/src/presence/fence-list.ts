import { type Bounds, BoundsIndex } from "@geosapl/geometry";
import type { Fence } from "./fence.ts";

/** No degree of latitude is shorter, and none of longitude at the equator. */
const SHORTEST_DEGREE_M = 110_500;

/** Fences in an order, with an index that finds those near a place. */
export class FenceList {
  #places: Map<Fence, number> | undefined;
  #index: BoundsIndex<{ readonly bounds: Bounds; readonly fence: Fence }> | undefined;
  #west = Infinity;
  #east = -Infinity;

  constructor(readonly fences: readonly Fence[]) {}

  /** Negative if it is not in the list. */
  indexOf(fence: Fence): number {
    if (this.fences.length === 1) return this.fences.indexOf(fence);
    return (this.#places ??= new Map(this.fences.map((each, index) => [each, index]))).get(fence) ?? -1;
  }

  /** Each that comes within `metres` of the place, once, and perhaps some that do not. */
  near(lon: number, lat: number, metres: number): readonly Fence[] {
    if (this.fences.length <= 1) return this.fences;
    const index = this.#index ?? this.#buildIndex();
    const latReach = metres / SHORTEST_DEGREE_M;
    const polewards = Math.abs(lat) + latReach;
    const lonReach =
      metres === 0 ? 0 : polewards >= 90 ? 180 : Math.min(180, latReach / Math.cos((polewards * Math.PI) / 180));
    const found: Fence[] = [];
    // A fence may be written with longitudes past ±180.
    for (let x = lon + 360 * Math.ceil((this.#west - lonReach - lon) / 360); x - lonReach <= this.#east; x += 360) {
      const members =
        metres === 0 ? index.at(x, lat) : index.search(x - lonReach, lat - latReach, x + lonReach, lat + latReach);
      for (const { fence } of members) found.push(fence);
    }
    return found.length > 1 ? [...new Set(found)] : found;
  }

  #buildIndex(): BoundsIndex<{ readonly bounds: Bounds; readonly fence: Fence }> {
    const members = this.fences.flatMap((fence) =>
      fence.flatMap(({ shape: { bounds } }) => (bounds.minX <= bounds.maxX ? { bounds, fence } : [])),
    );
    for (const { bounds } of members) {
      this.#west = Math.min(this.#west, bounds.minX);
      this.#east = Math.max(this.#east, bounds.maxX);
    }
    return (this.#index = new BoundsIndex(members));
  }
}
