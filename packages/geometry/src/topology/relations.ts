import type { Position } from "geojson";
import { type Figure, pathsOf } from "../figure.ts";
import { BOUNDARY, EXTERIOR, INTERIOR } from "../locate/location.ts";
import { type GeometryInput, prepareArgument, type Shape } from "../shape.ts";
import { locatePoint, locateShape } from "./contains.ts";
import { intersects } from "./intersects.ts";
import { isEmpty, type Layers, layersOf, linesOutside } from "./layers.ts";
import { robustRelate } from "./robust.ts";
import { withinTimeLimit } from "./time-limit.ts";

const NONE = -1;

/** Whether the geometries meet, but their interiors do not. */
export function touches(a: GeometryInput, b: GeometryInput): boolean {
  const first = prepareArgument(a, 1);
  const second = prepareArgument(b, 2);
  if (second.figure.type === "Point") return locatePoint(first, second.figure.x, second.figure.y) === BOUNDARY;
  if (first.figure.type === "Point") return locatePoint(second, first.figure.x, first.figure.y) === BOUNDARY;
  return intersects(first, second) && sharedDimension(first, second) === NONE;
}

/** Whether two lines' interiors meet in points only, or the geometry of lower dimension is partly inside the other and partly outside. */
export function crosses(a: GeometryInput, b: GeometryInput): boolean {
  const [first, second] = [prepareArgument(a, 1), prepareArgument(b, 2)];
  if (first.figure.type === "Point" || second.figure.type === "Point" || !intersects(first, second)) return false;
  const [own, other] = [dimensionOf(first), dimensionOf(second)];
  if (own === other) return own === 1 && sharedDimension(first, second) === 0;
  return sharedDimension(first, second) !== NONE && !(own > other ? covers(first, second) : covers(second, first));
}

/** Whether geometries of one dimension share a stretch of that dimension, and neither covers the other. */
export function overlaps(a: GeometryInput, b: GeometryInput): boolean {
  const [first, second] = [prepareArgument(a, 1), prepareArgument(b, 2)];
  if (first.figure.type === "Point" || second.figure.type === "Point" || !intersects(first, second)) return false;
  const dimension = dimensionOf(first);
  if (dimension !== dimensionOf(second) || sharedDimension(first, second) !== dimension) return false;
  return !covers(first, second) && !covers(second, first);
}

/** Whether the geometries are the same set of points, however they are written. */
export function equalsTopologically(a: GeometryInput, b: GeometryInput): boolean {
  const [first, second] = [prepareArgument(a, 1), prepareArgument(b, 2)];
  if (isEmpty(first) || isEmpty(second)) return isEmpty(first) && isEmpty(second);
  if ((["minX", "minY", "maxX", "maxY"] as const).some((side) => first.bounds[side] !== second.bounds[side]))
    return false;
  return isSame(first.figure, second.figure) || (covers(first, second) && covers(second, first));
}

/** Whether the geometries have the same types and the same vertices in the same order. */
export function equalsExact(a: GeometryInput, b: GeometryInput): boolean {
  return isSame(prepareArgument(a, 1).figure, prepareArgument(b, 2).figure);
}

function isSame(a: Figure, b: Figure): boolean {
  if (a.type !== b.type) return false;
  if ("members" in a && "members" in b) {
    return (
      a.members.length === b.members.length && a.members.every((member, index) => isSame(member, b.members[index]!))
    );
  }
  const [own, other] = [pathsOf(a), pathsOf(b)];
  return (
    own.length === other.length &&
    own.every(
      (path, index) => path.length === other[index]!.length && path.every((value, at) => value === other[index]![at]),
    )
  );
}

function covers(outer: Shape, inner: Shape): boolean {
  return locateShape(outer, inner) !== EXTERIOR;
}

function dimensionOf({ parts }: Shape): number {
  if (parts.some(({ isArea }) => isArea)) return 2;
  return parts.some(({ figure }) => figure.type.endsWith("LineString")) ? 1 : 0;
}

/** The dimension of what the interiors share. */
function sharedDimension(a: Shape, b: Shape): number {
  const [near, otherNear] = [a.partsNear(b.bounds), b.partsNear(a.bounds)];
  const isShared = ([x, y]: Position): boolean =>
    locatePoint(a, x!, y!) === INTERIOR && locatePoint(b, x!, y!) === INTERIOR;
  const drawn = ({ area, lines }: Layers): Shape[] =>
    [area, linesOutside(lines, area)].filter((layer) => !isEmpty(layer));
  return withinTimeLimit([...near, ...otherNear], () => {
    if (dimensionOf(a) === 0) return layersOf(near).points.some(isShared) ? 0 : NONE;
    if (dimensionOf(b) === 0) return layersOf(otherNear).points.some(isShared) ? 0 : NONE;
    const [own, other] = [layersOf(near), layersOf(otherNear)];
    const otherLayers = drawn(other);
    const dimensions = drawn(own).flatMap((layer) =>
      otherLayers.map((second) => robustRelate(layer, second).get(0, 0)),
    );
    return Math.max(own.points.some(isShared) || other.points.some(isShared) ? 0 : NONE, ...dimensions);
  });
}
