import { type Data, isObject } from "@geosapl/engine";
import type { DecideOptions, Decider, Decision, DecisionStream, Explanation, Subscription } from "@geosapl/engine";
import {
  type DeviceReport,
  forget,
  report,
  positionSourcesAmong,
  readDevice,
  REPORTED,
  type ReportOutcome,
} from "@geosapl/location";
import { loadPositionSources } from "@geosapl/sources";
import type { BundleOptions } from "./bundle/options.ts";
import { Keeper, type PdpStatus } from "./keeper.ts";
import type { GivenContent } from "./loading/content.ts";
import {
  checkOptionNames,
  COMMON_OPTIONS,
  type CommonOptions,
  DEFAULT_TUNING,
  originOf,
  refuseBeside,
  type Tuning,
} from "./options.ts";

/** Give `directory`, or `bundle`, or else `documents` with any of `config` and `fences`. */
export interface PdpOptions extends CommonOptions, GivenContent, Tuning {
  /** A signed archive of a policy folder, on disk or on a web server. */
  readonly bundle?: BundleOptions | undefined;
  /** Whether to follow changes of the folder or bundle, which keeps the process alive until `close`. The default is true. */
  readonly watch?: boolean | undefined;
}

/** An embedded policy decision point. */
export interface Pdp extends Decider {
  /** Never waits: INDETERMINATE if it needs an attribute that has no value yet. That attribute's source is started. */
  decideOnceSync(subscription: Subscription): Decision;
  /** @internal It asks about a decision and makes none, so that a user's wrapper of `decideOnceSync` is never bypassed. */
  isFinalFault?(decision: Decision): boolean;
  /** One decision, with each policy, condition and attribute behind it. */
  explain(subscription: Subscription, options?: DecideOptions): Promise<Explanation>;
  /** Like `decide`, with an explanation of each change. */
  decideExplained(subscription: Subscription, options?: DecideOptions): DecisionStream<Explanation>;
  /**
   * Hands over a position of the device `{"device": id}`, in any shape that a source takes. One with no time counts as
   * of now. The next decision sees it. A bad payload is rejected, and never throws.
   */
  report(id: string | number | bigint, payload: unknown): ReportOutcome;
  /** Every device that the PDP knows of, from any source. */
  devices(): Iterable<DeviceReport>;
  /** Erases a device's record. It takes a device as a policy names it, or the id of one that is reported. */
  forget(device: string | number | bigint | object): Promise<void>;
  /** Resolves when the sources of all followed devices are connected and subscribed. */
  ready(options?: DecideOptions): Promise<void>;
  /** Reads the folder or bundle now. Rejects with a PolicyError, and then the last good policies stay in force. */
  reload(): Promise<void>;
  status(): PdpStatus;
}

const OPTIONS = [...COMMON_OPTIONS, "bundle", "documents", "config", "fences", "watch", ...Object.keys(DEFAULT_TUNING)];

/** The working part of `createPdp`, for a tool that needs the engine itself. */
export async function startKeeper(options: PdpOptions): Promise<Keeper> {
  checkOptionNames("createPdp", options, OPTIONS);
  const { directory, bundle, documents, config, fences, watch = true } = options;
  if ((directory ?? bundle ?? documents) === undefined)
    throw new TypeError("createPdp needs directory, bundle or documents");
  const given = { documents, config, fences };
  if (bundle !== undefined) refuseBeside("bundle", { directory, ...given });
  const origin =
    bundle === undefined ? originOf(directory, given) : await (await import("./bundle/origin.ts")).openBundle(bundle);
  const keeper = new Keeper(origin, options);
  await keeper.start(watch);
  return keeper;
}

/** Loads policies and gives a PDP that decides with them. Rejects with a PolicyError that lists every fault. */
export async function createPdp(options: PdpOptions): Promise<Pdp> {
  const keeper = await startKeeper(options);
  const { engine, tracker } = keeper;
  const ownSources = positionSourcesAmong(options.libraries ?? []);
  return {
    decideOnceSync: engine.decideOnceSync.bind(engine),
    isFinalFault: engine.isFinalFault.bind(engine),
    decideOnce: engine.decideOnce.bind(engine),
    decide: engine.decide.bind(engine),
    decideEach: engine.decideEach.bind(engine),
    decideAll: engine.decideAll.bind(engine),
    decideAllOnce: engine.decideAllOnce.bind(engine),
    explain: engine.explain.bind(engine),
    decideExplained: engine.decideExplained.bind(engine),
    report: (id, payload) => report(tracker, id, payload),
    devices: () => ({ [Symbol.iterator]: () => tracker.devices() }),
    async forget(device) {
      const written = (typeof device === "object" ? device : { [REPORTED]: device }) as Data;
      const sources = isObject(written) && REPORTED in written ? [] : await loadPositionSources(ownSources);
      forget(tracker, readDevice(written, sources));
    },
    ready: (given) => tracker.followed.ready(given?.signal),
    // What a program gave was copied once, and its later changes count for nothing.
    reload: keeper.origin.follow ? () => keeper.reload() : () => Promise.resolve(),
    status: () => keeper.status(),
    close: () => keeper.close(),
  };
}
