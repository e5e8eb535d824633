// `location.status` is never an error, so a policy that reads it does not fail closed by itself. This rule works out
// the conditions for sample statuses, and warns where an unknown one is let in and another is not.
import { ErrorValue, type JsonObject } from "@geosapl/engine";
import { type Fact, memberOf, membersOf, type Use } from "../fact.ts";
import type { Hazard } from "../rule.ts";
import { narrowedTo, OPEN, type Outcome, outcomesOf, readsOf, type Supposition } from "../supposition.ts";
import type { Condition, Ruling, Survey } from "../survey.ts";

const STATUS = "location.status";
/** The options by which one attribute of a device can be unknown while another is not. */
const BELIEF_OPTIONS = ["maxAgeMs", "maxClockSkewMs", "maxAccuracyM", "maxSpeedMps", "certain"];
const MOST_SAMPLES = 4;
const SOME_TIME = "2026-01-01T00:00:00.000Z";
const UNKNOWN = new ErrorValue("the device's place is unknown");

const OF_PERMIT = {
  message: "this permits while the device's state is unknown, as when its tracker is switched off",
  hint: 'name the states that permit, such as state == "inside", or add the condition state != "unknown"',
};
const OF_BAN = {
  message: "this lifts the ban while the device's state is unknown, as when its tracker is switched off",
  hint: 'let "unknown" count too, as in state != "outside", or use location.inside, which is an error then',
};

export function* unknownPermits({ rulings }: Survey): Iterable<Hazard> {
  for (const ruling of rulings) {
    for (const use of readsOf(ruling)) {
      const condition = use.name === STATUS ? conditionThatLetsIn(ruling, use) : undefined;
      const words = ruling.effect === "PERMIT" ? OF_PERMIT : OF_BAN;
      if (condition) yield { rule: "unknown-permits", place: condition.span, ...words };
    }
  }
}

function conditionThatLetsIn(whole: Ruling, status: Use): Condition | undefined {
  const isAlike = (use: Use): boolean => isUnknownTogether(use, status);
  const ruling = narrowedTo(whole, isAlike);
  const words = wordsIn(ruling);
  const known = knownStatuses(words).map(
    (value): Supposition =>
      (use) =>
        use.text === status.text ? value : OPEN,
  );
  const unknown = codesIn(words).map((code): Supposition => (use) => {
    if (!isAlike(use)) return OPEN;
    return use.name === STATUS ? { state: "unknown", code } : UNKNOWN;
  });
  const rows = outcomesOf(ruling, [...known, ...unknown]).map((row) => ({
    known: row.slice(0, known.length),
    unknown: row.slice(known.length),
  }));

  // It is meant if the policy is for the unknown state alone, or names that state and asks more of it than of another.
  const letsIn = (outcome: Outcome): boolean => outcome.letsIn;
  const rowsWithKnown = rows.filter((row) => row.known.some(letsIn));
  const namesUnknown = words.has("unknown") || words.has("code");
  if (rowsWithKnown.length === 0) return undefined;
  if (namesUnknown && rowsWithKnown.some((row) => !row.unknown.some(letsIn))) return undefined;

  for (const row of rows) {
    const admitted = row.unknown.find(letsIn);
    const refused = [...row.known, ...row.unknown].find((outcome) => !outcome.letsIn);
    if (admitted && refused) return ruling.conditions.find((_, at) => admitted.truths[at] !== refused.truths[at]);
  }
  return undefined;
}

/** Whether both read one device, and believe the same of its fixes. */
function isUnknownTogether(use: Use, status: Use): boolean {
  if (use.text === status.text) return true;
  if (!use.name.startsWith("location.") || use.subject !== status.subject) return false;
  const options = use.args[["location.fix", "location.position"].includes(use.name) ? 0 : 1];
  return BELIEF_OPTIONS.every((key) => memberOf(options, key)?.value === memberOf(status.args[1], key)?.value);
}

/** The constants and keys in the conditions. The samples are chosen by them. */
function wordsIn({ conditions }: Ruling): Set<unknown> {
  const words = new Set<unknown>();
  const facts = new Set(conditions.map(({ fact }) => fact));
  for (const fact of facts) {
    words.add(fact.formula?.kind === "key" ? fact.formula.key : fact.value);
    for (const part of partsOf(fact)) facts.add(part);
  }
  return words;
}

function partsOf(fact: Fact): readonly Fact[] {
  const { formula } = fact;
  if (formula?.kind === "key") return [formula.base];
  if (formula?.kind === "unary") return [formula.operand];
  if (formula?.kind === "binary") return [formula.left, formula.right];
  return formula?.kind === "logical" ? formula.operands : membersOf(fact).map(([, member]) => member);
}

/** Each state, at distances on and around those that the policy names. */
function knownStatuses(words: ReadonlySet<unknown>): JsonObject[] {
  const named = [...words].filter((word) => typeof word === "number").slice(0, MOST_SAMPLES);
  const distances = new Set([0, ...named].flatMap((metres) => [metres, metres + 0.001]));
  return [...distances].flatMap((distanceM): JsonObject[] => [
    { state: "inside", since: SOME_TIME, distanceM },
    { state: "dwelling", since: SOME_TIME, dwellEndsAt: SOME_TIME, distanceM },
    { state: "outside", distanceM },
  ]);
}

/** The codes that the policy names, and one that it does not. */
function codesIn(words: ReadonlySet<unknown>): string[] {
  const named = [...words].filter((word): word is string => typeof word === "string" && /^[A-Z_]+$/.test(word));
  return [...named.slice(0, MOST_SAMPLES), "ANOTHER_CODE"];
}
