import { DAY, HOUR, midnightOf, MINUTE, type Nanos, SECOND, toMillis } from "./timeline.ts";

// Temporal's own grammar is wider than that of java.time, and would accept what existing policies rely on to fail.
const DATE = String.raw`(?<year>\d{4}|\+\d{5,9}|-(?!0000-)\d{4,9})-(?<month>\d\d)-(?<day>\d\d)`;
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.(?<fraction>\d{0,9}))?)?`;
const OFFSET = String.raw`(?<offset>Z|[+-]\d\d:\d\d(?::\d\d)?)`;

type Fields = Partial<Record<string, string>>;

function grammar(pattern: string, expected: string): (text: string) => Fields {
  const whole = new RegExp(`^${pattern}$`, "i");
  return (text) => {
    const fields = whole.exec(text)?.groups;
    if (!fields) throw new Error(`expected ${expected}`);
    return fields;
  };
}

const AN_INSTANT = 'an instant such as "2026-03-01T08:00:00Z"';
const instantFields = grammar(`${DATE}T(?=..:..:)${TIME}${OFFSET}`, AN_INSTANT);
const dateFields = grammar(DATE, 'a date such as "2026-03-01"');
const timeFields = grammar(TIME, 'a time of day such as "08:00" or "08:00:30"');
const offsetTimeFields = grammar(TIME + OFFSET, 'a time with an offset, such as "08:00:00+01:00"');
const localFields = grammar(`${DATE}T${TIME}`, 'a date and time without an offset, such as "2026-03-01T08:00:00"');
const dateTimeFields = grammar(
  String.raw`${DATE}T${TIME}(?:${OFFSET}(?:\[[\w/+:-]{1,64}\])?)?`,
  'a date and time such as "2026-03-01T08:00:00Z"',
);
const dinFields = grammar(
  String.raw`(?<day>\d\d)\.(?<month>\d\d)\.(?<year>\d{4}) (?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)`,
  'a date and time such as "01.03.2026 08:00:00"',
);
const twelveHourFields = grammar(
  String.raw`(?<hour>0\d|1[0-2]):(?<minute>\d\d):(?<second>\d\d) (?<half>[AP])M`,
  'a time such as "08:00:00 PM"',
);

function dateFrom(fields: Fields): Nanos {
  const [year, month, day] = [Number(fields.year), Number(fields.month), Number(fields.day)];
  const midnight = midnightOf({ year, month, day });
  if (new Date(toMillis(midnight)).getUTCMonth() + 1 !== month) throw new Error("there is no such date");
  return midnight;
}

function timeFrom({ hour = "0", minute = "0", second = "0", fraction = "" }: Fields, latest = DAY - 1n): Nanos {
  const time = BigInt(hour) * HOUR + BigInt(minute) * MINUTE + BigInt(second) * SECOND + parseFraction(fraction);
  if (Number(minute) > 59 || Number(second) > 59 || time > latest) throw new Error("there is no such time of day");
  return time;
}

/** The digits after the point of a number of seconds. */
export function parseFraction(digits: string): Nanos {
  return BigInt(digits.padEnd(9, "0"));
}

export function parseOffset(text: string): Nanos {
  if (text === "Z" || text === "z") return 0n;
  const match = /^[+-](?:(\d)|(\d\d)(?:(:?)([0-5]\d)(?:\3([0-5]\d))?)?)$/.exec(text);
  if (!match) throw new Error('expected an offset such as "+01:00" or "Z"');
  const [, digit, hour = digit, , minute, second] = match;
  const size = timeFrom({ hour, minute, second }, 100n * HOUR);
  if (size > 18n * HOUR) throw new Error("an offset is at most 18 hours");
  return text.startsWith("-") ? -size : size;
}

export function parseInstant(text: string): Nanos {
  const fields = instantFields(text);
  const isLeapSecond = fields.hour === "23" && fields.minute === "59" && fields.second === "60";
  if (isLeapSecond) fields.second = "59";
  return dateFrom(fields) + timeFrom(fields, DAY) - parseOffset(fields.offset!);
}

export function parseDate(text: string): Nanos {
  return dateFrom(dateFields(text));
}

/** A date stands for its start in UTC. */
export function parseInstantOrDate(text: string): Nanos {
  return /^[+\d-]+$/.test(text) ? parseDate(text) : parseInstant(text);
}

export function parseTime(text: string): Nanos {
  return timeFrom(timeFields(text));
}

/** The same time in UTC, which may lie on the day before or after. */
export function parseOffsetTime(text: string): Nanos {
  const fields = offsetTimeFields(text);
  return timeFrom(fields) - parseOffset(fields.offset!);
}

export function parseLocalDateTime(text: string): Nanos {
  const fields = localFields(text);
  return dateFrom(fields) + timeFrom(fields);
}

/** The date and time as written, and their offset if they have one. */
export function parseDateTime(text: string): { wall: Nanos; offset: Nanos | undefined } {
  const fields = dateTimeFields(text);
  const offset = fields.offset === undefined ? undefined : parseOffset(fields.offset);
  return { wall: dateFrom(fields) + timeFrom(fields), offset };
}

export function parseDin(text: string): Nanos {
  const fields = dinFields(text);
  return dateFrom(fields) + timeFrom(fields, DAY);
}

export function parseTwelveHour(text: string): Nanos {
  const fields = twelveHourFields(text);
  return (timeFrom(fields) % (12n * HOUR)) + (fields.half?.toUpperCase() === "P" ? 12n * HOUR : 0n);
}
