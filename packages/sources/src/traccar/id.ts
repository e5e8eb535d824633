import { type Data, describeType } from "@geosapl/engine";

/** Traccar answers an id of 0 or less with the positions of all devices. */
export function readId(value: Data): number {
  const id = typeof value === "string" && /^[1-9]\d*$/.test(value) ? Number(value) : value;
  if (typeof id === "number" && Number.isSafeInteger(id) && id > 0) return id;
  const given = typeof value === "string" || typeof value === "number" ? "" : `, got ${describeType(value)}`;
  throw new Error(`a Traccar id must be a positive whole number, as a number or in digits${given}`);
}
