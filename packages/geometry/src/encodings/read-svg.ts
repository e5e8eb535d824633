import type { Geometry, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { GEOMETRY_LIMITS } from "../limits.ts";
import { readShape } from "../shape.ts";
import { check, checkOptions, FLAG, POSITIVE } from "../shapes/options.ts";
import { assemble, listPolygons, samePlace } from "../shapes/rebuild.ts";
import { rewind } from "../shapes/rings.ts";
import { validArea } from "../topology/repair.ts";
import { withinTimeLimit } from "../topology/time-limit.ts";
import { Flattener, type Pair } from "./svg-curves.ts";

export interface FromSvgOptions {
  /** How far an edge may stray from a curve. By default, a thousandth of that curve's size. */
  readonly tolerance?: number;
  /** Closes every subpath, as a fill does, and reads a point list as a `<polygon>`. */
  readonly closed?: boolean;
}

interface Subpath {
  readonly positions: Position[];
  isClosed: boolean;
}

/** Reads the `d` of a path or the `points` of a polyline. Closed subpaths make an area by the even-odd rule. */
export function fromSvgPath(text: string, options: FromSvgOptions = {}): Geometry {
  check(text, "the path", [(value) => typeof value === "string", "a string"]);
  const { tolerance, closed = false } = checkOptions(options, { tolerance: POSITIVE, closed: FLAG });
  const [rings, lines, points]: [Position[][], Position[][], Position[]] = [[], [], []];
  for (const { positions, isClosed } of trace(new Scanner(text), new Flattener(tolerance))) {
    const first = positions[0]!;
    if (positions.length === 1) {
      points.push(first);
      continue;
    }
    if ((isClosed || closed) && !samePlace(first, positions.at(-1)!)) positions.push([...first]);
    ((isClosed || closed) && positions.length > 3 ? rings : lines).push(positions);
  }
  const geometry = assemble(rings.length > 0 ? evenOdd(rings) : [], lines, points);
  if (geometry.type === "GeometryCollection" && geometry.geometries.length === 0) {
    throw new GeometryError("the path draws nothing");
  }
  return rewind(geometry);
}

function evenOdd(rings: Position[][]): Position[][][] {
  const shape = readShape({ type: "Polygon", coordinates: rings });
  return listPolygons(withinTimeLimit([shape], () => validArea(shape)));
}

const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const ARC_FLAG = /[01]/y;
const COMMAND = /[MLHVCSQTAZ]/iy;
const SEPARATOR = /\s*(?:,\s*)?/y;

class Scanner {
  #at = 0;

  constructor(readonly text: string) {
    this.take(/\s*/y);
  }

  get isDone(): boolean {
    return this.#at === this.text.length;
  }

  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const token = pattern.exec(this.text)?.[0];
    if (token === undefined) return undefined;
    SEPARATOR.lastIndex = pattern.lastIndex;
    SEPARATOR.test(this.text);
    this.#at = SEPARATOR.lastIndex;
    return token;
  }

  number(): number {
    const value = Number(this.take(NUMBER));
    return Number.isFinite(value) ? value : this.fail("expected a finite number");
  }

  flag(): boolean {
    return (this.take(ARC_FLAG) ?? this.fail("expected an arc's flag, 0 or 1")) === "1";
  }

  fail(cause: string): never {
    throw new GeometryError(`character ${this.#at + 1} of the path: ${cause}`);
  }
}

/** The subpaths that draw something, without repeated vertices. */
function trace(scanner: Scanner, curves: Flattener): Subpath[] {
  const subpaths: Subpath[] = [];
  let subpath: Subpath | undefined;
  let [pen, start]: [Pair, Pair] = [
    [0, 0],
    [0, 0],
  ];
  let last: { readonly degree: number; readonly control: Pair } | undefined;
  let steps = 0;
  let command = "";

  const draw = (to: Pair, between: Position[] = []): Subpath => {
    if (!subpath) subpaths.push((subpath = { positions: [[...pen]], isClosed: false }));
    for (const position of [...between, to]) {
      if (!samePlace(position, subpath.positions.at(-1)!)) subpath.positions.push([...position]);
    }
    pen = to;
    return subpath;
  };

  while (!scanner.isDone) {
    const letter = scanner.take(COMMAND);
    if (steps === 0 && letter !== undefined && letter.toUpperCase() !== "M") scanner.fail("a path starts with M");
    if (letter === undefined && command.toUpperCase() === "Z") scanner.fail("expected a command");
    if (++steps > GEOMETRY_LIMITS.vertices) scanner.fail(`more than ${GEOMETRY_LIMITS.vertices} positions in all`);
    // Numbers without a letter repeat the command. A point list is a path whose first M is left out.
    command = letter ?? { "": "M", M: "L", m: "l" }[command] ?? command;
    const name = command.toUpperCase();
    const [baseX, baseY] = name === command ? [0, 0] : pen;
    const pair = (): Pair => [baseX + scanner.number(), baseY + scanner.number()];
    const before = last;
    last = undefined;

    if (name === "M") {
      pen = start = pair();
      subpath = undefined;
    } else if (name === "Z") {
      // Relative steps that lead back to the start miss it by rounding, which would leave a sliver.
      const positions = subpath?.positions ?? [];
      const isBack = Math.hypot(pen[0] - start[0], pen[1] - start[1]) < 1e-12 * size(positions);
      if (isBack && positions.length > 3) positions.pop();
      draw(start).isClosed = true;
      subpath = undefined;
    } else if (name === "L") {
      draw(pair());
    } else if (name === "H") {
      draw([baseX + scanner.number(), pen[1]]);
    } else if (name === "V") {
      draw([pen[0], baseY + scanner.number()]);
    } else if (name === "A") {
      const radii: Pair = [scanner.number(), scanner.number()];
      const [degrees, isLarge, sweeps, to] = [scanner.number(), scanner.flag(), scanner.flag(), pair()];
      draw(to, curves.arc(pen, to, radii, degrees, isLarge, sweeps));
    } else {
      const degree = name === "C" || name === "S" ? 3 : 2;
      const points = [pen];
      if (name === "S" || name === "T") {
        const [x, y] = before?.degree === degree ? before.control : pen;
        points.push([2 * pen[0] - x, 2 * pen[1] - y]);
      }
      while (points.length <= degree) points.push(pair());
      last = { degree, control: points[degree - 1]! };
      draw(points[degree]!, curves.bezier(points));
    }
  }
  return subpaths;
}

function size(positions: Position[]): number {
  return positions.reduce((most, [x, y]) => Math.max(most, Math.abs(x!), Math.abs(y!)), 0);
}
