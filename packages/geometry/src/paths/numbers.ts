import { GeometryError } from "../error.ts";
import { GEOMETRY_LIMITS } from "../limits.ts";

export function checkFinite(value: number, name: string): void {
  if (!Number.isFinite(value)) throw new GeometryError(`${name} must be a finite number`);
}

export function checkPositive(value: number, name: string): void {
  if (!Number.isFinite(value) || value <= 0) throw new GeometryError(`${name} must be a number more than 0`);
}

export function checkCount(
  count: number,
  least: number,
  name: string,
  most: number = GEOMETRY_LIMITS.pathVertices,
): void {
  if (Number.isInteger(count) && count >= least && count <= most) return;
  throw new GeometryError(`${name} must be a whole number from ${least} to ${most}`);
}
