import { type Data, equals, type ErrorValue, isError, type JsonObject, type WatchContext } from "@geosapl/engine";
import { distanceToBoundary } from "@geosapl/geometry";
import { type Fix, pointOf } from "../fix.ts";
import type { Options } from "../options.ts";
import type { FenceList } from "../presence/fence-list.ts";
import { FenceQuery } from "../presence/fence-query.ts";
import type { Fence } from "../presence/fence.ts";
import type { PreparedFence } from "../presence/prepared-fence.ts";
import type { Standing } from "../presence/presence.ts";
import type { DeviceRecord } from "../tracker/record.ts";
import { filterOf, needsHistory, plannedQuery } from "./plan.ts";
import { Reader } from "./reader.ts";

/** Reads a device's presence: the tracker's own if the policy's fence and options are constant, or else one made for it. */
export abstract class FenceReader extends Reader {
  #ownQuery: FenceQuery | undefined;

  constructor(
    context: WatchContext,
    record: DeviceRecord,
    options: Options,
    protected readonly fences: FenceList,
  ) {
    super(context, record, options);
  }

  /** When the last dwell that is under way ends, on the monotonic clock, if all goes on as it is. */
  get dwellEndsAt(): number | undefined {
    const { presence, options } = this;
    const now = this.record.address.server.tracker.clock.now();
    const ends = presence!.stays
      .filter(({ fence }) => this.fences.indexOf(fence) >= 0)
      .map((stay) => presence!.standingOf(stay, options, now))
      .flatMap(({ state, since }) => (state === "dwelling" && since !== undefined ? since + options.dwellMs : []));
    return ends.length > 0 ? Math.max(...ends) : undefined;
  }

  protected get needsHistory(): boolean {
    return needsHistory(this.options);
  }

  override bind(): void {
    super.bind();
    const { fences, options, record } = this;
    const planned = plannedQuery(record.applyPlan(), fences, options, this.needsHistory);
    this.#ownQuery = planned
      ? undefined
      : (this.#ownQuery ?? new FenceQuery(new Set([fences]), options, filterOf(options), this.needsHistory, false));
    this.presence = record.presenceIn(planned ?? this.#ownQuery!);
  }

  protected standingIn(fence: Fence, now: number): Standing {
    const presence = this.presence!;
    const standing = presence.standingOf(presence.stayIn(fence), this.options, now);
    this.changesAt = Math.min(this.changesAt, standing.changesAt);
    return standing;
  }
}

export class InsideReader extends FenceReader {
  protected valueAt(now: number): boolean | ErrorValue {
    const state = this.presence!.doubt ?? this.standingIn(this.fences.fences[0]!, now).state;
    return isError(state) ? state : state === "inside";
  }
}

export function unknownStatus({ code }: Pick<ErrorValue, "code">): JsonObject {
  return { state: "unknown", code };
}

export class StatusReader extends FenceReader {
  #value: JsonObject | undefined;

  protected override get needsHistory(): boolean {
    return true;
  }

  protected valueAt(now: number): Data {
    const fence = this.fences.fences[0]!;
    const { state, since } = this.presence!.doubt ? { state: this.presence!.doubt } : this.standingIn(fence, now);
    const { wallOffset } = this.record.address.server.tracker.clock;
    const timeAt = (monotonic: number): string => new Date(Math.min(monotonic + wallOffset, LAST_DATE)).toISOString();
    const distanceM = distanceToEdge(fence, this.believed.newest!);
    return this.#unlessSame({
      ...(isError(state) ? unknownStatus(state) : { state }),
      ...(since !== undefined && { since: timeAt(since) }),
      ...(since !== undefined && state === "dwelling" && { dwellEndsAt: timeAt(since + this.options.dwellMs) }),
      ...(distanceM < Infinity && { distanceM }),
    });
  }

  protected override withoutFix(error: ErrorValue): Data {
    return this.#unlessSame(unknownStatus(error));
  }

  #unlessSame(value: JsonObject): JsonObject {
    return this.#value && equals(this.#value, value) ? this.#value : (this.#value = value);
  }
}

const LAST_DATE = 8.64e15;

/** Over the ground, to the millimetre. Infinity for a fence with no edge. */
function distanceToEdge(fence: Fence, fix: Fix): number {
  let least = Infinity;
  for (const { shape } of fence) {
    try {
      least = Math.min(least, distanceToBoundary(shape, pointOf(fix)));
    } catch {
      // It is empty, or the whole Earth.
    }
  }
  return Math.round(least * 1000) / 1000;
}

export class ZonesReader extends FenceReader {
  readonly #features: readonly JsonObject[];
  #value: JsonObject[] | undefined;

  constructor(context: WatchContext, record: DeviceRecord, options: Options, collection: PreparedFence) {
    super(context, record, options, collection.byFeature(options.altitudeProperties));
    this.#features = collection.features;
  }

  protected valueAt(now: number): Data | ErrorValue {
    let error = this.presence!.doubt;
    const inside: number[] = [];
    for (const { fence } of this.presence!.stays) {
      const index = this.fences.indexOf(fence);
      const state = index < 0 ? "outside" : this.standingIn(fence, now).state;
      if (isError(state)) error ??= state;
      else if (state === "inside") inside.push(index);
    }
    if (error) return error;
    const features = inside.sort((a, b) => a - b).map((index) => this.#features[index]!);
    const isSame =
      features.length === this.#value?.length && features.every((feature, at) => feature === this.#value![at]);
    return isSame ? this.#value : (this.#value = features);
  }
}
