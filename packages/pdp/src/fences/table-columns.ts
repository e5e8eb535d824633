// What the columns of a table of zones hold, by their names.
import { metresIn } from "@geosapl/geometry";
import { AXIS_NAMES, DEGREES, plainName } from "../tables/index.ts";

export type Role = "geometry" | "longitude" | "latitude" | "radius" | "unit";

export interface Meaning {
  readonly role: Role;
  /** A name of a lower rank wins. */
  readonly rank: number;
  /** Of a radius: the metres in the unit that its name states. NaN if that is unknown. */
  readonly metres?: number | undefined;
  readonly isDiameter?: boolean;
  /** The name could mean something else. */
  readonly isGuess?: boolean;
}

const GEOMETRY =
  /^(?:the|st|stas)?(?:e?wk[tb]|hexe?wkb|geom(?:etr(?:y|ie|ia))?|geog(?:raphy)?|geojson){1,2}$|^stas(?:text|binary)$|^(?:geo)?shape$/;
const OF_A_CENTRE = /^(?:geofence|fence|zone|circle)?(?:cent(?:er|re|roid)|mittelpunkt)?|cent(?:er|re)$/g;
const RADIUS =
  /^(?:geofence|fence|zone|circle|buffer)?(radius|umkreis|rayon|radio|raggio|raio|straal|diamet(?:er|re)|durchmesser|buffer|rad|r)$/;
const WEAK_RADIUS = /^(?:buffer|radio|rad|r)$/;
/** The most letters in the name of a column that means anything here. */
const LONGEST_NAME = 64;

const AXES = new Map<string, Meaning>();
for (const role of ["longitude", "latitude"] as const) {
  AXIS_NAMES[role].forEach((names, rank) => {
    for (const name of names.split(" ")) {
      for (const suffix of ["", ...(name.length < 3 ? [] : DEGREES.keys())]) AXES.set(name + suffix, { role, rank });
    }
  });
}

export function meaningOf(name: string): Meaning | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const plain = plainName(name);
  if (GEOMETRY.test(plain)) return { role: "geometry", rank: 0 };
  if (/^radius(?:units?|uom)$|^(?:units?|uom)radius$/.test(plain)) return { role: "unit", rank: 0 };
  if (/^(?:units?|uom|einheit|unite|unidad)$/.test(plain)) return { role: "unit", rank: 1 };
  return AXES.get(plain) ?? AXES.get(plain.replace(OF_A_CENTRE, "")) ?? radiusOf(plain);
}

/** word ("in" | "en")? unit? */
function radiusOf(plain: string): Meaning | undefined {
  for (let end = plain.length; end > 0; end--) {
    const word = RADIUS.exec(plain.slice(0, end))?.[1];
    if (word === undefined) continue;
    const unit = plain.slice(end);
    const metres = unit === "" ? undefined : (metresIn(unit.replace(/^[ie]n/, "")) ?? NaN);
    const [isWeak, isDiameter] = [WEAK_RADIUS.test(word), word.startsWith("d")];
    if (isWeak && Number.isNaN(metres)) continue;
    const rank = Number.isNaN(metres) ? 3 : isWeak ? 2 : Number(isDiameter);
    return { role: "radius", rank, metres, isDiameter, isGuess: isWeak };
  }
  return undefined;
}
