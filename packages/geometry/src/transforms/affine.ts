import type { Position } from "geojson";
import { readVertices, type Vertex } from "../encodings/vertices.ts";
import { GeometryError, placed } from "../error.ts";
import type { GeometryInput } from "../shape.ts";
import type { Rebuilt } from "../shapes/rebuild.ts";
import { moveVertices } from "./move.ts";

/** As in SVG's `matrix()`: x becomes ax + cy + e, and y becomes bx + dy + f. */
export type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];

export interface AffineFit {
  readonly matrix: Matrix;
  readonly inverse: Matrix;
  /** The farthest that a control point lands from its target, in the target's units. Three always fit exactly. */
  readonly maxError: number;
}

/** Points that are this much narrower than long lie on a line, as far as doubles can tell. */
const FLATTEST = 1e-6;

/** The affine transform that takes control points nearest to their targets, by least squares. */
export function fitAffine(sources: readonly Vertex[], targets: readonly Vertex[]): AffineFit {
  const [from, to] = [controlPoints(sources, "the sources"), controlPoints(targets, "the targets")];
  if (from.x.length !== to.x.length) throw new GeometryError("there must be as many targets as sources");
  const [xx, xy, yy] = [dot(from.x, from.x), dot(from.x, from.y), dot(from.y, from.y)];
  const solve = (values: number[]): [number, number] => {
    const [alongX, alongY] = [dot(from.x, values), dot(from.y, values)];
    return [(alongX * yy - alongY * xy) / (xx * yy - xy * xy), (alongY * xx - alongX * xy) / (xx * yy - xy * xy)];
  };
  const [[a, c], [b, d]] = [solve(to.x), solve(to.y)];
  const determinant = a * d - b * c;
  if (!(Math.abs(determinant) > FLATTEST ** 2 * (a * a + b * b + c * c + d * d))) {
    throw new GeometryError("the fit flattens the plane: are the points paired in the right order?");
  }
  const maxError = from.x.reduce((most, x, index) => {
    const y = from.y[index]!;
    return Math.max(most, Math.hypot(a * x + c * y - to.x[index]!, b * x + d * y - to.y[index]!));
  }, 0);
  return {
    matrix: through([a, b, c, d], from.centre, to.centre),
    inverse: through([d / determinant, -b / determinant, -c / determinant, a / determinant], to.centre, from.centre),
    maxError,
  };
}

function through([a, b, c, d]: [number, number, number, number], [x, y]: Position, to: Position): Matrix {
  // Adding 0 turns -0 into 0.
  return [a, b, c, d, to[0]! - a * x! - c * y!, to[1]! - b * x! - d * y!].map((value) => value + 0) as Matrix;
}

/** Measured from their centre, which keeps the digits that tell the corners of one building apart. */
function controlPoints(list: readonly Vertex[], name: string): { x: number[]; y: number[]; centre: Position } {
  try {
    const points = readVertices(list);
    if (points.length < 3) throw new GeometryError("at least 3 points are needed");
    const centre = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis]!, 0) / points.length);
    const [x, y] = [points.map((point) => point[0]! - centre[0]!), points.map((point) => point[1]! - centre[1]!)];
    const [xx, yy] = [dot(x, x), dot(y, y)];
    if (!(xx * yy - dot(x, y) ** 2 > (FLATTEST * (xx + yy)) ** 2)) throw new GeometryError("they lie on one line");
    return { x, y, centre };
  } catch (cause) {
    throw placed(cause, name);
  }
}

function dot(first: number[], second: number[]): number {
  return first.reduce((sum, value, index) => sum + value * second[index]!, 0);
}

/** Moves each vertex by a matrix, such as the `matrix` or `inverse` of `fitAffine`. */
export function applyAffine<T extends GeometryInput>(geometry: T, matrix: readonly number[]): Rebuilt<T> {
  const given: unknown = matrix;
  if (!Array.isArray(given) || matrix.length !== 6 || !Array.from(matrix).every(Number.isFinite)) {
    throw new GeometryError("the matrix must be 6 finite numbers, such as the `matrix` that fitAffine gives");
  }
  const [a, b, c, d, e, f] = matrix as Matrix;
  return moveVertices(geometry, (x, y) => [a * x + c * y + e, b * x + d * y + f]);
}
