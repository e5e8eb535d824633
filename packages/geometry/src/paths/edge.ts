import type { Position } from "geojson";
import { metresPerDegreeEast, metresPerDegreeNorth, type Way, wayBetween } from "../geodesy/ellipsoid.ts";
import { geodesicLength } from "../geodesy/measures.ts";
import { Shape } from "../shape.ts";

const SETTLED_METRES = 1e-7;
const MOST_ITERATIONS = 60;

export function wayOf(from: Position, to: Position): Way {
  return wayBetween(from[0]!, from[1]!, to[0]!, to[1]!);
}

/** A place a fraction of the way from `a` to `b`. It has an altitude if both of them do. */
export function withAltitude(lon: number, lat: number, a: Position, b: Position, fraction: number): Position {
  return a.length > 2 && b.length > 2 ? [lon, lat, mix(a[2]!, b[2]!, fraction)] : [lon, lat];
}

/** Exact at both ends. */
export function mix(from: number, to: number, t: number): number {
  return t === 1 ? to : from + t * (to - from);
}

/** An edge that is straight in longitude and latitude, measured from its start onwards. */
export class Edge {
  readonly metres: number;
  #t = 0;
  #walked = 0;

  constructor(
    readonly from: Position,
    readonly to: Position,
  ) {
    const isOnPole = Math.abs(from[1]!) === 90 && from[1] === to[1];
    this.metres = isOnPole ? 0 : this.#metresBetween(0, 1);
  }

  /** The place that far from the start, by Newton's method within a bracket. Each call must go at least as far. */
  walkTo(metres: number): Position {
    if (metres <= 0) return [...this.from];
    if (metres >= this.metres) return [...this.to];
    const { from, to } = this;
    let [low, high, t, walked] = [this.#t, 1, this.#t, this.#walked];
    for (let step = 0; step < MOST_ITERATIONS && Math.abs(walked - metres) > SETTLED_METRES; step++) {
      if (walked < metres) low = t;
      else high = t;
      const lat = mix(from[1]!, to[1]!, t);
      const east = (to[0]! - from[0]!) * metresPerDegreeEast(lat);
      t += (metres - walked) / Math.hypot(east, (to[1]! - from[1]!) * metresPerDegreeNorth(lat));
      if (!(t >= low && t <= high)) t = (low + high) / 2;
      walked = this.#walked + this.#metresBetween(this.#t, t);
    }
    [this.#t, this.#walked] = [t, walked];
    return positionOn(from, to, t);
  }

  #metresBetween(start: number, end: number): number {
    const [a, b] = [positionOn(this.from, this.to, start), positionOn(this.from, this.to, end)];
    return geodesicLength(new Shape({ type: "LineString", path: Float64Array.of(a[0]!, a[1]!, b[0]!, b[1]!) }));
  }
}

/** On the straight edge from `a` to `b`, where `t` is a fraction of its span in degrees. */
export function positionOn(a: Position, b: Position, t: number): Position {
  return withAltitude(mix(a[0]!, b[0]!, t), mix(a[1]!, b[1]!, t), a, b, t);
}

export function edgesOf(path: readonly Position[]): Edge[] {
  return path.slice(1).map((to, index) => new Edge(path[index]!, to));
}
