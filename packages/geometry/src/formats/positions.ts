import type { Feature, Geometry, Position } from "geojson";
import { GEOMETRY_LIMITS } from "../limits.ts";
import { fault, type Place } from "./source.ts";

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** A finite decimal number, or undefined. `Number` alone would also take "", "0x1F" and "Infinity". */
export function parseNumber(text: string): number | undefined {
  const value = NUMBER.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

export function readNumber(text: string, place: Place, index: number): number {
  const value = parseNumber(text);
  if (value === undefined) throw fault(place, `position ${index} holds something that is not a finite number`);
  return value;
}

/** Reads numbers that white space separates. */
export function readNumbers(text: string, place: Place): number[] {
  const numbers: number[] = [];
  for (const [word] of text.matchAll(/\S+/g)) {
    const value = parseNumber(word);
    if (value === undefined) throw fault(place, `item ${numbers.length} is not a finite number`);
    if (numbers.push(value) > 4 * GEOMETRY_LIMITS.vertices) throw tooManyPositions(place);
  }
  return numbers;
}

/** Reads "x,y[,z] x,y[,z]", with any white space around the commas. */
export function readTuples(text: string, place: Place): Position[] {
  const tuples: Position[] = [];
  let tuple: number[] = [];
  let afterComma = false;
  const finish = (): void => {
    if (afterComma) throw fault(place, `position ${tuples.length} ends in a comma`);
    checkSize(tuple, place, tuples.length);
    // The copy has no spare room, which counts at millions of positions.
    if (tuples.push(tuple.slice()) > GEOMETRY_LIMITS.vertices) throw tooManyPositions(place);
    tuple = [];
  };
  for (const [word] of text.matchAll(/[^\s,]+|,/g)) {
    if (word === ",") {
      if (afterComma || tuple.length === 0) throw fault(place, `position ${tuples.length} lacks a number`);
      if (tuple.length === 3) throw fault(place, `position ${tuples.length} has more than 3 numbers`);
      afterComma = true;
    } else {
      if (!afterComma && tuple.length > 0) finish();
      tuple.push(readNumber(word, place, tuples.length));
      afterComma = false;
    }
  }
  if (tuple.length > 0) finish();
  return tuples;
}

/** Reads one position. White space should separate its numbers, but some programs write commas. */
export function readPosition(text: string, place: Place): Position {
  if (text.includes(",")) return asPoint(readTuples(text, place), place);
  return checkSize(readNumbers(text, place), place, 0).slice();
}

export function checkSize(position: Position, place: Place, index: number): Position {
  if (position.length === 2 || position.length === 3) return position;
  throw fault(place, `position ${index} needs 2 or 3 numbers, and has ${position.length}`);
}

export function checkLatitude(position: Position, place: Place): Position {
  if (Math.abs(position[1]!) > 90) throw fault(place, "a latitude lies past 90 degrees; are the axes swapped?");
  return position;
}

export function samePlace(a: Position, b: Position): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

export function asPoint(positions: Position[], place: Place): Position {
  if (positions.length !== 1) throw fault(place, `a point needs 1 position, and has ${positions.length}`);
  return positions[0]!;
}

export function asLine(positions: Position[], place: Place): Position[] {
  if (positions.length === 1) throw fault(place, "a line needs at least 2 positions, and has 1");
  return positions;
}

/** Closes the ring if it is open. */
export function asRing(positions: Position[], place: Place): Position[] {
  const [first] = positions;
  if (first && !samePlace(first, positions.at(-1)!)) positions.push([...first]);
  if (positions.length < 4) throw fault(place, "a ring needs at least 3 corners");
  return positions;
}

/** One geometry as it is, and several as a collection. */
export function together(geometries: Geometry[]): Geometry | null {
  return geometries.length > 1 ? { type: "GeometryCollection", geometries } : (geometries[0] ?? null);
}

/** A feature as KML and GML have it, with any number of geometries. */
export interface Entry {
  readonly geometries: Geometry[];
  readonly properties: Record<string, unknown>;
  readonly id?: string | undefined;
}

export function toFeature({ geometries, properties, id }: Entry): Feature {
  return { type: "Feature", ...(id ? { id } : {}), geometry: together(geometries)!, properties };
}

/** Counts one text against GEOMETRY_LIMITS. */
export class Budget {
  #vertices = 0;
  #parts = 0;

  addVertices(count: number, place: Place): void {
    if ((this.#vertices += count) > GEOMETRY_LIMITS.vertices) throw tooManyPositions(place);
  }

  /** `depth` is the number of collections around the part. */
  addPart(depth: number, place: Place): void {
    const { parts, nesting } = GEOMETRY_LIMITS;
    if (depth > nesting) throw fault(place, `collections are nested more than ${nesting} deep`);
    if (++this.#parts > parts) throw fault(place, `more than ${parts} geometries and rings in all`);
  }
}

function tooManyPositions(place: Place): Error {
  return fault(place, `more than ${GEOMETRY_LIMITS.vertices} positions in all`);
}
