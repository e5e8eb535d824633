// Finds a payload's time. One that is overlooked would make an old position count as of now.
import { type Data, ErrorValue, isObject, type JsonObject } from "@geosapl/engine";
import { type KeysByRole, plainName } from "./keys.ts";
import { BAD_TIME, quoted } from "./rejections.ts";
import { numberOf, timeOf } from "./values.ts";

/** September 2001. A smaller number is a time of day or a counter. */
const EARLIEST = 1e12;
/** The year 2100. */
const LATEST = 4.1e12;
const DAY_MS = 86_400_000;
const MOST_LEVELS = 3;
/** How far from its arrival a member of unknown meaning may still date a payload. */
const MOST_BEHIND_MS = 3_600_000;
export const MOST_AHEAD_MS = 60_000;

const TIME_NAME = /time|date|stamp|epoch|utc|seen|when|clock|zeit|last|fix|(?:ed|[\W_])(?:at|on|ts)$|^(?:t|at|dt|tm)$/i;
/** These tell of the fix whatever their values, such as 311225 or 235950.0. */
const PART_OF_TIME = /^(?:gps|gnss|fix)?(?:date|datestamp|utc|utctime|utcdate|timeutc|epoch|hour)$/;
const AGE = /^(?:gps|gnss|fix|location|position)?age(?:s|sec|seconds|(ms))?$/;
/** A smaller number under a bare `age` may be somebody's years. */
const OLDEST_PERSON = 120;
const ID_NAME = /id$|serial|imei|number|phone/i;
const DATE = /\d{4}[-/.]\d\d?[-/.]\d|\d[-/.]\d\d?[-/.]\d\d|\d [a-z]{3,9} \d{4}|[a-z]{3} \d\d?,? \d{4}|\d{8}T/i;
const CLOCK = /(?:^|[ T,_])\d\d?:\d\d(?::\d\d)?(?![:\da-f])|T\d{6}|^\/Date\(/i;
const LONGEST_TIME = 80;

/** The time under a known key, or NaN. Of several that may be the position's, the oldest. */
export function statedTime(from: JsonObject, others: KeysByRole | undefined): number | ErrorValue {
  const exact = from.fixTime ?? from.tst ?? from.time ?? from.timestamp ?? from.ts ?? undefined;
  const stated = exact ?? from.last_updated ?? undefined;
  let time = timeOf(stated);
  // A time that cannot be read may be any.
  if (stated !== undefined && Number.isNaN(time)) return BAD_TIME;
  if (!others) return time;
  const keys = exact === undefined ? [...(others.fixTime ?? []), ...(others.time ?? [])] : others.fixTime;
  for (const key of keys ?? []) {
    const other = timeOf(from[key]);
    if (other >= EARLIEST) time = time < other ? time : other;
    else if (exact === undefined && from[key] !== stated) {
      return new ErrorValue(`${BAD_TIME.message}; it is under ${quoted(key)}`, BAD_TIME.code);
    }
  }
  return time;
}

/**
 * For a payload with no time under a known key: the oldest of its members that look like one, or NaN if none does. One
 * that is far from `now` may be the position's time or something else, and only the user can tell.
 */
export function inferredTime(payload: JsonObject, now: number, levels = MOST_LEVELS): number | ErrorValue {
  let oldest = NaN;
  for (const key in payload) {
    const value = payload[key];
    const isNested = isObject(value) && !(value instanceof Date);
    const time = isNested ? (levels > 1 ? inferredTime(value, now, levels - 1) : NaN) : memberTime(key, value, now);
    if (typeof time !== "number") return time;
    if (time < oldest || Number.isNaN(oldest)) oldest = time;
  }
  return oldest;
}

function memberTime(key: string, value: Data, now: number): number | ErrorValue {
  const name = key.length > LONGEST_TIME ? "" : plainName(key);
  const ageMs = ageIn(name, value);
  const isPart = PART_OF_TIME.test(name) && numberOf(value) > 0;
  if (!(ageMs > 0 || isPart || looksLikeTime(key, value, now))) return NaN;
  const time = ageMs > 0 ? Math.round(now - ageMs) : timeOf(value);
  if (time >= now - MOST_BEHIND_MS && time <= now + MOST_AHEAD_MS) return time;
  const advice = 'give the device "fields", with that key as "time" if it is';
  return new ErrorValue(`${quoted(key)} may be its time, and is unreadable or not recent: ${advice}`, "NO_TIME");
}

/** In milliseconds, or NaN. With no unit it is taken for seconds, which errs towards too old. */
function ageIn(name: string, value: Data): number {
  const match = AGE.exec(name);
  if (!match || (name === "age" && numberOf(value) <= OLDEST_PERSON)) return NaN;
  return numberOf(value) * (match[1] ? 1 : 1000);
}

function looksLikeTime(key: string, value: Data, now: number): boolean {
  if (value instanceof Date) return true;
  if (typeof value === "string" && value.length > LONGEST_TIME) return false;
  const number = typeof value === "bigint" ? Number(value) : numberOf(value);
  if (number >= EARLIEST / 1000) {
    // Seconds, milliseconds, microseconds or nanoseconds. Else it may be written as yyyymmddhhmmss.
    const time = [number * 1e3, number, number / 1e3, number / 1e6].find((ms) => ms >= EARLIEST && ms < LATEST);
    if (TIME_NAME.test(key)) return time !== undefined || (number >= 2e13 && number < 2.1e13);
    return time !== undefined && Math.abs(time - now) < 30 * DAY_MS && !ID_NAME.test(key);
  }
  if (typeof value !== "string" || !Number.isNaN(number)) return false;
  const [hasDate, hasClock] = [DATE.test(value), CLOCK.test(value)];
  return (hasDate && hasClock) || ((hasDate || hasClock) && TIME_NAME.test(key));
}
