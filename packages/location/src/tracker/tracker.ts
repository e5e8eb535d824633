import { type Cancel, CodedError, type Host, type JsonObject, type Service, stringifyJson } from "@geosapl/engine";
import { idText } from "../decoders/ids.ts";
import { describeDevice, type Device } from "../device.ts";
import { type CatchUp, type PayloadDetails, type PositionContext, type PositionRoute, REPORTED } from "../source.ts";
import type { Address } from "./address.ts";
import { RecordLimit } from "./eviction.ts";
import { Followed } from "./followed.ts";
import { DEFAULT_PLAN, type ReportedFields, type TrackingPlan } from "./plan.ts";
import { Progress } from "./progress.ts";
import type { Arrival, DeviceRecord, RecordReader } from "./record.ts";
import { Server } from "./server.ts";
import { describeRecord, type DeviceReport } from "./state.ts";
import { type DeviceTotals, Totals } from "./totals.ts";
import { TrackerClock } from "./tracker-clock.ts";

/** After a reload, so many records are brought up to date before other work gets a turn. */
const RECORDS_PER_TURN = 250;

/** The one owner of where each device of a PDP is. */
export class Tracker implements Service {
  plan: TrackingPlan = DEFAULT_PLAN;
  readonly clock: TrackerClock;
  readonly totals: Totals;
  readonly #servers = new Map<string, Server>();
  #limits = newLimits();
  readonly followed = new Followed();
  readonly #progress = new WeakMap<CatchUp, Progress>();
  #cancelSweep: Cancel | undefined;
  isClosed = false;

  constructor(readonly host: Host) {
    this.clock = new TrackerClock(host);
    this.totals = new Totals(host.logger, this.clock);
  }

  beforeQuestion(): void {
    this.clock.ringIfDue();
  }

  /** Each record takes the plan up with its next fix or reader. The sweep lets go of the old fences of the others. */
  setPlan(plan: TrackingPlan): void {
    this.plan = plan;
    this.enforceAll();
    this.#cancelSweep?.();
    const records = this.records();
    const sweep = (): void => {
      for (let count = 0; count < RECORDS_PER_TURN; count++) {
        const next = records.next();
        if (next.done) return;
        next.value.applyPlan();
      }
      this.#cancelSweep = this.host.clock.schedule(0, sweep);
    };
    sweep();
  }

  /** Gives the device's record a reader, and has its source heard until `release`. Throws if there is no such device. */
  read<R extends RecordReader>(device: Device, context: PositionContext, readerOf: (record: DeviceRecord) => R): R {
    const { source, written, fields, id } = device;
    const route = source?.route(written, context);
    if (route?.matches) {
      throw new CodedError(
        "BAD_ARGUMENT",
        "a device is one device: only follow takes a filter, such as a topic with wildcards",
      );
    }
    const address = route
      ? this.#serverFor(device, route, context).addressOf(device, route)
      : this.reportedServer(fields && { written: written.fields as JsonObject, fields }).addressAt(
          idText(written[REPORTED])!,
        );
    const record = address.recordOf(id);
    let reader: R | undefined;
    try {
      reader = readerOf(record);
      record.attach(reader);
      if (record.readers.length === 1) address.recount(record, -1);
      // The reader sleeps until the source has handed over all that it has at hand.
      if (route) reader.subscription = address.server.subscribe(address, route, connectionOf(route, context));
      reader.start();
      return reader;
    } catch (cause) {
      if (reader && record.readers.includes(reader)) this.release(reader);
      else address.dropIfUnused(record);
      throw cause;
    }
  }

  release(reader: RecordReader): void {
    const { record, subscription } = reader;
    const { address } = record;
    reader.stop();
    record.detach(reader);
    if (record.readers.length === 0) address.recount(record, 1);
    if (subscription) address.server.unsubscribe(subscription);
    address.dropIfUnused(record);
    this.enforce(address.limit);
  }

  /** Hears a device or a filter, whether it is read or not. */
  follow(device: Device, context: PositionContext, onFailure: (cause: Error) => void): Cancel {
    const { source, written } = device;
    if (!source) return () => undefined;
    return this.followed.add(() => {
      const route = source.route(written, context);
      const server = this.#serverFor(device, route, context);
      if (!route.matches) server.addressOf(device, route);
      return server.follow(route, connectionOf(route, context));
    }, onFailure);
  }

  get servers(): Server[] {
    return [...this.#servers.values()];
  }

  *records(): Generator<DeviceRecord, void> {
    for (const { addresses } of this.#servers.values()) {
      for (const address of addresses.values()) yield* address.records;
    }
  }

  *devices(): Generator<DeviceReport, void> {
    for (const record of this.records()) {
      // An address that only passes messages on to its ids, or that is only subscribed to, is no device.
      const isDevice =
        record.readers.length > 0 || !record.isEmpty || (record.address.isUpToDate && !record.address.ids);
      if (isDevice) yield describeRecord(record, this.clock.checkedNow());
    }
  }

  status(): DeviceTotals {
    const { tracked, accepted, rejected, ignored, evicted } = this.totals;
    return { tracked, accepted, rejected: { ...rejected }, ignored: { ...ignored }, evicted };
  }

  arrivalOf(details: PayloadDetails | undefined): Arrival {
    const now = this.clock.now();
    const sentAt = details?.sentAt === undefined ? undefined : new Date(details.sentAt).getTime();
    return {
      delivery: details?.delivery ?? "live",
      sentAt,
      lateByMs: Math.max(0, details?.lateByMs || 0),
      expiresAt: details?.expiresInMs === undefined ? undefined : now + (details.expiresInMs || 0),
      now,
      wallTime: this.clock.wallTimeAt(now),
    };
  }

  progressOf(catchUp: CatchUp): Progress {
    let progress = this.#progress.get(catchUp);
    if (!progress) this.#progress.set(catchUp, (progress = new Progress(this, catchUp)));
    return progress;
  }

  limitFor({ server, record, ids, subscriptions }: Address): RecordLimit {
    if (!record.last && !ids) return this.#limits.others;
    if (server.isReported) return this.#limits.reported;
    return subscriptions.some(({ follows }) => follows > 0) ? this.#limits.followed : this.#limits.others;
  }

  /** Evicts records until the limit holds. `grown` is the address that has just had a payload. */
  enforce(limit: RecordLimit | undefined, grown?: Address): void {
    const { config } = this.plan;
    while (limit && limit.unread > config[limit.setting]) {
      const victim = limit.victim(this.clock.now() - config.maxAgeMs, grown);
      if (!victim) return;
      // An address is as silent as the last of its ids.
      const records = victim.id === undefined ? victim.address.records.reverse() : [victim];
      for (const record of records.filter(({ isKept, readers }) => isKept && readers.length === 0)) {
        this.totals.countEviction(record, limit.setting);
        record.address.erase(record, record.id === undefined);
      }
    }
  }

  enforceAll(): void {
    for (const limit of Object.values(this.#limits)) this.enforce(limit);
  }

  drop(server: Server): void {
    if (this.#servers.get(server.key) === server) this.#servers.delete(server.key);
  }

  close(): void {
    this.isClosed = true;
    this.#cancelSweep?.();
    for (const server of this.#servers.values()) server.close();
    this.#servers.clear();
    // Their lists would keep every record, and so every position, for as long as the closed PDP is held.
    this.#limits = newLimits();
    this.totals.tracked = 0;
    this.followed.close();
  }

  knownReportedServer(way: ReportedFields | undefined): Server | undefined {
    return this.#servers.get(way?.fields.key ?? REPORTED);
  }

  reportedServer(way: ReportedFields | undefined): Server {
    const key = way?.fields.key ?? REPORTED;
    let server = this.#servers.get(key);
    if (!server) {
      const example = { [REPORTED]: "", ...(way && { fields: way.written }) };
      const settings = { kind: REPORTED, example, isOneDevice: true, fields: way?.fields };
      this.#servers.set(key, (server = new Server(this, key, settings)));
    }
    return server;
  }

  #serverFor(device: Device, route: PositionRoute, { subscriptionSecrets }: PositionContext): Server {
    const { written, source, fields } = device;
    const { name: kind, keys = [] } = source!;
    if (typeof route.address !== "string") throw new TypeError("a position source's route needs an address, as text");
    const scope = route.server ?? stringifyJson([keys.map((key) => written[key] ?? null), subscriptionSecrets]);
    const key = `${kind} ${fields?.key ?? ""} ${scope}`;
    let server = this.#servers.get(key);
    if (!server) {
      const example = { ...describeDevice(device), ...route.shownKeys };
      const settings = { kind, example, isOneDevice: route.isOneDevice ?? false, fields };
      this.#servers.set(key, (server = new Server(this, key, settings)));
    }
    return server;
  }
}

function newLimits(): Record<"reported" | "followed" | "others", RecordLimit> {
  return {
    reported: new RecordLimit("maxReportedDevices"),
    followed: new RecordLimit("maxFollowedDevices"),
    // Apart, so that neither questions about other devices nor junk can evict those above.
    others: new RecordLimit("maxFollowedDevices"),
  };
}

function connectionOf({ connection }: PositionRoute, { variables, secrets }: PositionContext): string {
  return connection ?? stringifyJson([variables, secrets]);
}
