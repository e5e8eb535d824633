import { type ErrorValue, isError } from "@geosapl/engine";
import { OUT_OF_ORDER, UNDATED } from "../errors.ts";
import { type Fix, type Position, saysTheSame } from "../fix.ts";
import type { FenceQuery } from "../presence/fence-query.ts";
import type { Presence } from "../presence/presence.ts";
import type { PayloadDetails } from "../source.ts";
import type { Address } from "./address.ts";
import { BelievedFixes, type ReceivedFixes } from "./believed-fixes.ts";
import type { Filter } from "./filter.ts";
import { History } from "./history.ts";
import type { TrackingPlan } from "./plan.ts";
import type { Listed, RecordList } from "./record-list.ts";
import { asFirstSent, copyDoubt, forgetDoubt, withheldForMs } from "./relays.ts";
import type { Subscription } from "./subscription.ts";
import type { Totals } from "./totals.ts";

const NONE: readonly never[] = [];

/** An attribute that reads a record. It keeps no state of the device. */
export interface RecordReader {
  readonly record: DeviceRecord;
  /** The one that it holds open, if it needs one. */
  subscription: Subscription | undefined;
  readonly believed: BelievedFixes;
  readonly presence: Presence | undefined;
  /** Asks the record again for these two, which have been replaced. */
  bind(): void;
  /** `isMoreComing`: further fixes of the same payload follow. */
  update(isMoreComing: boolean): void;
  /** It emits only between these two. */
  start(): void;
  stop(): void;
}

/** How and when a payload came. */
export interface Arrival {
  readonly delivery: NonNullable<PayloadDetails["delivery"]>;
  readonly sentAt: number | undefined;
  readonly lateByMs: number;
  /** On the monotonic clock, as `now` is. */
  readonly expiresAt: number | undefined;
  readonly now: number;
  readonly wallTime: number;
}

/** All that is known of one device. It changes only with the device's fixes and outages, whoever reads it. */
export class DeviceRecord implements ReceivedFixes, Listed {
  history = new History();
  last: Fix | undefined;
  isInterrupted = false;
  /** When the lifetime of its newest message ends, if that has one. */
  expiresAt: number | undefined;
  accepted = 0;
  /** By reason. */
  rejected: Record<string, number> | undefined;
  /** Accepted fixes that the options of some policy did not believe, by reason. */
  ignored: Record<string, number> | undefined;
  /** The messages since the last fix or outage, and why the last of them was no fix. */
  nonFixes: { readonly count: number; readonly reason: ErrorValue } | undefined;
  /** Replaced, never changed, so that a reader may leave while others are told. */
  readers: readonly RecordReader[] = NONE;
  /** It outlasts its readers, and counts under a limit while it has none. */
  isKept = false;
  list: RecordList | undefined;
  older: DeviceRecord | undefined;
  newer: DeviceRecord | undefined;

  #plan: TrackingPlan | undefined;
  /** One for each filter of the plan, in its order, and then those of readers. So too for the presences. */
  #believed: readonly BelievedFixes[] = NONE;
  #presences: readonly Presence[] = NONE;
  /** What there was under the plan before, while the next is being applied. */
  #earlier: { readonly believed: readonly BelievedFixes[]; readonly presences: readonly Presence[] } | undefined;

  constructor(
    readonly address: Address,
    /** Undefined for the record of the address itself. */
    readonly id: string | undefined,
  ) {}

  get isEmpty(): boolean {
    return !this.last && !this.rejected;
  }

  /** By the options of the configuration. */
  get believed(): BelievedFixes {
    this.applyPlan();
    return this.#believed[0]!;
  }

  /** Brings the record in line with the policies in force. This may wait until the next fix, since it loses nothing. */
  applyPlan(): TrackingPlan {
    const { plan } = this.address.server.tracker;
    if (this.#plan === plan) return plan;
    // The newest fix may be a mocked one.
    if (this.#plan?.config.allowMocked && !plan.config.allowMocked) this.interrupt();
    this.#plan = plan;
    this.#earlier = { believed: this.#believed, presences: this.#presences };
    this.#believed = this.#presences = NONE;
    for (const filter of plan.filters) this.believedBy(filter);
    for (const query of plan.queries) this.presenceIn(query);
    for (const reader of this.readers) reader.bind();
    this.#earlier = undefined;
    return plan;
  }

  believedBy(filter: Filter): BelievedFixes {
    const { recentFixes } = this.applyPlan();
    const hasFilter = (believed: BelievedFixes): boolean => believed.filter.equals(filter);
    const known = this.#believed.find(hasFilter);
    if (known) return known;
    const others = this.#believed.concat(this.#earlier?.believed ?? NONE);
    const believed = others.find(hasFilter) ?? BelievedFixes.of(filter, this, others, recentFixes);
    this.#believed = this.#believed.concat(believed);
    return believed;
  }

  presenceIn(query: FenceQuery): Presence {
    const believed = this.believedBy(query.filter);
    const hasQuery = (presence: Presence): boolean => presence.query === query;
    const known = this.#presences.find(hasQuery);
    if (known) return known;
    const others = this.#presences.concat(this.#earlier?.presences ?? NONE);
    const presence = others.find(hasQuery) ?? query.presenceOf(believed, others);
    this.#presences = this.#presences.concat(presence);
    return presence;
  }

  attach(reader: RecordReader): void {
    this.applyPlan();
    reader.bind();
    this.readers = this.readers.concat(reader);
  }

  detach(reader: RecordReader): void {
    const { filters } = this.applyPlan();
    const readers = (this.readers = this.readers.filter((other) => other !== reader));
    const { presence, believed } = reader;
    if (presence && !presence.query.isPlanned && !readers.some((other) => other.presence === presence)) {
      this.#presences = this.#presences.filter((other) => other !== presence);
    }
    if (this.#believed.indexOf(believed) >= filters.length && !readers.some((other) => other.believed === believed)) {
      this.#believed = this.#believed.filter((other) => other !== believed);
    }
  }

  /** Makes a new record what it would be if it had been given the same fixes as the other. */
  copyFrom(other: DeviceRecord): void {
    const { filters, queries } = (this.#plan = other.applyPlan());
    ({ last: this.last, isInterrupted: this.isInterrupted, accepted: this.accepted } = other);
    this.expiresAt = other.expiresAt;
    this.history = other.history.copy();
    copyDoubt(other, this);
    this.#believed = filters.map((filter) => other.believedBy(filter).copyFor(filter, other.history, this.history));
    this.#presences = queries.map((query) => other.presenceIn(query).copyFor(this.believedBy(query.filter)));
  }

  /** Whether the last fix said the same, for the same time. */
  isRepeatedBy(position: Position): boolean {
    const { last } = this;
    return last !== undefined && last.isDated && position.time === last.time && saysTheSame(position, last);
  }

  /** Takes a message. Gives why it is not used, if it is not. The caller has the readers updated. */
  receive(given: Position | ErrorValue, arrival: Arrival, totals: Totals | undefined): ErrorValue | undefined {
    const { recentFixes, filters } = this.applyPlan();
    const message = asFirstSent(given, this, arrival);
    const withheldMs = withheldForMs(message, arrival);
    if (withheldMs > 0) this.address.server.withholdsFixes = true;
    const fix = isError(message) ? message : this.#date(message, arrival);
    if (isError(fix)) {
      if (filters.some(({ maxClockSkewMs }) => withheldMs > maxClockSkewMs)) this.interrupt();
      this.nonFixes = { count: (this.nonFixes?.count ?? 0) + 1, reason: fix };
      return this.#count(fix, totals);
    }
    this.nonFixes = undefined;
    const { last } = this;
    const isRepeat = last !== undefined && fix.time === last.time && saysTheSame(fix, last);
    if (isRepeat && !this.isInterrupted && arrival.delivery !== "live") return this.#verdict(filters);
    // Nobody was listening between a retained fix and now, and an outage counts though the device had no record yet.
    if (!last && (arrival.delivery === "stored" || this.address.hasBeenLost)) this.#break();
    if (this.expiresAt !== undefined && this.expiresAt <= arrival.now) this.#break();
    if (withheldMs > 0 && filters.every(({ maxClockSkewMs }) => withheldMs > maxClockSkewMs)) this.#break();

    for (const believed of this.#believed) {
      const gapMs = believed.isInterrupted ? Infinity : fix.arrival - (believed.newest?.takenAt ?? fix.arrival);
      if (believed.isUnknown || !believed.take(fix, this.history, recentFixes)) continue;
      for (const presence of this.#presences) if (presence.believed === believed) presence.take(fix, gapMs);
    }
    this.history.add(fix, last, this.isInterrupted, recentFixes);
    this.last = fix;
    this.isInterrupted = false;
    for (const believed of this.#believed) if (believed.isUnknown) this.#rebuild(believed, recentFixes);
    this.#noteExpiry(arrival.expiresAt);
    const rejection = this.#verdict(filters);
    const objection = !rejection && this.#believed.find((believed) => believed.rejection)?.rejection;
    if (objection) {
      (this.ignored ??= {})[objection.code] = (this.ignored[objection.code] ?? 0) + 1;
      totals?.countIgnored(this, objection);
    }
    return this.#count(rejection, totals);
  }

  /** Counts a fix that is not looked at, since a later one of its payload has come before. */
  countLate(totals: Totals | undefined): void {
    this.#count(OUT_OF_ORDER, totals);
  }

  /** Fixes may have been missed. */
  interrupt(): void {
    this.nonFixes = undefined;
    if (this.last) this.#break();
  }

  updateReaders(isMoreComing = false): void {
    for (const reader of this.readers) reader.update(isMoreComing);
  }

  /** Erases all but the readers. */
  clear(): void {
    forgetDoubt(this);
    this.history = new History();
    this.last = this.rejected = this.ignored = this.nonFixes = this.expiresAt = this.#plan = undefined;
    this.isInterrupted = this.isKept = false;
    this.accepted = 0;
    this.#believed = this.#presences = NONE;
    if (this.readers.length > 0) this.applyPlan();
  }

  /** A fix counts as accepted if the configuration's options believe it, or those of any policy. */
  #verdict({ length }: readonly Filter[]): ErrorValue | undefined {
    for (let index = 1; index < length; index++) {
      if (!this.#believed[index]!.rejection) return undefined;
    }
    return this.#believed[0]!.rejection;
  }

  /** Where the new fix is not believed, the one before it still stands, with its own lifetime. */
  #noteExpiry(expiresAt: number | undefined): void {
    const isReplaced = this.expiresAt === undefined || !this.#believed.some(({ rejection }) => rejection);
    this.expiresAt = isReplaced ? expiresAt : Math.min(this.expiresAt!, expiresAt ?? Infinity);
  }

  #break(): void {
    this.isInterrupted = true;
    this.expiresAt = undefined;
    for (const believed of this.#believed) believed.interrupt();
  }

  #count(rejection: ErrorValue | undefined, totals: Totals | undefined): ErrorValue | undefined {
    if (rejection) (this.rejected ??= {})[rejection.code] = (this.rejected[rejection.code] ?? 0) + 1;
    else this.accepted++;
    totals?.count(this, rejection);
    return rejection;
  }

  #rebuild(believed: BelievedFixes, recentFixes: number): void {
    believed.rebuild(this, recentFixes);
    for (const presence of this.#presences) if (presence.believed === believed) presence.restore(NONE);
  }

  #date(position: Position, { delivery, sentAt, lateByMs, now, wallTime }: Arrival): Fix | ErrorValue {
    const { last } = this;
    let time = Number.isNaN(position.time) ? (sentAt ?? NaN) : position.time;
    const isDated = !Number.isNaN(time);
    if (!isDated && delivery === "stored") return UNDATED;
    // An endpoint goes on serving the last position of a dead tracker.
    const isServedAgain = !isDated && delivery === "polled" && last !== undefined && saysTheSame(position, last);
    if (!isDated) time = isServedAgain ? last.time : wallTime;

    const { relayedAt = wallTime } = position;
    const aheadMs = isDated ? time - relayedAt : Math.min(0, time - wallTime);
    const isSameMoment = last !== undefined && (isServedAgain || (isDated && last.isDated && time === last.time));
    // However long it waited, it was sent after the one before it.
    const waitedMs = isDated ? 0 : Math.min(lateByMs, now - (last?.takenAt ?? -Infinity));
    const ageMs = Math.max(wallTime - Math.min(time, relayedAt), waitedMs);
    const takenAt = Math.min(now - ageMs, isSameMoment ? last.takenAt : Infinity);
    const { lon, lat, accuracy, altitude, speed, heading } = position;
    return { time, lon, lat, accuracy, altitude, speed, heading, isDated, aheadMs, arrival: now, takenAt };
  }
}
