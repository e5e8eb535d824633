import { type Data, type FunctionDefinition, param } from "@geosapl/engine";
import { timeFunction } from "./define.ts";
import { instant, parsed } from "./parameters.ts";
import { parseInstant, parseInstantOrDate } from "./parse.ts";
import { dateOf, DAY, floorTo, HOUR, MILLISECOND, MINUTE, type Nanos, SECOND, toNumeric } from "./timeline.ts";
import { systemZone } from "./zone.ts";

type Measure = (from: Nanos, to: Nanos) => bigint;

function wholeMonths(from: Nanos, to: Nanos): bigint {
  const [first, last] = [dateOf(from), dateOf(to)];
  const months = (last.year - first.year) * 12 + last.month - first.month;
  const isShort = months * (last.day - first.day) < 0;
  return BigInt(isShort ? months - Math.sign(months) : months);
}

function elapsed(unit: Nanos): Measure {
  return (from, to) => (to - from) / unit;
}

function onSystemCalendar(measure: Measure, size = 1n): Measure {
  return (from, to) => {
    const zone = systemZone();
    return measure(floorTo(from + zone(from), DAY), floorTo(to + zone(to), DAY)) / size;
  };
}

const UNITS = new Map<string, Measure>([
  ["NANOS", elapsed(1n)],
  ["MICROS", elapsed(1000n)],
  ["MILLIS", elapsed(MILLISECOND)],
  ["SECONDS", elapsed(SECOND)],
  ["MINUTES", elapsed(MINUTE)],
  ["HOURS", elapsed(HOUR)],
  ["HALF_DAYS", elapsed(12n * HOUR)],
  ["DAYS", elapsed(DAY)],
  ["WEEKS", onSystemCalendar(elapsed(7n * DAY))],
  ["MONTHS", onSystemCalendar(wholeMonths)],
  ["YEARS", onSystemCalendar(wholeMonths, 12n)],
  ["DECADES", onSystemCalendar(wholeMonths, 120n)],
  ["CENTURIES", onSystemCalendar(wholeMonths, 1200n)],
  ["MILLENNIA", onSystemCalendar(wholeMonths, 12_000n)],
  ["ERAS", onSystemCalendar((from, to) => BigInt(dateOf(to).year > 0) - BigInt(dateOf(from).year > 0))],
]);
const UNIT_NAMES = [...UNITS.keys()].join(", ");

const unit = parsed("unit", `One of ${UNIT_NAMES}, in any case.`, (text) => {
  const measure = UNITS.get(text.trim().toUpperCase());
  if (!measure) throw new Error(`expected one of ${UNIT_NAMES}`);
  return measure;
});

function parses(value: Data, parse: (text: string) => unknown): value is string {
  if (typeof value !== "string") return false;
  try {
    parse(value);
    return true;
  } catch {
    return false;
  }
}

const [EARLY, LATE] = ["2026-03-01T08:00:00Z", "2026-03-01T17:30:00+01:00"];
const pair = [instant("a"), instant("b", "Another instant")] as const;
const life = [instant("birth", "The day of birth"), instant("today", "The day of the question")] as const;
const candidate = [param.any("value", "Any value.")] as const;

export const comparisons: readonly FunctionDefinition[] = [
  timeFunction("before", "Whether `a` is earlier than `b`.", pair, [[EARLY, LATE], true], (a, b) => a < b),
  timeFunction("after", "Whether `a` is later than `b`.", pair, [[EARLY, LATE], false], (a, b) => a > b),
  timeFunction(
    "between",
    "Whether `time` is `start`, `end`, or after the first and before the second.",
    [instant("time"), instant("start", "The first instant"), instant("end", "The last instant")],
    [[LATE, EARLY, LATE], true],
    (time, start, end) => time === start || time === end || (start < time && time < end),
  ),
  timeFunction(
    "timeBetween",
    "How many whole units pass from `a` to `b`. Weeks and longer units count dates in the system's time zone.",
    [...pair, unit],
    [[EARLY, LATE, "HOURS"], 8],
    (a, b, measure) => toNumeric(measure(a, b)),
  ),
  timeFunction(
    "ageInYears",
    "Completed years between two dates in UTC.",
    life,
    [["2008-03-02", "2026-03-01"], 17],
    (birth, today) => Number(wholeMonths(birth, today) / 12n),
  ),
  timeFunction(
    "ageInMonths",
    "Completed months between two dates in UTC.",
    life,
    [["2025-01-15", "2026-03-01"], 13],
    (birth, today) => Number(wholeMonths(birth, today)),
  ),
  timeFunction("validUTC", "Whether the value is an instant or a date.", candidate, [["2026-02-29"], false], (value) =>
    parses(value, parseInstantOrDate),
  ),
  timeFunction(
    "validRFC3339",
    "Whether the value is an instant with an upper-case `T`, and `Z` or an offset in hours and minutes.",
    candidate,
    [[LATE], true],
    (value) => parses(value, parseInstant) && /T.*(Z|[+-]\d\d:\d\d)$/.test(value),
  ),
];
