import { type Path, pathsOf } from "../figure.ts";
import { Shape } from "../shape.ts";
import { dissolve } from "./dissolve.ts";
import { remember } from "./remember.ts";

/**
 * The boundary of a shape's polygons as it is on Earth, as lines. An edge along a pole is none, and neither is the cut
 * at the antimeridian where the area goes on beyond it.
 */
export const outlineOf = remember((shape: Shape): Shape => {
  const paths: Path[] = [];
  const cutEnds: number[] = [];
  for (const ring of dissolve(shape).flatMap(({ figure }) => pathsOf(figure))) {
    let start = 0;
    for (let at = 0; at + 2 < ring.length; at += 2) {
      const onCut = Math.abs(ring[at]!) === 180 && ring[at] === ring[at + 2];
      const onPole = Math.abs(ring[at + 1]!) === 90 && ring[at + 1] === ring[at + 3];
      if (!onCut && !onPole) continue;
      if (onCut) cutEnds.push(ring[at + 1]!, ring[at + 3]!);
      if (at > start) paths.push(ring.subarray(start, at + 2));
      start = at + 2;
    }
    if (ring.length - start > 2) paths.push(ring.subarray(start));
  }
  // Sorted and paired, the ends give the stretches that have area on one side only.
  cutEnds.sort((a, b) => a - b);
  for (let at = 0; at < cutEnds.length; at += 2) {
    if (cutEnds[at] !== cutEnds[at + 1]) paths.push(Float64Array.of(180, cutEnds[at]!, 180, cutEnds[at + 1]!));
  }
  return new Shape({ type: "MultiLineString", paths });
});
