import type { Feature } from "geojson";
import type { Bounds } from "../bounds.ts";
import type { Path } from "../figure.ts";
import { BoundsIndex } from "../locate/bounds-index.ts";
import { castRay, RING_STRIDE } from "../locate/edges.ts";
import { EXTERIOR } from "../locate/location.ts";
import { Shape } from "../shape.ts";
import { intersects } from "../topology/intersects.ts";

/** Up to this many, a scan is quicker than fetching the polygon's own index from memory. */
const MOST_SCANNED_POSITIONS = 128;

/** A part of a feature. The box around a whole zone that the antimeridian splits would span the world. */
interface Member {
  readonly bounds: Bounds;
  readonly part: Shape;
  readonly feature: Feature;
  readonly index: number;
  /** Its range among the packed rings; empty if it is no small polygon without holes. */
  readonly start: number;
  readonly end: number;
}

/** Finds the features that hold a point. Among thousands, the cost is waiting for memory, so small rings share an array. */
export class FeatureLocator {
  readonly #members: BoundsIndex<Member>;
  readonly #rings: Float64Array;

  constructor(features: readonly Feature[], shapes: readonly Shape[]) {
    const members: Member[] = [];
    let end = 0;
    shapes.forEach(({ parts }, index) => {
      for (const part of parts) {
        const start = end;
        end += smallRingOf(part)?.length ?? 0;
        members.push({ bounds: part.bounds, part, feature: features[index]!, index, start, end });
      }
    });
    this.#rings = new Float64Array(end);
    for (const { part, start } of members) this.#rings.set(smallRingOf(part) ?? [], start);
    this.#members = new BoundsIndex(members);
  }

  at(x: number, y: number): Feature[] {
    let found: Feature[] | undefined;
    let last = -1;
    for (const member of this.#members.at(x, y)) {
      if (member.index === last || !this.#holds(member, x, y)) continue;
      last = member.index;
      // Pushing onto an empty array would reserve room for many.
      if (found) found.push(member.feature);
      else found = [member.feature];
    }
    return found ?? [];
  }

  #holds({ part, start, end }: Member, x: number, y: number): boolean {
    if (start < end) return castRay(this.#rings, start, end, RING_STRIDE, x, y) !== EXTERIOR;
    return intersects(part, new Shape({ type: "Point", x, y }));
  }
}

function smallRingOf({ figure }: Shape): Path | undefined {
  const ring = figure.type === "Polygon" && figure.paths.length === 1 ? figure.paths[0] : undefined;
  return ring && ring.length <= 2 * MOST_SCANNED_POSITIONS ? ring : undefined;
}
