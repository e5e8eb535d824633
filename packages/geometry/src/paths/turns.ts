import type { Position } from "geojson";
import { mix, withAltitude } from "./edge.ts";

/** A position, and how often the path has gone east round the Earth before it. Apart, they lose no digits. */
export interface Turned {
  readonly position: Position;
  readonly turn: number;
}

export function unwrappedLongitude({ position, turn }: Turned): number {
  return position[0]! + 360 * turn;
}

/** The position on the copy of the map that lies `sheet` turns to the east. */
export function onSheet({ position: [lon, ...rest], turn }: Turned, sheet: number): Position {
  return [lon! + 360 * (turn - sheet), ...rest];
}

export function sheetOf(longitude: number): number {
  return Math.abs(longitude) <= 180 ? 0 : Math.round(longitude / 360);
}

/** Follows a path whose edges take the short way round. */
export function withTurns(path: readonly Position[], isRing: boolean): Turned[] {
  let turn = 0;
  return path.map((position, index) => {
    const span = index === 0 ? 0 : position[0]! - path[index - 1]![0]!;
    if (Math.abs(span) > 180 && !(isRing && spansMap(path, index))) turn -= Math.round(span / 360);
    return { position, turn };
  });
}

/** Whether the edge that ends at `index` is a side of a band or cap that is cut already, and so means the long way. */
export function spansMap(ring: readonly Position[], index: number): boolean {
  const [from, to] = [ring[index - 1]!, ring[index]!];
  if (Math.abs(from[1]!) === 90 && from[1] === to[1]) return true;
  const [before, after] = [ring[index - 2] ?? ring.at(-2)!, ring[index + 1] ?? ring[1]!];
  return Math.abs(to[0]! - from[0]!) === 360 && before[0] === from[0] && after[0] === to[0];
}

/** Adds a vertex wherever an edge crosses the antimeridian, so that both sides share its latitude exactly. */
export function withCrossings(path: readonly Turned[]): Turned[] {
  return path.flatMap((end, index) => {
    const start = path[index - 1] ?? end;
    const [from, to] = [unwrappedLongitude(start), unwrappedLongitude(end)];
    const crossings: Turned[] = [];
    for (let turn = Math.floor((Math.min(from, to) + 180) / 360); 180 + 360 * turn < Math.max(from, to); turn++) {
      const t = (180 + 360 * turn - from) / (to - from);
      const lat = mix(start.position[1]!, end.position[1]!, t);
      crossings.push({ position: withAltitude(180, lat, start.position, end.position, t), turn });
    }
    return [...(from < to ? crossings : crossings.reverse()), end];
  });
}

export function rangeOf(path: readonly Turned[]): [west: number, east: number] {
  const longitudes = path.map(unwrappedLongitude);
  return [longitudes.reduce((a, b) => Math.min(a, b)), longitudes.reduce((a, b) => Math.max(a, b))];
}
