import { type Fact, memberOf, oneOrMany, type Use } from "../fact.ts";
import type { Hazard } from "../rule.ts";
import type { Survey } from "../survey.ts";

const IN_METRES: Readonly<Record<string, [argument: number, instead: string]>> = {
  "geo.buffer": [1, "geo.geodesicBuffer"],
  "geo.isWithinDistance": [2, "geo.isWithinGeodesicDistance"],
};
const GIVES_METRES = /^geo\.(\w+ToMeter|geodesicDistance|geoDistance|distanceToBoundary)$/;
const KM_PER_DEGREE = 111;

/** Planar functions count in degrees, so "within 100" is true of half the globe. */
export function* planarMetres({ calls, comparisons }: Survey): Iterable<Hazard> {
  for (const call of calls) {
    const entry = Object.hasOwn(IN_METRES, call.name) ? IN_METRES[call.name] : undefined;
    if (entry) yield* check(call, call.args[entry[0]], entry[1]);
  }
  for (const { sides } of comparisons) {
    const [distance, limit] = sides[0].call?.name === "geo.distance" ? sides : [sides[1], sides[0]];
    if (distance.call?.name === "geo.distance") yield* check(distance.call, limit, "geo.geodesicDistance");
  }
}

function* check({ name, span, args }: Use, length: Fact | undefined, instead: string): Iterable<Hazard> {
  if (!length || args.some(isProjected)) return;
  const degrees = typeof length.value === "number" ? Math.abs(length.value) : 0;
  const isLarge = degrees > 1 && Number.isFinite(degrees);
  if (!isLarge && !length.isMetres && !GIVES_METRES.test(length.call?.name ?? "")) return;
  const reach = `${degrees} is about ${Math.round(degrees * KM_PER_DEGREE).toLocaleString("en")} km`;
  const message = `${name} counts in degrees, ${isLarge ? `so ${reach}` : "but is given metres"}`;
  yield { rule: "planar-metres", place: span, message, hint: `for metres, use ${instead}` };
}

/** Its first position is no longitude and latitude, so its unit may well be the metre. */
function isProjected(geometry: Fact): boolean {
  let position = memberOf(geometry, "coordinates");
  for (let depth = 0; depth < 4 && position; depth++) {
    if (typeof memberOf(position, "0")?.value === "number") {
      return oneOrMany(position)
        .slice(0, 2)
        .some(({ value }) => typeof value === "number" && Math.abs(value) > 360);
    }
    position = memberOf(position, "0");
  }
  return false;
}
