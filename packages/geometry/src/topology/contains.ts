import { encloses } from "../bounds.ts";
import { type Path, pathsOf } from "../figure.ts";
import { isPlainPoint } from "../geojson/read-figure.ts";
import { BOUNDARY, EXTERIOR, INTERIOR, type Location } from "../locate/location.ts";
import { type GeometryInput, isPolygon, prepareArgument, Shape } from "../shape.ts";
import { intersects } from "./intersects.ts";
import { isEmpty, layersOf, linesOutside } from "./layers.ts";
import { validArea } from "./repair.ts";
import { robustRelate } from "./robust.ts";
import { withinTimeLimit } from "./time-limit.ts";

/**
 * Whether no point of `inner` lies outside `outer`, and some point lies in its interior. So a polygon does not contain
 * a point on its boundary, and nothing contains an empty geometry. A collection stands for the union of its members.
 * Throws a GeometryError for bad input.
 */
export function contains(outer: GeometryInput, inner: GeometryInput): boolean {
  if (outer instanceof Shape && isPlainPoint(inner)) return holdsInside(outer, inner.coordinates);
  return locateShape(prepareArgument(outer, 1), prepareArgument(inner, 2)) === INTERIOR;
}

/** `contains` with its arguments swapped. */
export function within(inner: GeometryInput, outer: GeometryInput): boolean {
  if (outer instanceof Shape && isPlainPoint(inner)) return holdsInside(outer, inner.coordinates);
  const shape = prepareArgument(inner, 1);
  return locateShape(prepareArgument(outer, 2), shape) === INTERIOR;
}

function holdsInside(outer: Shape, position: readonly [number, number]): boolean {
  return locatePoint(outer, position[0], position[1]) === INTERIOR;
}

/** EXTERIOR if any of `inner` is outside `outer`, INTERIOR if `outer` contains it, and BOUNDARY otherwise. */
export function locateShape(outer: Shape, inner: Shape): Location {
  const { figure } = inner;
  if (figure.type === "Point") return locatePoint(outer, figure.x, figure.y);
  if (!encloses(outer.bounds, inner.bounds)) return EXTERIOR;
  const locate = (): Location => locateAll(inner.parts.length, (index) => locatePart(outer, inner.parts[index]!));
  return figure.type === "MultiPoint" && outer.isArea
    ? locate()
    : withinTimeLimit([inner, ...outer.partsNear(inner.bounds)], locate);
}

function locateAll(count: number, locate: (index: number) => Location): Location {
  let result: Location = BOUNDARY;
  for (let index = 0; index < count; index++) {
    const location = locate(index);
    if (location === EXTERIOR) return EXTERIOR;
    if (location === INTERIOR) result = INTERIOR;
  }
  return result;
}

export function locatePoint(outer: Shape, x: number, y: number): Location {
  const location = outer.locator.locate(x, y);
  return location !== EXTERIOR || outer.isArea ? location : locateOffArea(outer, x, y);
}

function locateOffArea(outer: Shape, x: number, y: number): Location {
  const point = new Shape({ type: "Point", x, y });
  const met = outer.partsNear(point.bounds).filter((part) => !isPolygon(part) && intersects(part, point));
  if (met.length === 0) return EXTERIOR;
  // The boundary of lines is where an odd number of them end.
  const lines = met.flatMap(({ figure }) => (figure.type.endsWith("LineString") ? pathsOf(figure) : []));
  const ends = lines.flatMap((line) => [0, line.length - 2].filter((at) => line[at] === x && line[at + 1] === y));
  return ends.length % 2 === 1 ? BOUNDARY : INTERIOR;
}

function locateVertices(outer: Shape, path: Path): Location {
  return locateAll(path.length / 2, (index) => locatePoint(outer, path[2 * index]!, path[2 * index + 1]!));
}

function locatePart(outer: Shape, part: Shape): Location {
  const { figure, bounds } = part;
  if (figure.type === "MultiPoint") return locateVertices(outer, figure.path);
  // Also a line of no length, which jsts would overlook.
  if (bounds.minX === bounds.maxX && bounds.minY === bounds.maxY) return locatePoint(outer, bounds.minX, bounds.minY);

  if (outer.isArea && pathsOf(figure).some((path) => locateVertices(outer, path) === EXTERIOR)) return EXTERIOR;

  // A union is slow, and rounds the places where edges cross. So take only what is near, and try each polygon first.
  const near = outer.partsNear(bounds);
  const containsAlone = (candidate: Shape): boolean =>
    isPolygon(candidate) && encloses(candidate.bounds, bounds) && locateInUnion([candidate], part) === INTERIOR;
  return near.length > 1 && near.some(containsAlone) ? INTERIOR : locateInUnion(near, part);
}

function locateInUnion(members: readonly Shape[], part: Shape): Location {
  const { area, lines } = layersOf(members);
  if (isPolygon(part)) return locateInLayer(area, validArea(part));
  const location = locateInLayer(area, part);
  if (location !== EXTERIOR || isEmpty(lines)) return location;
  return locateInLayer(lines, linesOutside(part, area));
}

function locateInLayer(layer: Shape, part: Shape): Location {
  if (isEmpty(layer)) return EXTERIOR;
  const relation = robustRelate(layer, part);
  if (relation.isContains()) return INTERIOR;
  return relation.isCovers() ? BOUNDARY : EXTERIOR;
}
