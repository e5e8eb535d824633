import type { JsonObject } from "@geosapl/engine";
import type { Fields } from "../decoders/fields.ts";
import { type Config, DEFAULTS } from "../options.ts";
import type { FenceQuery } from "../presence/fence-query.ts";
import { mostMetresBetween } from "./box.ts";
import { Filter } from "./filter.ts";
import { RECENT_FIXES } from "./history.ts";

export interface ReportedFields {
  readonly written: JsonObject;
  readonly fields: Fields;
}

/** What the policies in force ask of every device, and so what the tracker keeps up to date whether it is read or not. */
export interface TrackingPlan {
  readonly config: Config;
  /** No two are equal. The first is that of the configuration. */
  readonly filters: readonly Filter[];
  /** The fences and options that are constant in a policy. */
  readonly queries: readonly FenceQuery[];
  /** How many fixes are kept whole. */
  readonly recentFixes: number;
  /** Whether a policy may pick a device by its `id`. */
  readonly picksIds: boolean;
  /** The ways in which policies read reported payloads: by `fields`, or as they are, which is undefined. */
  readonly reportedFields: readonly (ReportedFields | undefined)[];
}

/** Holds until policies name the `location` library. */
export const DEFAULT_PLAN: TrackingPlan = {
  config: DEFAULTS,
  filters: [new Filter(DEFAULTS, mostMetresBetween)],
  queries: [],
  recentFixes: RECENT_FIXES,
  picksIds: true,
  reportedFields: [undefined],
};
