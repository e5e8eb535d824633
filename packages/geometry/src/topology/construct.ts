import type { Geometry, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { pathsOf } from "../figure.ts";
import { pathOf, positionsOf } from "../geojson/write-figure.ts";
import { type GeometryInput, prepare, readShape, Shape } from "../shape.ts";
import { bufferOf, centroidOf, fromJsts } from "./jsts.ts";
import { collection, isEmpty, layersOf, linesOutside, multiPoint } from "./layers.ts";
import { byPosition, normalForm, turn } from "./normal-form.ts";
import { unite } from "./overlay.ts";
import { withinTimeLimit } from "./time-limit.ts";

/** All within `width` of the geometry, in coordinate units and normal form. A negative width shrinks areas. */
export function buffer(geometry: GeometryInput, width: number): Geometry {
  const shape = prepare(geometry);
  if (!Number.isFinite(width)) throw new GeometryError("the width must be a finite number");
  return withinTimeLimit([shape], () => {
    const { area, lines, points } = layersOf(shape.parts);
    if (width === 0) return normalForm(area.figure);
    const source = width < 0 ? area : collection([area, lines, multiPoint(points)]);
    return normalForm(unite(readShape(fromJsts(bufferOf(source.jsts, width))).parts).figure);
  });
}

/** The rings of the area, and the places where an odd number of lines end, in normal form. */
export function boundary(geometry: GeometryInput): Geometry {
  const shape = prepare(geometry);
  return withinTimeLimit([shape], () => {
    const { area, lines } = layersOf(shape.parts);
    const ends = new Map<string, Position>();
    for (const line of pathsOf(linesOutside(lines, area).figure).filter((path) => path.length > 0)) {
      for (const end of [
        [line[0]!, line[1]!],
        [line.at(-2)!, line.at(-1)!],
      ]) {
        if (!ends.delete(String(end))) ends.set(String(end), end);
      }
    }
    const rings = new Shape({ type: "MultiLineString", paths: pathsOf(area.figure) });
    const loose = [...ends.values()].filter(([x, y]) => !area.locator.locate(x!, y!));
    return normalForm(collection([rings, multiPoint(loose)]).figure);
  });
}

/** The centre of mass of the parts of the highest dimension. That of nothing is an empty collection. */
export function centroid(geometry: GeometryInput): Geometry {
  const shape = prepare(geometry);
  return normalForm((isEmpty(shape) ? shape : readShape(fromJsts(centroidOf(collection(shape.parts).jsts)))).figure);
}

/** The smallest convex geometry around the given one, in normal form: a Polygon, or else a line or a point. */
export function convexHull(geometry: GeometryInput): Geometry {
  const sorted = pathsOf(prepare(geometry).figure).flatMap(positionsOf).sort(byPosition);
  const [first, last] = [sorted[0], sorted.at(-1)];
  if (!first || !last || byPosition(first, last) === 0) return normalForm(multiPoint(sorted).figure);
  const ring = [...halfHull(sorted), ...halfHull(sorted.reverse()).slice(1)];
  return normalForm(
    ring.length < 4 ? { type: "LineString", path: pathOf([first, last]) } : { type: "Polygon", paths: [pathOf(ring)] },
  );
}

/** Andrew's monotone chain. */
function halfHull(sorted: readonly Position[]): Position[] {
  const chain: Position[] = [];
  for (const position of sorted) {
    while (chain.length > 1 && turn(chain.at(-2)!, chain.at(-1)!, position) <= 0) chain.pop();
    chain.push(position);
  }
  return chain;
}
