import type { FunctionDefinition } from "@geosapl/engine";
import { timeFunction } from "./define.ts";
import { formatInstant } from "./format.ts";
import { amount, instant } from "./parameters.ts";
import {
  dateOf,
  DAY,
  floorTo,
  HOUR,
  LAST_YEAR,
  midnightOf,
  MILLISECOND,
  type Nanos,
  OUT_OF_RANGE,
  partOf,
  SECOND,
  toMillis,
} from "./timeline.ts";

type Shift = (time: Nanos, count: bigint) => Nanos;

const SAMPLE = "2026-03-31T08:15:00Z";
const time = instant("time");

function by(unit: Nanos): Shift {
  return (start, count) => start + count * unit;
}

function addMonths(start: Nanos, count: bigint): Nanos {
  const months = Number(count);
  if (Math.abs(months) > 24 * LAST_YEAR) throw new Error(OUT_OF_RANGE);
  return midnightOf(dateOf(start).add({ months })) + partOf(start, DAY);
}

function shifts(units: string, shift: Shift, later: string, earlier: string, note = ""): FunctionDefinition[] {
  const noun = units.toLowerCase();
  const parameters = [time, amount(noun, "How many. It may be negative.")] as const;
  return [
    timeFunction(`plus${units}`, `Adds ${noun} in UTC.${note}`, parameters, [[SAMPLE, 1], later], (start, count) =>
      formatInstant(shift(start, count)),
    ),
    timeFunction(
      `minus${units}`,
      `Subtracts ${noun} in UTC.${note}`,
      parameters,
      [[SAMPLE, 1], earlier],
      (start, count) => formatInstant(shift(start, -count)),
    ),
  ];
}

function period(
  name: string,
  startOf: (time: Nanos) => Nanos,
  shift: Shift,
  first: string,
  last: string,
): FunctionDefinition[] {
  const noun = name === "Week" ? "week, Monday to Sunday," : name.toLowerCase();
  const start = (called: string, description: string): FunctionDefinition =>
    timeFunction(called, description, [time], [[SAMPLE], `${first}T00:00:00Z`], (at) => formatInstant(startOf(at)));
  return [
    start(`startOf${name}`, `The first instant of the ${noun} in UTC.`),
    start(`truncateTo${name}`, `The same as \`startOf${name}\`.`),
    timeFunction(
      `endOf${name}`,
      `The last nanosecond of the ${noun} in UTC.`,
      [time],
      [[SAMPLE], `${last}T23:59:59.999999999Z`],
      (at) => formatInstant(shift(startOf(at), 1n) - 1n),
    ),
  ];
}

const addYears: Shift = (start, count) => addMonths(start, 12n * count);
const startOfDay = (at: Nanos): Nanos => floorTo(at, DAY);
const startOfWeek = (at: Nanos): Nanos => startOfDay(at) - BigInt(dateOf(at).dayOfWeek - 1) * DAY;
const startOfMonth = (at: Nanos): Nanos => midnightOf(dateOf(at).with({ day: 1 }));
const startOfYear = (at: Nanos): Nanos => midnightOf(dateOf(at).with({ month: 1, day: 1 }));
const CLAMPED = " A day that the month lacks becomes its last.";

export const arithmetic: readonly FunctionDefinition[] = [
  ...shifts("Nanos", by(1n), "2026-03-31T08:15:00.000000001Z", "2026-03-31T08:14:59.999999999Z"),
  ...shifts("Millis", by(MILLISECOND), "2026-03-31T08:15:00.001Z", "2026-03-31T08:14:59.999Z"),
  ...shifts("Seconds", by(SECOND), "2026-03-31T08:15:01Z", "2026-03-31T08:14:59Z"),
  ...shifts("Days", by(DAY), "2026-04-01T08:15:00Z", "2026-03-30T08:15:00Z"),
  ...shifts("Months", addMonths, "2026-04-30T08:15:00Z", "2026-02-28T08:15:00Z", CLAMPED),
  ...shifts("Years", addYears, "2027-03-31T08:15:00Z", "2025-03-31T08:15:00Z", CLAMPED),
  timeFunction(
    "truncateToHour",
    "The first instant of the hour in UTC.",
    [time],
    [[SAMPLE], "2026-03-31T08:00:00Z"],
    (at) => formatInstant(floorTo(at, HOUR)),
  ),
  ...period("Day", startOfDay, by(DAY), "2026-03-31", "2026-03-31"),
  ...period("Week", startOfWeek, by(7n * DAY), "2026-03-30", "2026-04-05"),
  ...period("Month", startOfMonth, addMonths, "2026-03-01", "2026-03-31"),
  ...period("Year", startOfYear, addYears, "2026-01-01", "2026-12-31"),
  timeFunction("epochSecond", "Whole seconds since 1970 began in UTC.", [time], [["1970-01-02"], 86_400], (at) =>
    Number(floorTo(at, SECOND) / SECOND),
  ),
  timeFunction(
    "epochMilli",
    "Whole milliseconds since 1970 began in UTC.",
    [time],
    [["1970-01-01T00:00:01.5Z"], 1500],
    toMillis,
  ),
  timeFunction(
    "ofEpochSecond",
    "The inverse of `epochSecond`.",
    [amount("seconds", "Seconds since 1970.")],
    [[86_400], "1970-01-02T00:00:00Z"],
    (count) => formatInstant(count * SECOND),
  ),
  timeFunction(
    "ofEpochMilli",
    "The inverse of `epochMilli`.",
    [amount("millis", "Milliseconds since 1970.")],
    [[1500], "1970-01-01T00:00:01.500Z"],
    (count) => formatInstant(count * MILLISECOND),
  ),
];
