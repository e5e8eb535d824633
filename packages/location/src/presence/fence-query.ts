import type { Options } from "../options.ts";
import type { BelievedFixes } from "../tracker/believed-fixes.ts";
import type { Filter } from "../tracker/filter.ts";
import { FenceList } from "./fence-list.ts";
import { Presence } from "./presence.ts";

/** Fences, and the options by which a device is followed through them. Dwell is no part of it, but judged on reading. */
export class FenceQuery {
  /** Those of all its lists. */
  readonly fences: FenceList;

  constructor(
    readonly lists: ReadonlySet<FenceList>,
    readonly options: Options,
    readonly filter: Filter,
    /** Whether more than the newest fix can matter to its readers. */
    readonly needsHistory: boolean,
    /** It is constant in a policy, and kept up for every device. */
    readonly isPlanned: boolean,
  ) {
    const all = [...lists];
    this.fences = all.length === 1 ? all[0]! : new FenceList(all.flatMap(({ fences }) => fences));
  }

  /** `others` are the device's presences in other queries, which may know what its history has forgotten. */
  presenceOf(believed: BelievedFixes, others: readonly Presence[]): Presence {
    const presence = new Presence(this, believed);
    presence.restore(others);
    return presence;
  }
}
