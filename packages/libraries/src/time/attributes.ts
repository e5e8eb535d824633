import {
  type AttributeDefinition,
  type Cancel,
  type Data,
  defineAttribute,
  param,
  type Parameter,
  type WatchContext,
} from "@geosapl/engine";
import { follow } from "./follow.ts";
import { formatAtOffset } from "./format.ts";
import { parsed, timeOfDay } from "./parameters.ts";
import { parseInstant } from "./parse.ts";
import { dateOf, DAY, fromMillis, MILLISECOND, MONTHS, type Nanos, partOf, toMillis, WEEKDAYS } from "./timeline.ts";
import { parseZone, systemZone, systemZoneName, type Zone } from "./zone.ts";

/** The first millisecond that is not before `time`. */
const reachedAt = (time: Nanos): number => toMillis(time + MILLISECOND - 1n);

const zone = param.optional(parsed("zone", "An IANA name or an offset. The default is the system's zone.", parseZone));

function checkpoint(name: string): Parameter<number> {
  return parsed(name, 'An instant, such as "2026-03-01T08:00:00Z".', (text) => reachedAt(parseInstant(text)));
}

function interval(name: string, description: string): Parameter<number> {
  const number = param.number(name, description);
  return {
    ...number,
    read(value, stable) {
      const millis = Math.trunc(number.read(value, stable));
      if (millis < 1) throw new Error("expected at least 1 millisecond");
      return millis;
    },
  };
}

/** Counts from 1. */
function ordinalOf(value: Data, names: readonly string[]): number {
  const ordinal = typeof value === "string" ? names.indexOf(value.toUpperCase()) + 1 : 0;
  if (ordinal === 0) throw new Error(`expected one of ${names.join(", ")}`);
  return ordinal;
}

const readWeekday = (value: Data): number => ordinalOf(value, WEEKDAYS);

function readMonth(value: Data): number {
  if (typeof value !== "number") return ordinalOf(value, MONTHS);
  if (!Number.isInteger(value) || value < 1 || value > 12) throw new Error("expected a month from 1 to 12");
  return value;
}

function setOf(name: string, description: string, readItem: (value: Data) => number): Parameter<Set<number>> {
  const array = param.array(name, description);
  return {
    ...array,
    read(value, stable) {
      const items = array.read(value, stable);
      if (items.length === 0) throw new Error("expected at least one item");
      return new Set(items.map(readItem));
    },
  };
}

const weekday = (name: string): Parameter<number> => parsed(name, "An English weekday, in any case.", readWeekday);
const month = (name: string): Parameter<number> => ({
  ...param.any(name, "1 to 12, or an English name."),
  read: readMonth,
});

function isInCycle(value: number, first: number, last: number): boolean {
  return first <= last ? first <= value && value <= last : first <= value || value <= last;
}

function followSpan(context: WatchContext, start: number, end: number): Cancel {
  return follow(context, (now) => ({
    value: start <= now && now < end,
    until: now < start ? start : now < end ? end : Infinity,
  }));
}

/** Follows a test of the wall clock whose answer can change only at midnight and at the given times of day. */
function followWall(
  context: WatchContext,
  place: Zone | undefined,
  edges: Nanos[],
  holds: (wall: Nanos) => boolean,
): Cancel {
  const offsetAt = place ?? systemZone();
  return follow(context, (now) => {
    const instant = fromMillis(now);
    const wall = instant + offsetAt(instant);
    const time = partOf(wall, DAY);
    const next = edges.reduce((least, edge) => (time < edge && edge < least ? edge : least), DAY);
    return { value: holds(wall), until: reachedAt(instant + next - time) };
  });
}

function followWindow(context: WatchContext, start: Nanos, end: Nanos, place: Zone | undefined): Cancel {
  return followWall(context, place, [start, end], (wall) => {
    const time = partOf(wall, DAY);
    return start <= end ? start <= time && time < end : start <= time || time < end;
  });
}

export const attributes: readonly AttributeDefinition[] = [
  defineAttribute({
    name: "now",
    description: "The present instant in UTC, renewed at an interval.",
    parameters: [param.optional(interval("intervalMs", "The default is 1000."))],
    watch(context, intervalMs = 1000) {
      let since = -Infinity;
      return follow(context, (now) => {
        if (now < since || now >= since + intervalMs) since = now;
        return { value: formatAtOffset(fromMillis(since), 0n), until: since + intervalMs };
      });
    },
  }),
  defineAttribute({
    name: "systemTimeZone",
    description: "The name of the process's time zone.",
    watch: (context) => follow(context, () => ({ value: systemZoneName(), until: Infinity })),
  }),
  defineAttribute({
    name: "nowIsAfter",
    description: "True from `time` on.",
    parameters: [checkpoint("time")],
    watch: (context, time) => followSpan(context, time, Infinity),
  }),
  defineAttribute({
    name: "nowIsBefore",
    description: "True until `time`.",
    parameters: [checkpoint("time")],
    watch: (context, time) => followSpan(context, -Infinity, time),
  }),
  defineAttribute({
    name: "nowIsBetween",
    description: "True from `start` until `end`, and never if `end` is not later.",
    parameters: [checkpoint("start"), checkpoint("end")],
    watch: followSpan,
  }),
  defineAttribute({
    name: "localTimeIsAfter",
    description: "True each day from `time` until midnight.",
    parameters: [timeOfDay("time"), zone],
    watch: (context, time, place) => followWindow(context, time, DAY, place),
  }),
  defineAttribute({
    name: "localTimeIsBefore",
    description: "True each day from midnight until `time`.",
    parameters: [timeOfDay("time"), zone],
    watch: (context, time, place) => followWindow(context, 0n, time, place),
  }),
  defineAttribute({
    name: "localTimeIsBetween",
    description:
      "True each day from `start` until `end`: past midnight if `end` is earlier, and never if they are equal.",
    parameters: [timeOfDay("start"), timeOfDay("end"), zone],
    watch: followWindow,
  }),
  defineAttribute({
    name: "weekdayIn",
    description: "True on the listed weekdays.",
    parameters: [setOf("days", "English weekdays, in any case.", readWeekday), zone],
    watch: (context, days, place) => followWall(context, place, [], (wall) => days.has(dateOf(wall).dayOfWeek)),
  }),
  defineAttribute({
    name: "dayOfWeekBetween",
    description: "True from the weekday `first` through `last`, which may be in the next week.",
    parameters: [weekday("first"), weekday("last"), zone],
    watch: (context, first, last, place) =>
      followWall(context, place, [], (wall) => isInCycle(dateOf(wall).dayOfWeek, first, last)),
  }),
  defineAttribute({
    name: "monthIn",
    description: "True in the listed months.",
    parameters: [setOf("months", "Numbers from 1 to 12, or English names.", readMonth), zone],
    watch: (context, months, place) => followWall(context, place, [], (wall) => months.has(dateOf(wall).month)),
  }),
  defineAttribute({
    name: "monthBetween",
    description: "True from the month `first` through `last`, which may be in the next year.",
    parameters: [month("first"), month("last"), zone],
    watch: (context, first, last, place) =>
      followWall(context, place, [], (wall) => isInCycle(dateOf(wall).month, first, last)),
  }),
  defineAttribute({
    name: "toggle",
    description: "True and false by turns, starting with true when it is first read.",
    parameters: [interval("trueMs", "How long it is true."), interval("falseMs", "How long it is false.")],
    watch(context, trueMs, falseMs) {
      let start: number | undefined;
      return follow(context, (now) => {
        if (start === undefined || now < start) start = now;
        const phase = (now - start) % (trueMs + falseMs);
        const value = phase < trueMs;
        return { value, until: now - phase + trueMs + (value ? 0 : falseMs) };
      });
    },
  }),
];
