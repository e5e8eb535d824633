import { UNITS } from "../motion/units.ts";

const { m, km, ft, yd, mi, nmi } = UNITS.distance;
const SPELLINGS: readonly (readonly [RegExp, number])[] = [
  [/^(m|met(er|re|ro)s?|metern|metri)$/, m],
  [/^(km|kilomet(er|re)s?)$/, km],
  [/^(ft|feet|foot)$/, ft],
  [/^(yds?|yards?)$/, yd],
  [/^(mi|miles?)$/, mi],
  [/^(nmi?|nautical[ _-]?miles?)$/, nmi],
];

/** The metres in a unit of length, as files spell it. Undefined for anything else. */
export function metresIn(unit: unknown): number | undefined {
  const name = typeof unit === "string" ? unit.trim().toLowerCase() : "";
  return SPELLINGS.find(([spelling]) => spelling.test(name))?.[1];
}
