import { orientation } from "./orientation.ts";
import type { Corner } from "./polygon-locator.ts";

interface Spoke {
  readonly x: number;
  readonly y: number;
  readonly polygon: number;
  /** 0 for a direction in (0°, 180°], and 1 for one in (180°, 360°]. */
  readonly half: number;
}

/**
 * Whether the polygons that meet at a point leave no gap around it. Turns once around the point, entering or leaving a
 * polygon at each of its spokes. No position is computed, so the answer is exact where a union would round.
 */
export function isSurrounded(x: number, y: number, corners: readonly Corner[]): boolean {
  const byAngle = (a: Spoke, b: Spoke): number => a.half - b.half || orientation(x, y, b.x, b.y, a.x, a.y);
  const spokes = corners
    .flatMap((corner, polygon) =>
      corner.spokes.map(([endX, endY]): Spoke => {
        const half = endY > y || (endY === y && endX < x) ? 0 : 1;
        return { x: endX, y: endY, polygon, half };
      }),
    )
    .sort(byAngle);

  const inside = new Set(corners.flatMap((corner, polygon) => (corner.startsInside ? [polygon] : [])));
  for (const [index, spoke] of spokes.entries()) {
    if (!inside.delete(spoke.polygon)) inside.add(spoke.polygon);
    const next = spokes[index + 1];
    if (inside.size === 0 && next && byAngle(spoke, next) !== 0) return false;
  }
  return inside.size > 0;
}
