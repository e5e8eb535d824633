// Coordinates that break KML's rule of commas inside a position and white space between two.
import type { Position } from "geojson";
import { GEOMETRY_LIMITS } from "../limits.ts";
import { parseNumber } from "./positions.ts";

export interface Mended {
  readonly positions: Position[];
  readonly warning: string;
}

/** A wrong grouping puts longitudes, latitudes and heights on one axis, and so spreads a shape far wider than this. */
const WIDEST_DEGREES = 5;

/** The positions of such a text. Undefined unless there is one way to read it. */
export function mendTuples(text: string): Mended | undefined {
  let count = 0;
  for (const pattern = /[^\s,;]+|[,;]/g; pattern.test(text);) {
    if (++count > 6 * GEOMETRY_LIMITS.vertices) return undefined;
  }
  if (/,\s*,/.test(text)) return undefined;
  const words = text.match(/[^\s;]+/g)?.filter((word) => word !== ",") ?? [];
  const partsOf = (word: string): string[] => word.split(",").filter(Boolean);
  // Without a decimal point, any comma may be a decimal mark.
  if (!text.includes(".")) {
    const positions = withDecimalCommas(words.map(partsOf));
    return positions && { positions, warning: "the coordinates have decimal commas, and are read so" };
  }
  const groups = words.map((word) => partsOf(word).map((part) => parseNumber(part) ?? NaN));
  if (groups.some((numbers) => numbers.some(Number.isNaN))) return undefined;
  const positions = groups.every(({ length }) => length === 2 || length === 3) ? groups : regrouped(groups.flat());
  const warning =
    "the coordinates lack commas inside a position or spaces between two, but can be read in only one way";
  return positions && { positions, warning };
}

/** Each word must have both parts of both angles. With fewer, nothing tells which of its numbers is whole. */
function withDecimalCommas(words: string[][]): Position[] | undefined {
  const hasHeight = words[0] !== undefined && words[0].length > 4;
  if (!words.every(({ length }) => (hasHeight ? length === 5 || length === 6 : length === 4))) return undefined;
  // Three digits are no latitude, so the second number is a fraction.
  if (!words.some((parts) => parts[1]!.length > 2 && parts[3]!.length > 2)) return undefined;
  const positions = words.map((parts) =>
    [0, 2, ...(hasHeight ? [4] : [])].map((at) => parseNumber(parts.slice(at, at + 2).join(".")) ?? NaN),
  );
  return !positions.some((each) => each.some(Number.isNaN)) && spanOf(positions) < WIDEST_DEGREES
    ? positions
    : undefined;
}

/** In twos or in threes, whichever alone closes the ring or keeps the shape together. */
function regrouped(numbers: number[]): Position[] | undefined {
  if (numbers.length < 4) return numbers.length > 1 ? [numbers] : undefined;
  const [twos, threes] = [2, 3].map((size) => {
    const length = Math.floor(numbers.length / size);
    const positions = Array.from({ length }, (_, index) => numbers.slice(index * size, (index + 1) * size));
    const isWhole = numbers.length % size === 0;
    const isClosed = isWhole && length > 3 && positions[0]!.every((number, at) => number === positions.at(-1)![at]);
    return { positions, isWhole, isClosed, span: length > 1 ? spanOf(positions) : Infinity };
  }) as [Grouping, Grouping];
  const fits = (one: Grouping, other: Grouping): boolean =>
    one.isWhole && one.span < WIDEST_DEGREES && (10 * one.span < other.span || (one.isClosed && !other.isClosed));
  const [fitsTwos, fitsThrees] = [fits(twos, threes), fits(threes, twos)];
  return fitsTwos === fitsThrees ? undefined : (fitsTwos ? twos : threes).positions;
}

interface Grouping {
  readonly positions: Position[];
  readonly isWhole: boolean;
  readonly isClosed: boolean;
  readonly span: number;
}

/** The most that a position differs from the first, in degrees. Infinite if one is not on the Earth. */
function spanOf(positions: Position[]): number {
  const [firstX = 0, firstY = 0] = positions[0] ?? [];
  let span = 0;
  for (const [x, y] of positions as [number, number][]) {
    if (Math.abs(x) > 360 || Math.abs(y) > 90) return Infinity;
    const eastward = Math.abs(x - firstX) % 360;
    span = Math.max(span, Math.min(eastward, 360 - eastward), Math.abs(y - firstY));
  }
  return span;
}
