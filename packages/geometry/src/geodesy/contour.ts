import { type Path, pathsOf } from "../figure.ts";
import { type GeometryInput, Shape } from "../shape.ts";
import { difference, intersection } from "../topology/overlay.ts";
import { LONGEST_DEGREE, metresPerDegreeEast, type Pose } from "./ellipsoid.ts";

const MOST_HALVINGS = 16;
/** A contour that touched a pole would touch the edge that closes it. */
const HIGHEST_LATITUDE = 90 - 1e-9;

export function polygonOf(...rings: (readonly number[] | Path)[]): Shape {
  return new Shape({ type: "Polygon", paths: rings.map((ring) => Float64Array.from(ring)) });
}

const MAP = polygonOf([-180, -90, 180, -90, 180, 90, -180, 90, -180, -90]);

/** A closed curve on the ellipsoid, drawn clockwise as edges that are straight in longitude and latitude. */
export class Contour {
  readonly #poses: Pose[] = [];

  /** `tolerance` is in metres. */
  constructor(readonly tolerance: number) {}

  get size(): number {
    return this.#poses.length;
  }

  add(pose: Pose): void {
    this.#poses.push(pose);
  }

  /** Adds a curve from `from` up to, but without, `to`, in at least `steps` edges. */
  trace(curve: (t: number) => Pose, from: number, to: number, steps: number): void {
    const refine = (t0: number, start: Pose, t1: number, end: Pose, halvings: number): void => {
      const t = (t0 + t1) / 2;
      const middle = curve(t);
      if (halvings === MOST_HALVINGS || this.#isStraight(start, middle, end)) {
        this.add(start);
        return;
      }
      refine(t0, start, t, middle, halvings + 1);
      refine(t, middle, t1, end, halvings + 1);
    };
    const step = (to - from) / steps;
    for (let index = 0; index < steps; index++) {
      const t = from + index * step;
      refine(t, curve(t), t + step, curve(t + step), 0);
    }
  }

  #isStraight(start: Pose, middle: Pose, end: Pose): boolean {
    const span = wrap(end.lon - start.lon);
    const east = wrap(middle.lon - start.lon - span / 2) * metresPerDegreeEast(middle.lat);
    const north = (middle.lat - (start.lat + end.lat) / 2) * LONGEST_DEGREE;
    return Math.abs(span) <= 20 && Math.hypot(east, north) <= this.tolerance;
  }

  /** What lies to the right of the contour, as areas within ±180. */
  areas(): GeometryInput[] {
    const poses = this.#poses;
    let laps = 0;
    const turns = poses.map(({ lon }, index) => (laps += Math.round((poses.at(index - 1)!.lon - lon) / 360)));
    const lap = (shift: number): number[] =>
      poses.flatMap(({ lon, lat }, index) => [
        lon + 360 * (turns[index]! - turns[0]! + shift),
        Math.max(-HIGHEST_LATITUDE, Math.min(HIGHEST_LATITUDE, lat)),
      ]);

    if (laps !== 0) {
      // Round a pole. Several laps reach past both sides of the map, whose edges then make the only cut.
      const pole = laps < 0 ? 90 : -90;
      const line = [-2, -1, 0, 1, 2].flatMap((count) => lap(count * laps));
      let top = 0;
      for (let at = 0; at < 2 * poses.length; at += 2) if (line[at + 1]! * pole > line[top + 1]! * pole) top = at;
      const run = line.slice(top, top + 8 * poses.length + 2);
      return [intersection(polygonOf([...run, run.at(-2)!, pole, run[0]!, pole, run[0]!, run[1]!]), MAP)];
    }
    const ring = lap(0);
    ring.push(ring[0]!, ring[1]!);
    const areas = onMap(polygonOf(ring));
    // Counterclockwise on the map, the contour holds both poles.
    return isClockwise(ring) ? areas : [areas.reduce((rest, hole) => difference(rest, hole), MAP)];
  }
}

export function isOnMap({ bounds }: Shape): boolean {
  return bounds.minX >= -180 && bounds.maxX <= 180;
}

/** Cuts a polygon at the antimeridian and moves each part within ±180. */
export function onMap(polygon: Shape): GeometryInput[] {
  if (isOnMap(polygon)) return [polygon];
  const { figure, bounds } = polygon;
  return [-360, 0, 360]
    .filter((shift) => bounds.minX + shift < 180 && bounds.maxX + shift > -180)
    .map((shift) => pathsOf(figure).map((ring) => ring.map((value, at) => (at % 2 === 0 ? value + shift : value))))
    .map((rings) => intersection(polygonOf(...rings), MAP));
}

export function isClockwise(ring: ArrayLike<number>): boolean {
  let sum = 0;
  for (let at = 2; at < ring.length; at += 2) {
    sum += (ring[at]! - ring[at - 2]!) * (ring[at + 1]! + ring[at - 1]! - 2 * ring[1]!);
  }
  return sum >= 0;
}

/** An angle as the turn within ±180 that has the same effect. */
export function wrap(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}
