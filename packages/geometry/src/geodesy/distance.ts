import { GeometryError } from "../error.ts";
import { EXTERIOR } from "../locate/location.ts";
import { type GeometryInput, isPolygon, type Shape } from "../shape.ts";
import { arcTreeOf, strandsOf } from "./arc-tree.ts";
import { Arc } from "./arc.ts";
import { wayBetween } from "./ellipsoid.ts";
import { checkMetres, prepareLonLat, someTurn } from "./lon-lat.ts";
import { outlineOf } from "./outline.ts";
import { remember } from "./remember.ts";
import { Search } from "./search.ts";

const treeOf = remember((shape: Shape) => arcTreeOf([strandsOf(shape.figure)]));

/**
 * The shortest distance in metres on the WGS84 ellipsoid between any points of two geometries; 0 if they intersect.
 * Throws a GeometryError for bad input, and for an empty geometry.
 */
export function geodesicDistance(a: GeometryInput, b: GeometryInput): number {
  return measure(prepareMeasurable(a, 1), prepareMeasurable(b, 2), 0, false);
}

/** Whether `geodesicDistance` is at most `metres`. Much quicker, because bounds nearly always decide. */
export function isWithinGeodesicDistance(a: GeometryInput, b: GeometryInput, metres: number): boolean {
  const first = prepareMeasurable(a, 1);
  const second = prepareMeasurable(b, 2);
  checkMetres(metres);
  return metres >= 0 && measure(first, second, metres, true) <= metres;
}

/**
 * The distance in metres from `other`, inside or outside, to the boundary of the union of `area`'s polygons.
 * A Point has no boundary, so it may also come first.
 */
export function distanceToBoundary(area: GeometryInput, other: GeometryInput): number {
  const first = prepareMeasurable(area, 1);
  const second = prepareMeasurable(other, 2);
  const swapped = first.figure.type === "Point" && second.figure.type !== "Point";
  const outline = outlineOf(swapped ? second : first);
  if (outline.parts.length === 0) {
    throw new GeometryError(`argument ${swapped ? 2 : 1} has no boundary: it holds no polygon, or the whole Earth`);
  }
  return measure(outline, swapped ? first : second, 0, false);
}

function prepareMeasurable(geometry: GeometryInput, ordinal: number): Shape {
  const shape = prepareLonLat(geometry, ordinal);
  if (shape.figure.type !== "Point" && shape.parts.length === 0) {
    throw new GeometryError(`argument ${ordinal} is empty, and so has no distance`);
  }
  return shape;
}

function measure(a: Shape, b: Shape, limit: number, bounded: boolean): number {
  if (b.figure.type === "Point") {
    const { x, y } = b.figure;
    if (a.figure.type === "Point") return wayBetween(a.figure.x, a.figure.y, x, y).s12;
    if (areaHolds(a, x, y)) return 0;
    const tree = treeOf(a);
    const search = new Search(tree.size, limit, { bounded });
    search.treeToArc(tree, new Arc(x, y, x, y));
    return search.metres;
  }
  if (a.figure.type === "Point") return measure(b, a, limit, bounded);

  // Geometries whose edges do not meet intersect only if a whole strand of one lies in the other.
  if (holdsStrand(a, b) || holdsStrand(b, a)) return 0;
  const search = new Search(treeOf(a).size + treeOf(b).size, limit, { bounded });
  search.treeToTree(treeOf(a), treeOf(b));
  return search.metres;
}

function holdsStrand(outer: Shape, inner: Shape): boolean {
  return outer.parts.some(isPolygon) && strandsOf(inner.figure).some((path) => areaHolds(outer, path[0]!, path[1]!));
}

export function areaHolds({ bounds, locator }: Shape, lon: number, lat: number): boolean {
  return someTurn(lon, bounds.minX, bounds.maxX, (x) => locator.locate(x, lat) !== EXTERIOR);
}
