import { GeometryError } from "../error.ts";
import type { Chain, Thin } from "./chain.ts";

/** The farthest feasible point: each edge reaches as far as it can while it passes every y within the tolerance. */
export const corridor: Thin = ({ path, kept }, first, last, tolerance) => {
  for (let anchor = first; anchor < last; kept[anchor] = 1) {
    const x = path[2 * anchor]!;
    const y = path[2 * anchor + 1]!;
    // The slopes from the anchor that pass all vertices so far.
    let least = -Infinity;
    let most = Infinity;
    let reach = anchor + 1;
    for (let index = reach; index <= last && least <= most; index++) {
      const run = path[2 * index]! - x;
      const rise = path[2 * index + 1]! - y;
      if (rise / run >= least && rise / run <= most) reach = index;
      least = Math.max(least, (rise - tolerance) / run);
      most = Math.min(most, (rise + tolerance) / run);
    }
    anchor = reach;
  }
};

export function checkSeries({ path, last }: Chain): void {
  for (let index = 1; index <= last; index++) {
    if (path[2 * index]! <= path[2 * index - 2]!) {
      throw new GeometryError(
        `the method "corridor" needs a series whose x rises, but at position ${index} it does not`,
      );
    }
  }
}
