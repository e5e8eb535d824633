import type { TestCursor } from "./test-cursor.ts";

const INSTANT = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?(?:Z|[+-]\d\d:\d\d)$/;
const DURATION = /^P(?=.)(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d{1,3})?)S)?)?$/i;
const DAY_MS = 86_400_000;
const UNITS_MS = [7 * DAY_MS, DAY_MS, 3_600_000, 60_000, 1000];
const MOST_DAYS = 366;

/** In milliseconds since the epoch. */
export function instant(cursor: TestCursor): number {
  const token = cursor.expectString("a time");
  const day = INSTANT.exec(token.text)?.[1];
  const time = Date.parse(token.text);
  // Date.parse takes the 30th of February for a day in March.
  if (day !== undefined && !Number.isNaN(time) && new Date(day).toISOString().startsWith(day)) return time;
  return cursor.fail(token, "this is no time with a zone", 'write it like "2026-03-02T09:00:00Z"');
}

/** In milliseconds. */
export function duration(cursor: TestCursor): number {
  const token = cursor.expectString("a duration");
  const parts =
    DURATION.exec(token.text) ??
    cursor.fail(token, "this is no duration of fixed length", 'write it like "PT30S", "PT2M", "PT1H30M" or "P1D"');
  const total = UNITS_MS.reduce((sum, unit, index) => sum + unit * Number(parts[index + 1] ?? 0), 0);
  if (total > MOST_DAYS * DAY_MS) cursor.fail(token, `at most ${MOST_DAYS} days pass in a step`, undefined, "LIMIT");
  return Math.round(total);
}
