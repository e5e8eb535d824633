import { GeometryError } from "../error.ts";

const METHODS = ["douglas-peucker", "visvalingam", "radial", "corridor"] as const;
const UNITS = ["coordinates", "metres"] as const;
const SIDES = ["inner", "outer"] as const;
const NAMES = ["method", "unit", "maxVertices", "quality", "preserveTopology", "side"];

export interface SimplifyOptions {
  /** "douglas-peucker" if left out. */
  readonly method?: (typeof METHODS)[number] | undefined;
  /** Of the tolerance. "coordinates" if left out; "metres" needs longitude and latitude. */
  readonly unit?: (typeof UNITS)[number] | undefined;
  /** In place of a tolerance: the most positions in all lines and rings of the result together. */
  readonly maxVertices?: number | undefined;
  /** In place of a tolerance: from 0, coarse, to 1, which drops only what adds nothing to the shape. */
  readonly quality?: number | undefined;
  /** Keeps the vertices without which edges would cross. On for polygons and off for lines if left out. */
  readonly preserveTopology?: boolean | undefined;
  /** For polygons: the result lies wholly inside the original, or wholly covers it. */
  readonly side?: (typeof SIDES)[number] | undefined;
}

/** A tolerance, or options that hold `maxVertices` or `quality`, or nothing if the next argument holds those. */
export type SimplifyAmount = number | SimplifyOptions | null | undefined;

export interface Settings {
  readonly method: (typeof METHODS)[number];
  readonly unit: (typeof UNITS)[number];
  readonly goal: "tolerance" | "maxVertices" | "quality";
  readonly amount: number;
  readonly preserveTopology: boolean | undefined;
  readonly side: (typeof SIDES)[number] | undefined;
}

export function readSettings(amount: unknown, options: unknown): Settings {
  const hasTolerance = amount !== undefined && typeof amount !== "object";
  const given = gather(hasTolerance ? [options] : [amount ?? undefined, options]);
  if (hasTolerance) given.set("tolerance", amount);

  const [goal, another] = (["tolerance", "maxVertices", "quality"] as const).filter((name) => given.has(name));
  if (!goal || another) throw new GeometryError('give exactly one of a tolerance, "maxVertices" and "quality"');
  const method = oneOf(given, "method", METHODS) ?? "douglas-peucker";
  const unit = oneOf(given, "unit", UNITS) ?? "coordinates";
  const side = oneOf(given, "side", SIDES);
  const preserveTopology = oneOf(given, "preserveTopology", [true, false]);
  if (side && method !== "douglas-peucker") throw new GeometryError(`"side" does not go with the method "${method}"`);
  if (side && goal !== "tolerance") throw new GeometryError(`"side" needs a tolerance, not "${goal}"`);
  if (method === "corridor" && unit === "metres") {
    throw new GeometryError('the method "corridor" measures in the unit of y, not in "metres"');
  }
  return { method, unit, goal, amount: readAmount(goal, given.get(goal)), preserveTopology, side };
}

function gather(sources: readonly unknown[]): Map<string, unknown> {
  const given = new Map<string, unknown>();
  for (const source of sources) {
    if (source === undefined) continue;
    if (typeof source !== "object" || source === null || Array.isArray(source)) {
      throw new GeometryError("the options must be an object");
    }
    for (const [name, value] of Object.entries(source)) {
      if (!NAMES.includes(name)) {
        throw new GeometryError(`unknown option ${JSON.stringify(name.slice(0, 40))}; there are ${NAMES.join(", ")}`);
      }
      if (value === undefined) continue;
      if (given.has(name)) throw new GeometryError(`"${name}" is given twice`);
      given.set(name, value);
    }
  }
  return given;
}

function oneOf<T>(given: ReadonlyMap<string, unknown>, name: string, allowed: readonly T[]): T | undefined {
  const value = given.get(name) as T | undefined;
  if (value === undefined || allowed.includes(value)) return value;
  throw new GeometryError(`"${name}" must be one of ${allowed.map((each) => JSON.stringify(each)).join(", ")}`);
}

function readAmount(goal: Settings["goal"], value: unknown): number {
  const amount = typeof value === "number" ? value : NaN;
  if (goal === "tolerance" && !(amount >= 0 && amount < Infinity)) {
    throw new GeometryError("the tolerance must be a finite number, 0 or more");
  }
  if (goal === "quality" && !(amount >= 0 && amount <= 1)) {
    throw new GeometryError('"quality" must be a number from 0 to 1');
  }
  if (goal === "maxVertices" && !(Number.isInteger(amount) && amount >= 2)) {
    throw new GeometryError('"maxVertices" must be a whole number, 2 or more');
  }
  return amount;
}
