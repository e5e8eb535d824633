const INSTANT = /^(\d{4}-\d\d-\d\dT\d\d:\d\d)(:\d\d)?(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/;

/** Epoch milliseconds of an ISO 8601 time with an offset, or NaN. */
export function parseInstant(text: string): number {
  const [, minute, second, fraction = "", offset] = INSTANT.exec(text.toUpperCase()) ?? [];
  if (!minute || (fraction && !second)) return NaN;
  const local = minute + (second ?? ":00");
  // Date takes 30 February for a day in March.
  if (new Date(`${local}Z`).getUTCDate() !== Number(local.slice(8, 10))) return NaN;
  // A double has no room for nanoseconds, yet one past a bound must stay past it.
  const rest = /[1-9]/.test(fraction.slice(3)) ? 0.5 : 0;
  return Date.parse(`${local}${offset}`) + Number(fraction.slice(0, 3).padEnd(3, "0")) + rest;
}

export function formatInstant(epochMs: number): string {
  return new Date(epochMs).toISOString().replace(".000Z", "Z");
}
