import { DOCUMENT_LIMITS } from "./limits.ts";

const INTEGER = /^(-?\d+)(?:\.0+)?$/;
const ZERO = /^-?[0.]+(?:e|$)/i;

export const NUMBER_RANGE_HINT = `a number has at most ${DOCUMENT_LIMITS.numberLength} characters, and only an integer in digits may exceed 1e308`;

/** The value of a number in JSON's syntax, exact if it is an integer in digits; undefined if out of range. */
export function readNumber(text: string): number | bigint | undefined {
  if (text.length > DOCUMENT_LIMITS.numberLength) return undefined;
  const value = Number(text);
  if (value === 0) return ZERO.test(text) ? 0 : undefined;
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  const digits = INTEGER.exec(text)?.[1];
  if (digits !== undefined) return BigInt(digits);
  return Number.isFinite(value) ? value : undefined;
}
