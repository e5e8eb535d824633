import type { numbers } from "@geosapl/engine";

/** A whole number as a bigint. A double stands for its shortest decimal, as in `==`: 1e23 is 10^23. */
export function toBigInt(whole: numbers.Numeric): bigint {
  if (typeof whole === "bigint" || Number.isSafeInteger(whole)) return BigInt(whole);
  const [mantissa = "", exponent] = whole.toExponential().split("e");
  const [units = "", fraction = ""] = mantissa.split(".");
  return BigInt(units + fraction) * 10n ** BigInt(Number(exponent) - fraction.length);
}
