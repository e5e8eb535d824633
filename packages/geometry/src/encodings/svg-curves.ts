import type { Position } from "geojson";
import { curveBudget } from "../shapes/curves.ts";

export type Pair = [number, number];

/** Without a tolerance, the share of its own size by which a curve may be missed. */
const RELATIVE_TOLERANCE = 1e-3;

/** Draws the curves of one path as straight edges. Each method gives the vertices between a curve's ends. */
export class Flattener {
  readonly #spend = curveBudget();

  constructor(readonly tolerance: number | undefined) {}

  /** Of any degree. The number of edges is Wang's bound. */
  bezier(points: Pair[]): Position[] {
    const degree = points.length - 1;
    const [x0, y0] = points[0]!;
    const size = Math.max(...points.map(([x, y]) => Math.hypot(x - x0, y - y0)));
    if (size === 0) return [];
    const bends = points.slice(2).map(([x, y], index) => {
      const [a, b] = [points[index]!, points[index + 1]!];
      return Math.hypot(a[0] - 2 * b[0] + x, a[1] - 2 * b[1] + y);
    });
    const tolerance = this.tolerance ?? RELATIVE_TOLERANCE * size;
    return this.#sample(Math.sqrt((degree * (degree - 1) * Math.max(...bends)) / (8 * tolerance)), (t) => {
      let level = points;
      while (level.length > 1) {
        level = level.slice(1).map(([x, y], index): Pair => {
          const [fromX, fromY] = level[index]!;
          return [fromX + t * (x - fromX), fromY + t * (y - fromY)];
        });
      }
      return level[0]!;
    });
  }

  /** Finds the centre on the unit circle that the ellipse is a stretched and turned copy of (SVG 2, appendix B.2). */
  arc(from: Pair, to: Pair, radii: Pair, degrees: number, isLarge: boolean, sweeps: boolean): Position[] {
    let [rx, ry] = [Math.abs(radii[0]), Math.abs(radii[1])];
    const [halfX, halfY] = [(from[0] - to[0]) / 2, (from[1] - to[1]) / 2];
    if (rx === 0 || ry === 0 || (halfX === 0 && halfY === 0)) return [];
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    let [u, v] = [(cos * halfX + sin * halfY) / rx, (cos * halfY - sin * halfX) / ry];
    const growth = Math.max(Math.hypot(u, v), 1);
    [rx, ry, u, v] = [rx * growth, ry * growth, u / growth, v / growth];
    const halfChord = Math.min(Math.hypot(u, v), 1);
    const offset = ((isLarge === sweeps ? -1 : 1) * Math.sqrt(1 - halfChord ** 2)) / halfChord;
    const [centreU, centreV] = [offset * v, -offset * u];
    const start = Math.atan2(v - centreV, u - centreU);
    const small = 2 * Math.asin(halfChord);
    const angle = isLarge ? 2 * Math.PI - small : small;
    const radius = Math.max(rx, ry);
    const tolerance = this.tolerance ?? RELATIVE_TOLERANCE * radius * Math.min(angle, 1);
    return this.#sample(angle * Math.sqrt(radius / (8 * tolerance)), (t) => {
      const turned = start + (sweeps ? t : -t) * angle;
      const [x, y] = [rx * (centreU + Math.cos(turned)), ry * (centreV + Math.sin(turned))];
      return [to[0] + halfX + cos * x - sin * y, to[1] + halfY + sin * x + cos * y];
    });
  }

  #sample(leastEdges: number, at: (t: number) => Position): Position[] {
    const edges = Math.max(Math.ceil(leastEdges), 1);
    this.#spend(edges - 1);
    return Array.from({ length: edges - 1 }, (_, index) => at((index + 1) / edges));
  }
}
