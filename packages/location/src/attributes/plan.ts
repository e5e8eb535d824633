// Turns the calls in the policies into what the tracker keeps up to date for every device.
import {
  type AttributeCall,
  type Data,
  equals,
  getKey,
  hashOf,
  isObject,
  type JsonObject,
  type KnownInput,
} from "@geosapl/engine";
import { wayBetween } from "@geosapl/geometry";
import { readFields } from "../decoders/fields.ts";
import { checkOptions, type Config, OPTION_RULES, type Options, overlay } from "../options.ts";
import type { FenceList } from "../presence/fence-list.ts";
import { FenceQuery } from "../presence/fence-query.ts";
import { prepareAs, type PreparedFence, prepareFence } from "../presence/prepared-fence.ts";
import { REPORTED } from "../source.ts";
import { type Distance, Filter } from "../tracker/filter.ts";
import { RECENT_FIXES } from "../tracker/history.ts";
import type { ReportedFields, TrackingPlan } from "../tracker/plan.ts";

/** The attributes whose first argument is a fence. */
const FENCE_ATTRIBUTES = ["inside", "status", "zones"];
/** These are judged on reading, so a policy may compute them and still be tracked exactly. */
const DWELL_OPTIONS = ["dwellMs", "confirmDwell"];

const geodesic: Distance = (lon1, lat1, lon2, lat2) => wayBetween(lon1, lat1, lon2, lat2).s12;
const filters = new WeakMap<Options, Filter>();

export function filterOf(options: Options): Filter {
  const filter = filters.get(options) ?? new Filter(options, geodesic);
  filters.set(options, filter);
  return filter;
}

export function needsHistory({ dwellMs, exitMarginM }: Options): boolean {
  return dwellMs > 0 || exitMarginM > 0;
}

function hasSameRules(first: Options, second: Options): boolean {
  const { maxAgeMs, exitMarginM, certain } = first;
  const isSame = maxAgeMs === second.maxAgeMs && exitMarginM === second.exitMarginM && certain === second.certain;
  return isSame && filterOf(first).equals(filterOf(second));
}

/** The query of the plan that answers for these fences and options, if there is one. */
export function plannedQuery(
  plan: TrackingPlan,
  list: FenceList,
  options: Options,
  withHistory: boolean,
): FenceQuery | undefined {
  return plan.queries.find(
    (query) => (query.needsHistory || !withHistory) && hasSameRules(query.options, options) && query.lists.has(list),
  );
}

/** The constant fences of each plan, by their hashes. */
const fencesOfPlans = new WeakMap<TrackingPlan, Map<number, PreparedFence[]>>();

/** What has not changed since the plan before is taken over from it, and with that each device's state in it. */
export function planFor(calls: readonly AttributeCall[], config: Config, before: TrackingPlan): TrackingPlan {
  const fences = new ConstantFences(fencesOfPlans.get(before));
  const wanted = [filterOf(config)];
  const groups: { options: Options; withHistory: boolean; lists: Set<FenceList> }[] = [];

  for (const { name, inputs } of calls) {
    const written = inputs[name === "fix" || name === "position" ? 1 : 2];
    const options = constantOptions(written, config);
    if (!options) continue;
    if (!wanted.some((filter) => filter.equals(filterOf(options)))) wanted.push(filterOf(options));
    const list =
      FENCE_ATTRIBUTES.includes(name) && inputs[1]?.isConstant && fences.listOf(inputs[1].constant, name, options);
    if (!list) continue;

    // Fences with the same rules share one index, so that a fix costs little however many policies there are.
    const withHistory = name === "status" || needsHistory(options) || written?.isConstant === false;
    let group = groups.find((each) => each.withHistory === withHistory && hasSameRules(each.options, options));
    if (!group) groups.push((group = { options, withHistory, lists: new Set() }));
    group.lists.add(list);
  }

  const plan: TrackingPlan = {
    config,
    filters: wanted,
    queries: groups.map(({ options, withHistory, lists }) => queryFor(lists, options, withHistory, before)),
    recentFixes: calls.some(({ name }) => name === "track") ? config.historyFixes : RECENT_FIXES,
    picksIds: calls.some(({ inputs }) => mayHaveKey(inputs[0]!, "id")),
    reportedFields: reportedFieldsIn(calls),
  };
  fencesOfPlans.set(plan, fences.byHash);
  return plan;
}

function queryFor(
  lists: ReadonlySet<FenceList>,
  options: Options,
  withHistory: boolean,
  before: TrackingPlan,
): FenceQuery {
  const hasSameLists = (query: FenceQuery): boolean =>
    query.lists.size === lists.size && [...lists].every((list) => query.lists.has(list));
  const known = before.queries.find(
    (query) => query.needsHistory === withHistory && hasSameRules(query.options, options) && hasSameLists(query),
  );
  return known ?? new FenceQuery(lists, options, filterOf(options), withHistory, true);
}

/** Undefined where they are computed or wrong. A fault shows when the attribute is read. */
function constantOptions(input: KnownInput | undefined, config: Config): Options | undefined {
  if (!input) return config;
  const { isConstant, constant, computedKeys } = input;
  if (!isConstant && !computedKeys?.every((key) => DWELL_OPTIONS.includes(key))) return undefined;
  return isObject(constant) && checkOptions(constant, OPTION_RULES).length === 0
    ? overlay(config, constant)
    : undefined;
}

function mayHaveKey({ isConstant, constant, computedKeys }: KnownInput, key: string): boolean {
  if (isObject(constant) && Object.hasOwn(constant, key)) return true;
  return !isConstant && (computedKeys?.includes(key) ?? true);
}

function reportedFieldsIn(calls: readonly AttributeCall[]): TrackingPlan["reportedFields"] {
  const ways = new Map<string, ReportedFields | undefined>();
  for (const device of calls.map(({ inputs }) => inputs[0]!).filter((each) => mayHaveKey(each, REPORTED))) {
    const written = isObject(device.constant) ? getKey(device.constant, "fields") : undefined;
    try {
      const way = written === undefined ? undefined : { written: written as JsonObject, fields: readFields(written) };
      ways.set(way?.fields.key ?? "", way);
    } catch {
      // The fault shows when the attribute is read.
    }
  }
  return ways.size > 0 ? [...ways.values()] : [undefined];
}

/** Has equal GeoJSON read as one fence, within a load and from one load to the next. */
class ConstantFences {
  readonly byHash = new Map<number, PreparedFence[]>();
  readonly #seen = new Map<Data, PreparedFence>();

  constructor(private readonly before: ReadonlyMap<number, PreparedFence[]> | undefined) {}

  listOf(geoJson: Data, attribute: string, { altitudeProperties }: Options): FenceList | undefined {
    try {
      const fence = this.#seen.get(geoJson) ?? this.#prepare(geoJson as JsonObject);
      return attribute === "zones" ? fence.byFeature(altitudeProperties) : fence.whole(altitudeProperties);
    } catch {
      // The fault shows when the attribute is read.
      return undefined;
    }
  }

  #prepare(geoJson: JsonObject): PreparedFence {
    const hash = hashOf(geoJson, true);
    const alike = this.byHash.get(hash) ?? [];
    const equal = [...alike, ...(this.before?.get(hash) ?? [])].find((known) => equals(known.geoJson, geoJson));
    if (equal) prepareAs(geoJson, equal);
    const fence = prepareFence(geoJson, true);
    if (!alike.includes(fence)) this.byHash.set(hash, [...alike, fence]);
    this.#seen.set(geoJson, fence);
    return fence;
  }
}
