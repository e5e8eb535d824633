// The map repeats the world sideways. Everything is drawn on the copy that keeps the fences together.

export type Span = [west: number, east: number];

let centre = 0;

/** Centres on the shortest arc that holds all spans, if it crosses the antimeridian. No span is then split. */
export function centreOn(spans: Span[]): void {
  const sorted = spans.toSorted(([first], [second]) => first - second);
  let reach = sorted[0]?.[1] ?? 0;
  let widest = { width: 0, middle: 0 };
  for (const [west, east] of sorted) {
    if (west - reach > widest.width) widest = { width: west - reach, middle: (west + reach) / 2 };
    reach = Math.max(reach, east);
  }
  const atAntimeridian = 360 - reach + (sorted[0]?.[0] ?? 0);
  centre = widest.width > atAntimeridian ? nearest(widest.middle + 180, 0) : 0;
}

/** The same meridian, within half a turn of `near`. */
export function nearest(longitude: number, near = centre): number {
  return Math.abs(longitude - near) <= 180 ? longitude : longitude + 360 * Math.round((near - longitude) / 360);
}
