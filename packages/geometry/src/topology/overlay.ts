import type { Geometry, Position } from "geojson";
import { type GeometryInput, prepareArgument, readShape, Shape } from "../shape.ts";
import { intersects } from "./intersects.ts";
import { fromJsts, mergeLines } from "./jsts.ts";
import { collection, isEmpty, type Layers, layersOf, linesOutside, multiPoint } from "./layers.ts";
import { normalForm } from "./normal-form.ts";
import { robustOverlay } from "./robust.ts";
import { withinTimeLimit } from "./time-limit.ts";

/** All that lies in any of the geometries, in normal form. */
export function union(...geometries: GeometryInput[]): Geometry {
  const shapes = geometries.map((geometry, index) => prepareArgument(geometry, index + 1));
  return withinTimeLimit(shapes, () => normalForm(unite(shapes.flatMap(({ parts }) => parts)).figure));
}

/** What lies in both geometries, in normal form. */
export function intersection(a: GeometryInput, b: GeometryInput): Geometry {
  return combine(a, b, (first, second) => {
    const [own, other] = [layersOf(first.partsNear(second.bounds)), layersOf(second.partsNear(first.bounds))];
    const shared = drawn(own).flatMap((layer) =>
      drawn(other).map((second) => robustOverlay(layer, second, "intersection")),
    );
    const points = [...own.points.filter(liesOn(second)), ...other.points.filter(liesOn(first))];
    return [...shared, multiPoint(points)];
  });
}

/** What lies in `a` and not in `b`, with its boundary, in normal form. */
export function difference(a: GeometryInput, b: GeometryInput): Geometry {
  return combine(a, b, subtract);
}

/** What lies in just one of the geometries, with its boundary, in normal form. */
export function symDifference(a: GeometryInput, b: GeometryInput): Geometry {
  return combine(a, b, (first, second) => {
    if (!first.isArea || !second.isArea) return [...subtract(first, second), ...subtract(second, first)];
    const areas = [first, second].flatMap(({ parts }) => drawn(layersOf(parts)));
    return areas.length === 2 ? [robustOverlay(areas[0]!, areas[1]!, "symDifference")] : areas;
  });
}

function combine(a: GeometryInput, b: GeometryInput, piecesOf: (first: Shape, second: Shape) => Shape[]): Geometry {
  const shapes = [prepareArgument(a, 1), prepareArgument(b, 2)] as const;
  return withinTimeLimit(shapes, () => {
    const pieces = piecesOf(...shapes);
    // Each operation yields at most one piece with polygons, and those are merged already.
    const { parts } = collection(pieces);
    const area = new Shape({
      type: "MultiPolygon",
      members: parts.filter((part) => part.isArea).map(({ figure }) => figure),
    });
    const rest = parts.filter((part) => !part.isArea);
    const isMerged = pieces.filter((piece) => piece.parts.some((part) => part.isArea)).length <= 1;
    return normalForm((isMerged ? stack({ ...layersOf(rest), area }) : unite(parts)).figure);
  });
}

function subtract(first: Shape, second: Shape): Shape[] {
  const own = layersOf(first.parts);
  const other = layersOf(second.partsNear(first.bounds));
  return [
    isEmpty(own.area) || isEmpty(other.area) ? own.area : robustOverlay(own.area, other.area, "difference"),
    linesOutside(linesOutside(own.lines, other.area), other.lines),
    multiPoint(own.points.filter((point) => !liesOn(second)(point))),
  ];
}

/** The union of parts, as a collection of an area, lines and points that do not overlap. */
export function unite(parts: readonly Shape[]): Shape {
  return stack(layersOf(parts));
}

function stack({ area, lines, points }: Layers): Shape {
  const isCovered = liesOn(collection([area, lines]));
  return collection([area, tidy(linesOutside(lines, area)), multiPoint(points.filter((point) => !isCovered(point)))]);
}

/** Draws each stretch once, with lines ending just where they end or branch. */
function tidy(lines: Shape): Shape {
  if (isEmpty(lines)) return lines;
  const noded = robustOverlay(lines, new Shape({ type: "MultiLineString", paths: [] }), "union");
  return readShape(fromJsts(mergeLines(noded.jsts)));
}

function drawn({ area, lines }: Layers): Shape[] {
  return [area, lines].filter((layer) => !isEmpty(layer));
}

function liesOn(shape: Shape): (point: Position) => boolean {
  return ([x, y]) => intersects(shape, new Shape({ type: "Point", x: x!, y: y! }));
}
