import { Temporal } from "temporal-polyfill";
import { parseOffset } from "./parse.ts";
import { DAY, midnightOf, type Nanos, partOf } from "./timeline.ts";

/** Gives how far the wall clock is ahead of UTC at an instant. */
export type Zone = (instant: Nanos) => Nanos;

/** The abbreviations that java.time knows. */
const ABBREVIATIONS = new Map(
  Object.entries({
    ACT: "Australia/Darwin",
    AET: "Australia/Sydney",
    AGT: "America/Argentina/Buenos_Aires",
    ART: "Africa/Cairo",
    AST: "America/Anchorage",
    BET: "America/Sao_Paulo",
    BST: "Asia/Dhaka",
    CAT: "Africa/Harare",
    CNT: "America/St_Johns",
    CST: "America/Chicago",
    CTT: "Asia/Shanghai",
    EAT: "Africa/Addis_Ababa",
    ECT: "Europe/Paris",
    EST: "-05:00",
    HST: "-10:00",
    IET: "America/Indiana/Indianapolis",
    IST: "Asia/Kolkata",
    JST: "Asia/Tokyo",
    MIT: "Pacific/Apia",
    MST: "-07:00",
    NET: "Asia/Yerevan",
    NST: "Pacific/Auckland",
    PLT: "Asia/Karachi",
    PNT: "America/Phoenix",
    PRT: "America/Puerto_Rico",
    PST: "America/Los_Angeles",
    SST: "Pacific/Guadalcanal",
    VST: "Asia/Ho_Chi_Minh",
  }),
);

const BEFORE_ZONES = midnightOf({ year: 1800, month: 1, day: 1 });
const FAR_FUTURE = midnightOf({ year: 2100, month: 1, day: 1 });
const CALENDAR_CYCLE = 146_097n * DAY;

/** An instant with the same offset between 1800 and 2500, which bounds what the polyfill caches for a zone. */
function folded(instant: Nanos): Nanos {
  if (instant < BEFORE_ZONES) return BEFORE_ZONES;
  return instant < FAR_FUTURE ? instant : FAR_FUTURE + partOf(instant - FAR_FUTURE, CALENDAR_CYCLE);
}

function region(name: string): Zone {
  try {
    const { timeZoneId } = new Temporal.ZonedDateTime(0n, name);
    return (instant) => BigInt(new Temporal.ZonedDateTime(folded(instant), timeZoneId).offsetNanoseconds);
  } catch (cause) {
    throw new Error('expected a time zone such as "Europe/Berlin" or "+01:00"', { cause });
  }
}

/** An IANA name or a fixed offset. */
export function parseZone(text: string): Zone {
  if (/^(UTC?|GMT|Z)$/.test(text)) return () => 0n;
  // "BST" and "IST" mean different zones to different people.
  if (ABBREVIATIONS.has(text.toUpperCase())) throw new Error('expected a full name such as "Europe/Berlin"');
  const fixed = /^(?:UTC?|GMT)?([+-].*)$/.exec(text)?.[1];
  if (fixed === undefined) return region(text.slice(0, 64));
  const offset = parseOffset(fixed);
  return () => offset;
}

/** Also takes an abbreviation, and blank text for the system's zone. */
export function parseZoneLeniently(text: string): Zone {
  const name = text.trim();
  return name ? parseZone(ABBREVIATIONS.get(name) ?? name) : systemZone();
}

export function systemZoneName(): string {
  return Temporal.Now.timeZoneId();
}

export function systemZone(): Zone {
  return region(systemZoneName());
}

/** A time that occurs twice is the earlier one. One that is skipped moves forward by the length of the gap. */
export function instantIn(zone: Zone, wall: Nanos): Nanos {
  const [before, after] = [zone(wall - DAY), zone(wall + DAY)];
  const holds = (offset: Nanos): boolean => zone(wall - offset) === offset;
  return wall - (holds(before) || !holds(after) ? before : after);
}
