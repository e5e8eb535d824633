// Speeds are in metres an hour, so that a round one converts without a rounding error.
const METRE_A_SECOND = 3600;
export const KNOT = 1852;
export const KILOMETRE_AN_HOUR = 1000;

export type Measure = "accuracy" | "altitude" | "speed" | "heading";

const units = (...rows: [names: string, factor: number][]): ReadonlyMap<string, number> =>
  new Map(rows.flatMap(([names, factor]) => names.split(" ").map((name) => [name, factor])));

const LENGTHS = units(["m meter meters metre metres", 1], ["ft feet", 0.3048], ["km", 1000]);
export const DEGREES = units(["deg degree degrees grad dd decimal wgs84 gps", 1]);

/** By name as `plainName` spells it. */
export const UNITS: Record<Measure, ReadonlyMap<string, number>> = {
  accuracy: LENGTHS,
  altitude: LENGTHS,
  heading: DEGREES,
  speed: units(
    ["ms mps msec", METRE_A_SECOND],
    ["kmh kph kmph kmhr kmu", KILOMETRE_AN_HOUR],
    ["kn kt kts knot knots knoten", KNOT],
    ["mph mih", 1609.344],
    ["fts fps", 1097.28],
    ["cms", 36],
    ["mms", 3.6],
  ),
};

/** To metres, metres a second or degrees, which is what a number without a unit is in. */
export function convert(number: number, role: Measure, factor: number | undefined): number {
  if (factor === undefined || factor === METRE_A_SECOND) return number;
  return role === "speed" ? (number * factor) / METRE_A_SECOND : number * factor;
}

/** Letters and digits alone, in lower case and without accents. */
export function plainName(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const ANGLE =
  /^([NSEW]?) ?([+-]?)([\d.]+) ?(?:[°\uFFFD] ?(?:([\d.]+) ?['′’] ?(?:([\d.]+) ?(?:["″”]|''))?)?)? ?([NSEW]?)$/;

const tidy = (text: string): string => text.trim().replace(/\s+/g, " ").replace(/[−–]/, "-");

/** Decimal degrees, or degrees, minutes and seconds, with a sign or one of the two hemispheres. Else NaN. */
export function parseAngle(written: string, hemispheres: "NS" | "EW"): number {
  if (DECIMAL.test(written)) return Number(written);
  const text = tidy(written).replace(",", ".");
  if (DECIMAL.test(text)) return Number(text);
  const [, before = "", sign, degrees, minutes = "0", seconds = "0", after = ""] = ANGLE.exec(text) ?? [];
  const side = before + after;
  if (side && (sign || side.length > 1 || !hemispheres.includes(side))) return NaN;
  if (+minutes >= 60 || +seconds >= 60) return NaN;
  return (sign === "-" || side === hemispheres[1] ? -1 : 1) * (Number(degrees) + +minutes / 60 + +seconds / 3600);
}

/**
 * A number in the unit that follows it, or else in that of `factor`. NaN if it is none.
 * `mark` is the decimal mark of the row's coordinates, which tells what 1,234 is; undefined if nothing does.
 */
export function parseMeasure(
  written: string,
  role: Measure,
  factor: number | undefined,
  mark: string,
): number | undefined {
  if (mark === "." && DECIMAL.test(written)) return convert(Number(written), role, factor);
  const [, digits, unit] = /^([+-]?[\d.,'’ ]*\d(?:e[+-]?\d+)?) ?([a-z/°]*)$/i.exec(tidy(written)) ?? [];
  if (digits === undefined) return NaN;
  let text = digits.replace(/['’ ](?=\d{3}(?!\d))/g, "");
  const grouped = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*([.,]\d+)?$/.exec(text);
  if (grouped?.[2]) text = text.replaceAll(grouped[1]!, "");
  else if (grouped && grouped[1] !== mark) {
    if (mark === "") return undefined;
    text = text.replaceAll(grouped[1]!, "");
  }
  return convert(
    Number(text.replace(",", ".")),
    role,
    /^°?$/.test(unit!) ? factor : (UNITS[role].get(plainName(unit!)) ?? NaN),
  );
}
