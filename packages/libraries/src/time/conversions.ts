import { type Data, defineFunction, type FunctionDefinition } from "@geosapl/engine";
import { timeFunction } from "./define.ts";
import { formatAtOffset, formatDate, formatInstant, formatTime, formatWholeSeconds } from "./format.ts";
import { instant, parsed, timeOfDay } from "./parameters.ts";
import {
  parseDate,
  parseDateTime,
  parseDin,
  parseLocalDateTime,
  parseOffset,
  parseOffsetTime,
  parseTwelveHour,
} from "./parse.ts";
import { dateOf, DAY, HOUR, MINUTE, type Nanos, partOf, SECOND, WEEKDAYS } from "./timeline.ts";
import { instantIn, parseZoneLeniently, systemZone } from "./zone.ts";

const LOCAL = "2026-07-01T08:15:30";
const dateTime = parsed("dateTime", "A date and time, with or without an offset.", parseDateTime);
const local = parsed("local", "A date and time without an offset.", parseLocalDateTime);
const offset = parsed("offset", 'An offset from UTC, such as "+02:00".', parseOffset);
const zone = parsed("zone", "An IANA name or an offset. Blank text is the system's zone.", parseZoneLeniently);

function field(name: string, what: string, result: Data, read: (wall: Nanos) => Data): FunctionDefinition {
  return timeFunction(
    name,
    `${what} The text is read as written, whatever its offset.`,
    [dateTime],
    [[`${LOCAL}+02:00`], result],
    ({ wall }) => read(wall),
  );
}

function inSystemZone(name: string, sample: string, parse: (text: string) => Nanos): FunctionDefinition {
  return defineFunction({
    name,
    description: "The instant of a date and time in the system's time zone.",
    parameters: [parsed("local", `A date and time such as "${sample}".`, parse)],
    examples: [{ expression: `time.${name}("${sample}") == time.dateTimeAtZone("${LOCAL}", "")`, result: true }],
    run: (wall) => formatInstant(instantIn(systemZone(), wall)),
  });
}

export const conversions: readonly FunctionDefinition[] = [
  field("dateOf", "The date.", "2026-07-01", formatDate),
  field("timeOf", "The time of day, in whole seconds.", "08:15:30", formatWholeSeconds),
  field("hourOf", "The hour, 0 to 23.", 8, (wall) => Number(partOf(wall, DAY) / HOUR)),
  field("minuteOf", "The minute.", 15, (wall) => Number(partOf(wall, HOUR) / MINUTE)),
  field("secondOf", "The second.", 30, (wall) => Number(partOf(wall, MINUTE) / SECOND)),
  field("dayOfWeek", "The weekday's English name.", "WEDNESDAY", (wall) => WEEKDAYS[dateOf(wall).dayOfWeek - 1]),
  field("dayOfYear", "The day of the year, from 1.", 182, (wall) => dateOf(wall).dayOfYear),
  field("weekOfYear", "The ISO 8601 week, 1 to 53.", 27, (wall) => dateOf(wall).weekOfYear),
  inSystemZone("localIso", LOCAL, parseLocalDateTime),
  inSystemZone("localDin", "01.07.2026 08:15:30", parseDin),
  timeFunction(
    "dateTimeAtOffset",
    "The instant of a date and time at an offset.",
    [local, offset],
    [[LOCAL, "-04:00"], "2026-07-01T12:15:30Z"],
    (wall, ahead) => formatInstant(wall - ahead),
  ),
  timeFunction(
    "dateTimeAtZone",
    "The instant of a date and time in a zone. A repeated time is the earlier one; a skipped one moves forward by the gap.",
    [local, zone],
    [["2026-03-29T02:30", "Europe/Berlin"], "2026-03-29T01:30:00Z"],
    (wall, place) => formatInstant(instantIn(place, wall)),
  ),
  timeFunction(
    "offsetDateTime",
    "A date and time with an offset, as an instant in UTC.",
    [{ ...dateTime, description: "A date and time with an offset." }],
    [[`${LOCAL}+02:00`], "2026-07-01T06:15:30Z"],
    (written) => {
      if (written.offset === undefined) throw new Error("the date and time have no offset");
      return formatInstant(written.wall - written.offset);
    },
  ),
  timeFunction(
    "offsetTime",
    "A time with an offset, as a time of day in UTC.",
    [parsed("time", "A time of day with an offset.", parseOffsetTime)],
    [["00:30:00+02:00"], "22:30"],
    formatTime,
  ),
  timeFunction(
    "timeAtOffset",
    "A time of day at an offset, in UTC.",
    [timeOfDay("time"), offset],
    [["08:15:30", "+05:30"], "02:45:30"],
    (time, ahead) => formatTime(time - ahead),
  ),
  timeFunction(
    "timeInZone",
    "A time of day on a date in a zone, in UTC.",
    [timeOfDay("time"), parsed("date", "The date in that zone.", parseDate), zone],
    [["08:00", "2026-07-01", "Europe/Berlin"], "06:00"],
    (time, date, place) => formatTime(instantIn(place, date + time)),
  ),
  timeFunction(
    "timeAMPM",
    "A 12-hour time as a 24-hour time.",
    [parsed("time", "Two digits each for hour, minute and second, then AM or PM.", parseTwelveHour)],
    [["08:15:30 PM"], "20:15:30"],
    formatTime,
  ),
  timeFunction(
    "toZone",
    "An instant as the date, time and offset in a zone.",
    [instant("time"), zone],
    [[`${LOCAL}Z`, "Asia/Kathmandu"], "2026-07-01T14:00:30+05:45"],
    (at, place) => formatAtOffset(at, place(at)),
  ),
  timeFunction(
    "toOffset",
    "An instant as the date and time at an offset.",
    [instant("time"), offset],
    [[`${LOCAL}Z`, "-03:00"], "2026-07-01T05:15:30-03:00"],
    formatAtOffset,
  ),
];
