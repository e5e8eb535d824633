import type { Bounds } from "../../bounds.ts";
import { largestScale } from "../scales.ts";
import type { Place, Scale } from "./plane.ts";

/** What the unit of the tolerance means for lengths, and for where edges may go. */
export interface Space {
  /** A scale that understates no length within `reach` of the chain. */
  scaleNear(chain: readonly Place[], reach: number): Scale;
  isPinned(place: Place): boolean;
  allowsEdge(from: Place, to: Place): boolean;
}

const UNSCALED: Scale = { east: 1, north: 1 };

export const PLANE: Space = { scaleNear: () => UNSCALED, isPinned: () => false, allowsEdge: () => true };

export function globeAround({ minX, maxX }: Bounds): Space {
  const [west, east] = [minX < -180 ? -360 : -180, maxX > 180 ? 360 : 180];
  return {
    scaleNear(chain, reach) {
      let [south, north] = [Infinity, -Infinity];
      for (const { y } of chain) {
        south = Math.min(south, y);
        north = Math.max(north, y);
      }
      return largestScale(south, north, reach);
    },
    // The halves of a shape that is cut at the antimeridian must still meet.
    isPinned: ({ x, y }) => Math.abs(x) === 180 || Math.abs(y) === 90,
    // Many readers take an edge across half the globe to go the other way round.
    allowsEdge: (from, to) => to.x >= west && to.x <= east && Math.abs(to.y) <= 90 && Math.abs(to.x - from.x) < 180,
  };
}
