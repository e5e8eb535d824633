import { parseNumber } from "./positions.ts";

const NUMERIC = /^(?:u?int|u?short|integer|long|float|double|decimal)$/;

/** The value of a text whose type KML or XML Schema declares. One that does not fit its type stays text. */
export function typedValue(text: string, declared: string | undefined): string | number | boolean {
  const type = declared?.slice(declared.indexOf(":") + 1).toLowerCase() ?? "";
  const word = text.trim();
  if (type === "bool" || type === "boolean") {
    if (word === "true" || word === "1") return true;
    if (word === "false" || word === "0") return false;
  }
  const number = NUMERIC.test(type) ? parseNumber(word) : undefined;
  // A long identifier would lose its last digits.
  return number === undefined || (/^[+-]?\d+$/.test(word) && !Number.isSafeInteger(number)) ? text : number;
}
