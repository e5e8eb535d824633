import type { Fact, Use } from "../fact.ts";
import type { Hazard } from "../rule.ts";
import type { Survey } from "../survey.ts";

const RAW = /^(mqtt\.messages|http\.\w+|traccar\.(position|traccarPosition))$/;
const POSITION_FIRST = /^geo\.(within|coveredBy)$/;
const POSITION_SECOND = /^geo\.(contains|covers)$/;
const SYMMETRIC = /^geo\.(intersects|disjoint|touches|\w*[dD]istance\w*)$/;

/** A raw attribute keeps its last value when the device falls silent, and so does a PERMIT that rests on it. */
export function* stalePosition(survey: Survey): Iterable<Hazard> {
  const positions = new Set(survey.attributes.filter(({ name }) => name === "traccar.position"));
  for (const call of survey.calls) for (const read of positionsIn(call)) positions.add(read);
  const dated = datedSubjects(survey);
  for (const { name, span, subject } of positions) {
    if (dated.has(subject)) continue;
    const source = name.slice(0, name.indexOf("."));
    const device = `{"${source}": ${{ mqtt: "TOPIC", traccar: "ID" }[source] ?? "REQUEST"}}`;
    yield {
      rule: "stale-position",
      place: span,
      message: `the position from ${name} has no age limit, so a silent device stays where it was last seen`,
      hint: `use ${device}.<location.inside(FENCE)> or .<location.position>, which expire after maxAgeMs; location.check does so for a payload that states its time`,
    };
  }
}

function rawReads(fact: Fact | undefined): Use[] {
  return [...(fact?.reads ?? [])].filter(({ name }) => RAW.test(name));
}

function positionsIn({ name, args: [first, second] }: Use): Use[] {
  const always = [first, second].flatMap(rawReads).filter((read) => read.name.startsWith("traccar."));
  if (POSITION_FIRST.test(name)) return [...always, ...rawReads(first)];
  if (POSITION_SECOND.test(name)) return [...always, ...rawReads(second)];
  if (!SYMMETRIC.test(name)) return [];
  // What a web server sends may as well be the fence, unless the other side is fixed.
  const beside = (own: Fact | undefined, other: Fact | undefined): Use[] =>
    rawReads(own).filter(
      (read) => !read.name.startsWith("http.") || (other?.inputs.size === 0 && other.reads.size === 0),
    );
  return [...beside(first, second), ...beside(second, first)];
}

/** What the document holds against the clock itself. */
function datedSubjects({ calls, attributes, comparisons }: Survey): Set<string> {
  const isOfTime = ({ name }: Use): boolean => name.startsWith("time.");
  const timed = [...calls, ...attributes].filter(isOfTime).flatMap(({ args }) => args);
  for (const { sides } of comparisons) {
    if (sides.some(({ reads }) => [...reads].some(isOfTime))) timed.push(...sides);
  }
  return new Set(timed.flatMap(rawReads).map(({ subject }) => subject));
}
