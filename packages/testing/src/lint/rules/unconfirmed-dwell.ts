import { type Data, getKey } from "@geosapl/engine";
import { type Fact, madeOf, memberOf, type Use } from "../fact.ts";
import type { Hazard, Settings } from "../rule.ts";
import { narrowedTo, OPEN, outcomesOf, readsOf, type Supposition } from "../supposition.ts";
import type { Ruling, Survey } from "../survey.ts";

/** What each attribute is before and after the dwell is complete. */
const AROUND_DWELL: ReadonlyMap<string, readonly Data[]> = new Map<string, Data[]>([
  ["location.inside", [false, true]],
  ["location.status", [{ state: "dwelling" }, { state: "inside" }]],
  ["location.zones", [[], [{ type: "Feature" }]]],
]);

/** By default a dwell counts on while the device is silent, and believes the times that its fixes state. */
export function* unconfirmedDwell({ rulings }: Survey, { variables }: Settings): Iterable<Hazard> {
  const config = { ...madeOf([]), value: getKey(variables, "LOCATION_CONFIG") ?? {} };
  for (const ruling of rulings) {
    for (const use of readsOf(ruling)) {
      if (!AROUND_DWELL.has(use.name) || !hasUnconfirmedDwell(use, config) || !dwellLetsIn(ruling, use)) continue;
      yield {
        rule: "unconfirmed-dwell",
        severity: "note",
        place: use.span,
        message: "one drive-by fix and then silence, or two backdated fixes, complete this dwell",
        hint: 'set "confirmDwell": true to count only the time between fixes inside, or false to keep it so',
      };
    }
  }
}

function hasUnconfirmedDwell({ args: [, options] }: Use, config: Fact): boolean {
  const optionOf = (key: string): Fact | undefined => memberOf(options, key) ?? memberOf(config, key);
  const dwell = optionOf("dwellMs");
  return dwell !== undefined && dwell.value !== 0 && optionOf("confirmDwell") === undefined;
}

/** A dwell that denies is the safer for being easy to complete. */
function dwellLetsIn(ruling: Ruling, { name, text }: Use): boolean {
  const isSame = (use: Use): boolean => use.text === text;
  const suppositions = AROUND_DWELL.get(name)!.map(
    (value): Supposition =>
      (use) =>
        isSame(use) ? value : OPEN,
  );
  const rows = outcomesOf(narrowedTo(ruling, isSame), suppositions);
  const turns = rows.filter(([before, after]) => before!.letsIn !== after!.letsIn);
  return turns.length > 0 ? turns.some(([, after]) => after!.letsIn) : ruling.effect === "PERMIT";
}
