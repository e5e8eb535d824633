const DAY = 86_400_000;
const OFFSET = /^(?:Z|UTC?|GMT|(?:UTC|GMT)? ?([+-])([01]?\d)(?::?([0-5]\d)(?::(\d\d))?)?)$/i;

/** Gives the instants at which a zone's clocks show a time, earliest first: none, one or two. */
export type Zone = (wallMs: number) => number[];

/** Milliseconds ahead of UTC. */
export function parseOffset(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match;
  return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** An offset or an IANA name. "BST" and "IST" mean different zones to different people, and are not taken. */
export function parseZone(name: string): Zone | undefined {
  const fixed = parseOffset(name);
  if (fixed !== undefined) return (wall) => [wall - fixed];
  if (!name.includes("/")) return undefined;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const offsetAt = (instant: number): number => parseOffset(format.format(instant).split(" ").at(-1)!) ?? NaN;
  // Intl is slow, so it is asked about each point only on the days around a change.
  const days = new Map<number, [number, number]>();
  return (wall) => {
    const day = Math.floor(wall / DAY);
    let around = days.get(day);
    if (!around) {
      if (days.size > 4096) days.clear();
      days.set(day, (around = [offsetAt((day - 1) * DAY), offsetAt((day + 2) * DAY)]));
    }
    if (around[0] === around[1]) return [wall - around[0]];
    return around.filter((offset) => offsetAt(wall - offset) === offset).map((offset) => wall - offset);
  };
}
