import type { MultiPolygon, Polygon, Position } from "geojson";
import { type Figure, type Path, pathsOf } from "../figure.ts";
import { BoundsIndex } from "../locate/bounds-index.ts";
import { PolygonLocator } from "../locate/polygon-locator.ts";
import { readShape, Shape } from "../shape.ts";
import { crossingOf, distanceToEdge, edgesMeet, runsOf, side, someEdgePair } from "./edge-pairs.ts";
import { evenOddArea, surrounds } from "./even-odd.ts";
import { invalidPlace } from "./jsts.ts";
import { normalForm } from "./normal-form.ts";
import { snapTogether, withoutRepeats } from "./snap.ts";
import { areEdgesApart } from "./sweep.ts";
import { withinTimeLimit } from "./time-limit.ts";

/**
 * Undefined if the closed rings form a valid polygon. Otherwise the area that they enclose an odd number of times, as
 * a valid geometry, and one place of the fault. Rings that enclose nothing give a MultiPolygon without polygons.
 */
export function repairPolygon(
  rings: Position[][],
): { geometry: Polygon | MultiPolygon; crossing: Position } | undefined {
  const polygon = readShape({ type: "Polygon", coordinates: rings });
  const crossing = faultOf(polygon);
  if (!crossing) return undefined;
  const geometry = normalForm(withinTimeLimit([polygon], () => repaired(polygon)));
  const isArea = geometry.type === "Polygon" || geometry.type === "MultiPolygon";
  return { geometry: isArea ? geometry : { type: "MultiPolygon", coordinates: [] }, crossing };
}

/** The polygon itself, or its even-odd reading if it is not valid. */
export function validArea(polygon: Shape): Shape {
  return faultOf(polygon) ? new Shape(repaired(polygon)) : polygon;
}

function repaired({ figure }: Shape): Figure {
  return evenOddArea(snapTogether(pathsOf(figure)));
}

/** Below this many edges in a ring, trying all pairs is quick and needs no time limit. */
const FEWEST_WATCHED_EDGES = 1000;

/** A place where a Polygon is not valid. Only rings that touch each other need jsts. */
export function faultOf(polygon: Shape): Position | undefined {
  const rings = pathsOf(polygon.figure).map(withoutRepeats);
  const collapsed = rings.find((ring) => ring.length < 8);
  if (collapsed) return [collapsed[0]!, collapsed[1]!];
  const find = (): Position | undefined => {
    const { fault, ringsTouch } = findContacts(rings);
    return fault ?? (ringsTouch ? invalidPlace(polygon.jsts) : strayHole(rings));
  };
  return rings.length === 1 && rings[0]!.length / 2 < FEWEST_WATCHED_EDGES ? find() : withinTimeLimit([polygon], find);
}

function findContacts(rings: readonly Path[]): { fault: Position | undefined; ringsTouch: boolean } {
  let fault: Position | undefined;
  let ringsTouch = false;
  // The sweep clears a valid polygon however jagged it is. The pairs then only have to say where a fault lies.
  if (areEdgesApart(rings)) return { fault, ringsTouch };
  const runs = runsOf(rings);
  someEdgePair(runs, runs, 0, (p, i, q, j) => {
    if (p === q && j - i === 2) fault = spike(p, i, j);
    else if (p === q && j - i === p.length - 4) fault = spike(p, j, i);
    else if (edgesMeet(p, i, q, j)) {
      fault = crossingOf(p, i, q, j) ?? (p === q ? contact(p, i, j) : undefined);
      ringsTouch = true;
    }
    return fault !== undefined;
  });
  return { fault, ringsTouch };
}

/** The vertex between the edges at `i` and `j`, if the second runs back along the first. */
function spike(ring: Path, i: number, j: number): Position | undefined {
  const turnsBack = (axis: number): boolean =>
    Math.sign(ring[i + 2 + axis]! - ring[i + axis]!) * Math.sign(ring[j + 2 + axis]! - ring[j + axis]!) < 0;
  return (turnsBack(0) || turnsBack(1)) && side(ring, i, ring, j + 2) === 0 ? [ring[j]!, ring[j + 1]!] : undefined;
}

/** Of the four ends of two edges that touch, the one on the other edge. */
function contact(ring: Path, i: number, j: number): Position {
  const gap = (at: number): number => distanceToEdge(ring, at === i || at === i + 2 ? j : i, ring, at);
  const at = [i, i + 2, j, j + 2].reduce((best, end) => (gap(end) < gap(best) ? end : best));
  return [ring[at]!, ring[at + 1]!];
}

/** A vertex of a hole outside the shell or inside another hole, where no rings touch. */
function strayHole([shell, ...holes]: readonly Path[]): Position | undefined {
  if (!shell || holes.length === 0) return undefined;
  const outline = new PolygonLocator([shell]);
  const index = new BoundsIndex(holes.map((hole) => new PolygonLocator([hole])));
  const stray = holes.find(
    (hole) =>
      !surrounds(outline, hole) ||
      index.search(hole[0]!, hole[1]!, hole[0]!, hole[1]!).some((other) => surrounds(other, hole.subarray(0, 2))),
  );
  return stray && [stray[0]!, stray[1]!];
}
