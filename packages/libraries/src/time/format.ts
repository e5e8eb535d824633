import { DAY, HOUR, LAST_YEAR, MINUTE, type Nanos, OUT_OF_RANGE, partOf, SECOND, toMillis } from "./timeline.ts";

// These are the spellings of java.time, which policies compare as text.

function pad(value: bigint | number, width = 2): string {
  return String(value).padStart(width, "0");
}

export function shortestFraction(time: Nanos): string {
  return `.${pad(partOf(time, SECOND), 9)}`.replace(/\.?0*$/, "");
}

function groupedFraction(time: Nanos): string {
  return `.${pad(partOf(time, SECOND), 9)}`.replace(/\.?(000)*$/, "");
}

export function formatDate(time: Nanos): string {
  const date = new Date(toMillis(time));
  const year = date.getUTCFullYear();
  if (!(Math.abs(year) <= LAST_YEAR)) throw new Error(OUT_OF_RANGE);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${pad(Math.abs(year), 4)}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`;
}

export function formatWholeSeconds(time: Nanos): string {
  return `${pad(partOf(time, DAY) / HOUR)}:${pad(partOf(time, HOUR) / MINUTE)}:${pad(partOf(time, MINUTE) / SECOND)}`;
}

/** Leaves out the seconds of a whole minute. */
export function formatTime(time: Nanos): string {
  const text = formatWholeSeconds(time);
  return time % MINUTE === 0n ? text.slice(0, 5) : text + groupedFraction(time);
}

export function formatInstant(instant: Nanos): string {
  return `${formatDate(instant)}T${formatWholeSeconds(instant)}${groupedFraction(instant)}Z`;
}

export function formatAtOffset(instant: Nanos, offset: Nanos): string {
  const wall = instant + offset;
  const suffix = offset === 0n ? "Z" : offset < 0n ? `-${formatTime(-offset)}` : `+${formatTime(offset)}`;
  return `${formatDate(wall)}T${formatWholeSeconds(wall)}${shortestFraction(wall)}${suffix}`;
}
