import { quote, type Report } from "./report.ts";
import type { TrackOptions } from "./track.ts";
import { parseOffset, parseZone, type Zone } from "./zone.ts";

const DAY = 86_400_000;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);
const MONTHS = "january february march april may june july august september october november december".split(" ");
const ISO = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d(?:\.\d+)?)Z$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[T _]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)?(Z|[+-][\d:]+)?$/;
const DATE_AND_CLOCK =
  /^(.+?)(?:T|,? (?:at )?|_)(\d\d?)[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?(?: ?([ap])\.?m\.?)? ?((?:[a-z+-].*?)?)(?: ?\(.*\)|\[.*\])?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const YEAR_FIRST = /^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(?<day>\d\d?)\.?[ -]?(?<name>[a-z]{3,9})\.?,?[ -]?(?<year>\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^(?<name>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})$/i;
const EXAMPLE = "write it as 2025-03-31T14:05:00Z, or name another column with --column time=NAME";

type CalendarDate = [year: number, month: number, day: number];

/** Reads the times of one file, in its order: earlier ones settle what later ones leave open. */
export class Times {
  readonly #zone: Zone | undefined;
  readonly #givenOrder: TrackOptions["dateOrder"];
  #seenOrder: TrackOptions["dateOrder"];
  #previous = NaN;

  constructor(
    private readonly report: Report,
    { timeZone, dateOrder }: TrackOptions,
  ) {
    this.#givenOrder = dateOrder;
    this.#zone = timeZone === undefined ? undefined : parseZone(timeZone);
    if (timeZone !== undefined && !this.#zone) {
      const hint = "give --time-zone a name such as Europe/Berlin, UTC or an offset such as +01:00";
      throw report.mendable(1, `${quote(timeZone)} is not a time zone`, "mendZone", hint, "INVALID_CONFIG");
    }
  }

  /** `utc` says that the file declares its times to be UTC. */
  read(value: unknown, line: number, utc = false): number {
    let time = NaN;
    // 202503141305 is a date and a time of day, and not Unix milliseconds in 1976.
    if (typeof value === "number" && COMPACT.test(String(value))) time = this.#fromText(String(value), line, utc);
    else if (typeof value === "number") time = this.#fromNumber(value, line, utc);
    else if (typeof value === "string" && value.length < 100) time = this.#fromText(value, line, utc);
    if (Number.isNaN(time)) {
      throw this.report.mendable(line, `${quote(value)} is not a date with a time of day`, "nameColumn", EXAMPLE);
    }
    return (this.#previous = time);
  }

  #fromNumber(number: number, line: number, utc: boolean): number {
    // A spreadsheet's count of days, 1982 to 2091.
    if (number >= 30_000 && number < 70_000) {
      return this.#place(SPREADSHEET_EPOCH + Math.round(number * DAY), number, line, utc);
    }
    // Seconds, milli-, micro- or nanoseconds: only one of them gives a year from 1973 to 2286.
    const time = [number * 1000, number, number / 1e3, number / 1e6].find((ms) => ms >= 1e11 && ms < 1e13);
    return Math.round(time ?? NaN);
  }

  #fromText(written: string, line: number, utc: boolean): number {
    const iso = ISO.exec(written);
    if (iso) return wallTime([+iso[1]!, +iso[2]!, +iso[3]!], +iso[4]!, +iso[5]!, +iso[6]!);
    const text = punctuated(written.trim().replace(/\s+/g, " "));
    if (/^\d+(?:[.,]\d+)?$/.test(text)) return this.#fromNumber(Number(text.replace(",", ".")), line, utc);
    if (/^\d{1,3}([,. '’])\d{3}(?:\1\d{3})+$/.test(text)) return this.#fromNumber(+text.replace(/\D/g, ""), line, utc);
    if (/^\d[.,]\d+E\+?\d+$/i.test(text)) {
      const hint = "format the column as a number without decimals, and export it again";
      throw this.report.error(line, `the time ${quote(text)} may have been rounded by a spreadsheet`, hint);
    }
    const match = DATE_AND_CLOCK.exec(text.replace(WEEKDAY, ""));
    if (!match) return NaN;
    const [, dateText, hours, minutes, seconds = "0", half, zone] = match;
    const date = this.#date(dateText!, line);
    if (!date || (half && +hours! > 12)) return NaN;
    const hour = half ? (+hours! % 12) + (half.toLowerCase() === "p" ? 12 : 0) : +hours!;
    const wall = wallTime(date, hour, +minutes!, +seconds.replace(",", "."));
    if (Number.isNaN(wall)) return NaN;
    if (!zone) return this.#place(wall, text, line, utc);
    const offset = parseOffset(zone);
    if (offset !== undefined) return wall - offset;
    // An abbreviation such as CST names several zones, so it counts as none.
    return /^[A-Z]{3,5}$/.test(zone) ? this.#place(wall, text, line, false) : NaN;
  }

  #date(text: string, line: number): CalendarDate | undefined {
    const iso = YEAR_FIRST.exec(text);
    if (iso) return [+iso[1]!, +iso[2]!, +iso[3]!];
    const numeric = YEAR_LAST.exec(text);
    if (numeric) {
      const [first, second, year] = [+numeric[1]!, +numeric[3]!, numeric[4]!];
      let order = this.#givenOrder ?? this.#seenOrder;
      if (numeric[2] === ".") order ??= "dmy";
      // 25/03/12 may as well begin with its year.
      else if (second > 12 || (first > 12 && year.length === 4)) order ??= second > 12 ? "mdy" : "dmy";
      if (!order && (first !== second || year.length === 2)) {
        const message = `the date ${quote(text)} does not show which number is the day`;
        throw this.report.mendable(line, message, "nameDateOrder", "pass --date-order dmy or --date-order mdy");
      }
      this.#seenOrder = order;
      const [month, day] = order === "mdy" ? [first, second] : [second, first];
      if (month > 12 && day <= 12) {
        const message = `the date ${quote(text)} is not in the order ${order!}`;
        const hint = "write all dates in one order, and name it with --date-order";
        throw this.report.mendable(line, message, "unifyDates", hint);
      }
      return [fullYear(year), month, day];
    }
    const named = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))?.groups;
    if (!named) return undefined;
    const name = named.name!.toLowerCase();
    return [fullYear(named.year!), MONTHS.findIndex((month) => month.startsWith(name)) + 1, +named.day!];
  }

  #place(wall: number, written: unknown, line: number, utc: boolean): number {
    if (utc) return wall;
    if (!this.#zone) {
      const hint = "name the zone in which the file was written, such as --time-zone Europe/Berlin or --time-zone UTC";
      throw this.report.mendable(line, `the time ${quote(written)} states no offset from UTC`, "nameZone", hint);
    }
    const [earlier, later] = this.#zone(wall);
    if (earlier === undefined) {
      const message = `the clocks of this time zone skipped ${quote(written)}`;
      throw this.report.mendable(line, message, "checkZone", "check --time-zone");
    }
    if (later === undefined) return earlier;
    const message = "this time occurred twice as the clocks went back; the one nearer the point before it is taken";
    this.report.warn(line, message, "export the track in UTC");
    return Math.abs(later - this.#previous) < Math.abs(earlier - this.#previous) ? later : earlier;
  }
}

/** Gives a time in bare digits its dashes and colons, and leaves any other text as it is. */
function punctuated(text: string): string {
  const match = COMPACT.exec(text);
  if (!match) return text;
  const [, year, month, day, hours, minutes, seconds = "00", zone = ""] = match;
  return `${year!}-${month!}-${day!}T${hours!}:${minutes!}:${seconds}${zone}`;
}

function fullYear(text: string): number {
  return text.length === 4 ? +text : +text + (+text < 70 ? 2000 : 1900);
}

/** NaN for a day or an hour that does not exist. A leap second runs into the next minute. */
function wallTime([year, month, day]: CalendarDate, hour: number, minute: number, seconds: number): number {
  if (year < 1900 || month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || seconds >= 61) return NaN;
  const midnight = Date.UTC(year, month - 1, day);
  if (day > 28 && midnight >= Date.UTC(year, month, 1)) return NaN;
  return midnight + hour * 3_600_000 + minute * 60_000 + Math.round(seconds * 1000);
}
