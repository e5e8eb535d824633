import { GeometryError } from "../error.ts";
import { checkFinite } from "../paths/numbers.ts";

const FOOT = 0.3048;
const YARD = 0.9144;
const MILE = 1609.344;
const NAUTICAL_MILE = 1852;
const HOUR = 3600;

/** Each unit's size in SI units. Mach 1 is that of the standard atmosphere at sea level. */
export const UNITS = {
  distance: { m: 1, km: 1000, ft: FOOT, yd: YARD, mi: MILE, nmi: NAUTICAL_MILE },
  area: { m2: 1, km2: 1e6, ha: 1e4, ft2: FOOT ** 2, yd2: YARD ** 2, mi2: MILE ** 2, acre: 4840 * YARD ** 2 },
  speed: { "m/s": 1, "km/h": 1000 / HOUR, "ft/s": FOOT, mph: MILE / HOUR, kn: NAUTICAL_MILE / HOUR, mach: 340.294 },
  acceleration: {
    "m/s2": 1,
    "km/s2": 1000,
    "ft/s2": FOOT,
    "yd/s2": YARD,
    "mi/s2": MILE,
    "km/h/s": 1000 / HOUR,
    "mph/s": MILE / HOUR,
    "kn/s": NAUTICAL_MILE / HOUR,
    g: 9.80665,
  },
  time: { ms: 0.001, s: 1, min: 60, h: HOUR, d: 24 * HOUR },
} as const;

export type Unit = { [Kind in keyof typeof UNITS]: keyof (typeof UNITS)[Kind] }[keyof typeof UNITS];

/** Converts between two units of distance, area, speed, acceleration or time. */
export function convertUnit(value: number, from: Unit, to: Unit): number {
  checkFinite(value, "the value");
  const [source, target] = [lookUp(from, 2), lookUp(to, 3)];
  if (source.kind !== target.kind) {
    throw new GeometryError(`"${from}" is a unit of ${source.kind}, and "${to}" one of ${target.kind}`);
  }
  if (from === to) return value;
  // Rounded, so that 3 yards are 2.7432 metres and not 2.7432000000000003.
  const result = Number((value * (source.size / target.size)).toPrecision(15));
  checkFinite(result, "the result");
  return result;
}

function lookUp(unit: unknown, ordinal: number): { kind: string; size: number } {
  for (const [kind, sizes] of Object.entries<Readonly<Record<string, number>>>(UNITS)) {
    if (typeof unit === "string" && Object.hasOwn(sizes, unit)) return { kind, size: sizes[unit]! };
  }
  const names = Object.values(UNITS).flatMap((sizes) => Object.keys(sizes));
  throw new GeometryError(`argument ${ordinal}: the unit must be one of ${names.join(", ")}`);
}
