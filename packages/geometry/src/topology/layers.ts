import type { Position } from "geojson";
import { type Path, pathsOf } from "../figure.ts";
import { pathOf, positionsOf } from "../geojson/write-figure.ts";
import { isPolygon, Shape } from "../shape.ts";
import { validArea } from "./repair.ts";
import { robustOverlay } from "./robust.ts";
import { withoutRepeats } from "./snap.ts";

/** Parts sorted by dimension, as jsts can take them: a valid MultiPolygon, a MultiLineString, and positions. */
export interface Layers {
  readonly area: Shape;
  readonly lines: Shape;
  readonly points: readonly Position[];
}

/** Polygons are merged, and a line of no length is a point. Lines and points may still lie in the area. */
export function layersOf(parts: readonly Shape[]): Layers {
  const pathsOfType = (type: string): Path[] =>
    parts.flatMap(({ figure }) => (figure.type.endsWith(type) ? pathsOf(figure) : []));
  const lines = pathsOfType("LineString").map(withoutRepeats);
  return {
    area: dissolve(parts.filter(isPolygon).map(validArea)),
    lines: new Shape({ type: "MultiLineString", paths: lines.filter((line) => line.length > 2) }),
    points: [...pathsOfType("Point"), ...lines.filter((line) => line.length === 2)].flatMap(positionsOf),
  };
}

export function isEmpty({ parts }: Shape): boolean {
  return parts.length === 0;
}

export function multiPoint(points: readonly Position[]): Shape {
  return new Shape({ type: "MultiPoint", path: pathOf(points) });
}

export function collection(members: readonly Shape[]): Shape {
  return new Shape({ type: "GeometryCollection", members: members.map(({ figure }) => figure) });
}

export function linesOutside(lines: Shape, other: Shape): Shape {
  return isEmpty(lines) || isEmpty(other) ? lines : robustOverlay(lines, other, "difference");
}

function multiPolygon(polygons: readonly Shape[]): Shape {
  return new Shape({ type: "MultiPolygon", members: polygons.map(({ figure }) => figure) });
}

/** Merges halves, split by x and y in turn, so that neighbours meet early and no edge is handled often. */
function dissolve(areas: Shape[], axis: "minX" | "minY" = "minX"): Shape {
  if (areas.length <= 1) return areas[0] ?? multiPolygon([]);
  areas.sort((a, b) => a.bounds[axis] - b.bounds[axis]);
  const next = axis === "minX" ? "minY" : "minX";
  const left = dissolve(areas.slice(0, areas.length >> 1), next);
  const right = dissolve(areas.slice(areas.length >> 1), next);

  const near = (shape: Shape, other: Shape): Shape[] =>
    shape.parts.filter(({ bounds }) => other.partsNear(bounds).length > 0);
  const [nearLeft, nearRight] = [near(left, right), near(right, left)];
  const merged =
    nearLeft.length > 0 ? robustOverlay(multiPolygon(nearLeft), multiPolygon(nearRight), "union").parts : [];
  const taken = new Set([...nearLeft, ...nearRight]);
  return multiPolygon([...left.parts, ...right.parts, ...merged].filter((part) => isPolygon(part) && !taken.has(part)));
}
