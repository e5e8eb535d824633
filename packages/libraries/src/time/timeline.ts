import { Temporal } from "temporal-polyfill";

/** Nanoseconds since 1970-01-01T00:00: in UTC for an instant, on the wall clock for a local date and time. */
export type Nanos = bigint;

export const MILLISECOND = 1_000_000n;
export const SECOND = 1000n * MILLISECOND;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;

export const WEEKDAYS = "MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY".split(" ");
export const MONTHS = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER".split(
  " ",
);

export const LAST_YEAR = 99_999;
export const OUT_OF_RANGE = `the year is outside -${LAST_YEAR} to ${LAST_YEAR}`;

/** What has passed of the current day, hour or other unit. Never negative, even before 1970. */
export function partOf(time: Nanos, unit: Nanos): Nanos {
  return ((time % unit) + unit) % unit;
}

export function floorTo(time: Nanos, unit: Nanos): Nanos {
  return time - partOf(time, unit);
}

export function toMillis(time: Nanos): number {
  return Number(floorTo(time, MILLISECOND) / MILLISECOND);
}

export function fromMillis(epochMs: number): Nanos {
  return BigInt(Math.floor(epochMs)) * MILLISECOND;
}

export function dateOf(time: Nanos): Temporal.PlainDate {
  const date = new Date(toMillis(time));
  return new Temporal.PlainDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

export function midnightOf({ year, month, day }: { year: number; month: number; day: number }): Nanos {
  if (Math.abs(year) > LAST_YEAR) throw new Error(OUT_OF_RANGE);
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  return fromMillis(new Date(0).setUTCFullYear(year, month - 1, day));
}

/** An integer is a bigint only where a number cannot hold it. */
export function toNumeric(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
