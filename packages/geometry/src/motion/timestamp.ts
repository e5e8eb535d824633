import { GeometryError } from "../error.ts";

/** A Date, milliseconds since the epoch, or a text that `parseTimestamp` reads. */
export type Timestamp = Date | number | string;

const LAST_DATE = 8.64e15;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const ZONE_HOURS = { EDT: -4, EST: -5, CDT: -5, CST: -6, MDT: -6, MST: -7, PDT: -7, PST: -8 } as const;
const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:[.,](\d{1,9}))?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const RFC_2822 = /^(?:[a-z]{3}, )?(\d\d?) ([a-z]{3}) (\d{4}) (\d\d:\d\d)(:\d\d)? (GMT|UTC?|Z|[ECMP][DS]T|[+-]\d{4})$/i;
const ODATA = /^\/Date\((-?\d{1,16})\)\/$/;

/** Milliseconds since the epoch. A text is ISO 8601 (UTC if it names no zone), RFC 2822 or OData's `/Date(ms)/`. */
export function parseTimestamp(time: Timestamp): number {
  const milliseconds = time instanceof Date ? time.getTime() : typeof time === "string" ? fromText(time) : time;
  if (Number.isFinite(milliseconds) && Math.abs(milliseconds) <= LAST_DATE) return milliseconds;
  throw new GeometryError("a time must be milliseconds since the epoch, or a real date in ISO 8601, RFC 2822 or OData");
}

function fromText(text: string): number {
  const iso = ISO_8601.exec(text);
  if (iso) {
    const [, date, clock = "00:00", seconds = ":00", fraction = "", zone = "Z"] = iso;
    return instant(`${date!}T${clock}${seconds}`, zone) + Number(fraction.slice(0, 3).padEnd(3, "0"));
  }
  const mail = RFC_2822.exec(text);
  if (!mail) return Number(ODATA.exec(text)?.[1]);
  const [, day, name, year, clock, seconds = ":00", zone] = mail;
  const month = String(MONTHS.indexOf(name!.toLowerCase()) + 1).padStart(2, "0");
  return instant(`${year!}-${month}-${day!.padStart(2, "0")}T${clock!}${seconds}`, zone!);
}

/** Date.parse alone would take 30 February for a day in March. */
function instant(wall: string, zone: string): number {
  const time = Date.parse(`${wall}Z`);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(wall) ? time - 60_000 * minutesOf(zone) : NaN;
}

function minutesOf(zone: string): number {
  const offset = /^([+-])(\d\d):?(\d\d)?$/.exec(zone);
  if (!offset) return 60 * ((ZONE_HOURS as Readonly<Record<string, number>>)[zone.toUpperCase()] ?? 0);
  const [hours, minutes] = [Number(offset[2]), Number(offset[3] ?? 0)];
  return hours > 23 || minutes > 59 ? NaN : (offset[1] === "-" ? -1 : 1) * (60 * hours + minutes);
}
