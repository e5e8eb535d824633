import { orient2d } from "robust-predicates";

/** Positive if c lies to the left of the line from a to b, with y pointing up; 0 if on it. Exact for finite numbers. */
export function orientation(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const turn = -orient2d(ax, ay, bx, by, cx, cy);
  const size = Math.abs(turn);
  if (size > 1e-200 && size < Infinity) return turn;

  // orient2d is exact only while no product overflows or underflows.
  const coordinates = [ax, ay, bx, by, cx, cy];
  return coordinates.every(isModerate) ? turn : integerOrientation(coordinates);
}

function isModerate(coordinate: number): boolean {
  const size = Math.abs(coordinate);
  return size === 0 || (size > 1e-100 && size < 1e100);
}

function integerOrientation(coordinates: readonly number[]): number {
  const [ax, ay, bx, by, cx, cy] = coordinates.map(inSmallestUnits) as [bigint, bigint, bigint, bigint, bigint, bigint];
  return Math.sign(Number((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)));
}

/** Every double is a whole multiple of 2^-1074. */
function inSmallestUnits(coordinate: number): bigint {
  let whole = coordinate;
  let doublings = 0;
  for (; !Number.isInteger(whole); doublings++) whole *= 2;
  return BigInt(whole) << BigInt(1074 - doublings);
}
