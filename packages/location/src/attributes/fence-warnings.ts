import { type CallWarnings, isObject, type JsonObject, messageOf } from "@geosapl/engine";
import { numberOf } from "../decoders/values.ts";
import { readConfig } from "../options.ts";
import { type PreparedFence, prepareFence } from "../presence/prepared-fence.ts";

const LOWEST_STOREY = -9;
const HIGHEST_STOREY = 49;

/** For a call whose second input is a fence, and whose third is its options. */
export const fenceWarnings: CallWarnings = ([, fence, options], variables) => {
  if (!fence?.isConstant) return [];
  const written = isObject(options?.constant) ? options.constant : {};
  const config = isObject(variables.LOCATION_CONFIG) ? variables.LOCATION_CONFIG : {};
  const isChosen = "altitudeProperties" in written || "altitudeProperties" in config;
  if (options && !options.isConstant && (options.computedKeys?.includes("altitudeProperties") ?? true)) return [];

  let prepared: PreparedFence;
  try {
    prepared = prepareFence(fence.constant, true);
  } catch {
    // The fence's parameter warns of that.
    return [];
  }
  try {
    prepared.whole((written.altitudeProperties ?? readConfig(variables).altitudeProperties) !== false);
  } catch (cause) {
    return [{ message: `this is always an error: fence: ${messageOf(cause)}` }];
  }
  const storey = isChosen ? undefined : storeyIn(prepared);
  if (storey === undefined) return [];
  return [
    {
      message: `a feature of this fence has "floor": ${storey}, which is read as an altitude of ${storey} m, so a fix that is lower or states no altitude is not inside`,
      hint: 'if it is a storey, set the option "altitudeProperties": false; if it is an altitude, set it to true',
    },
  ];
};

const storeys = new WeakMap<PreparedFence, number | undefined>();

/** A small whole `floor` with no `ceiling` is more often a storey than an altitude. */
function storeyIn(fence: PreparedFence): number | undefined {
  const floorOf = ({ properties }: JsonObject): number =>
    isObject(properties) && Number.isNaN(numberOf(properties.ceiling)) ? numberOf(properties.floor) : NaN;
  const isStorey = (floor: number): boolean =>
    Number.isInteger(floor) && floor >= LOWEST_STOREY && floor <= HIGHEST_STOREY;
  if (!storeys.has(fence)) storeys.set(fence, fence.features.map(floorOf).find(isStorey));
  return storeys.get(fence);
}
