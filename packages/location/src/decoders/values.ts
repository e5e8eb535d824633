// Numbers and times, as devices write them.

/** As seconds this is the year 5138, and as milliseconds 1973. */
const SECONDS_BELOW = 1e11;
const LAST_DATE = 8.64e15;
const DECIMAL = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?) ?(?:Z|([+-]\d\d)(?::?(\d\d))?)?$/i;

export const NAUTICAL_MILE = 1852;
/** These three are in m/s. */
export const KNOT = NAUTICAL_MILE / 3600;
export const KILOMETRE_AN_HOUR = 1 / 3.6;
export const MILE_AN_HOUR = 0.44704;

/** A number, or one written as text. Else NaN. */
export function numberOf(value: unknown): number {
  const number = typeof value === "string" && DECIMAL.test(value) ? Number(value) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : NaN;
}

/** Phones write -1 for unknown. A number so large that a change of unit would overflow is no measurement either. */
export function unsigned(value: unknown): number {
  const number = numberOf(value);
  return number >= 0 && number < 1e300 ? number : NaN;
}

/** No receiver is exact, so an accuracy of 0 was not measured. */
export function positive(value: unknown): number {
  return unsigned(value) || NaN;
}

/** Milliseconds since the epoch, or NaN. */
export function timeOf(value: unknown): number {
  if (value instanceof Date) return value.getTime();
  const iso = typeof value === "string" ? ISO_TIME.exec(value) : null;
  if (iso) {
    const [, day, time, hours = "+00", minutes = "00"] = iso;
    return Date.parse(`${day!}T${time!.replace(",", ".")}${hours}:${minutes}`);
  }
  const number = unsigned(value);
  const time = Math.round(number < SECONDS_BELOW ? number * 1000 : number);
  return time <= LAST_DATE ? time : NaN;
}
