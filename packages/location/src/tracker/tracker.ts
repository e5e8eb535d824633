import { type Cancel, CodedError, equals, type ErrorValue, type Host, isError } from "@geosapl/engine";
import { type JsonObject, messageOf, type Service, stringifyJson } from "@geosapl/engine";
import { idText } from "../decoders/ids.ts";
import { decode } from "../decoders/payload.ts";
import { BAD_ID, describeDevice, type Device } from "../device.ts";
import { type PayloadDetails, type PositionContext, type PositionRoute, REPORTED } from "../source.ts";
import type { Address } from "./address.ts";
import { RecordLimit } from "./eviction.ts";
import { DEFAULT_PLAN, type TrackingPlan } from "./plan.ts";
import type { Arrival, DeviceRecord, RecordReader } from "./record.ts";
import { Server } from "./server.ts";
import { describeRecord, type DeviceReport } from "./state.ts";
import type { Subscription } from "./subscription.ts";
import { type DeviceTotals, Totals } from "./totals.ts";
import { TrackerClock } from "./tracker-clock.ts";

/** After a reload, so many records are brought up to date before other work gets a turn. */
const RECORDS_PER_TURN = 250;

export type ReportOutcome = { accepted: true } | { accepted: false; reason: string; message: string };

/** The one owner of where each device of a PDP is. */
export class Tracker implements Service {
  plan: TrackingPlan = DEFAULT_PLAN;
  readonly clock: TrackerClock;
  readonly totals: Totals;
  readonly #servers = new Map<string, Server>();
  readonly #limits = {
    reported: new RecordLimit("maxReportedDevices"),
    followed: new RecordLimit("maxFollowedDevices"),
    // Apart, so that neither questions about other devices nor junk can evict those above.
    others: new RecordLimit("maxFollowedDevices"),
  };
  readonly #followed = new Set<{ readonly subscription?: Subscription; readonly failure?: unknown }>();
  readonly #readyListeners = new Set<() => void>();
  #cancelSweep: Cancel | undefined;
  #isClosed = false;

  constructor(readonly host: Host) {
    this.clock = new TrackerClock(host);
    this.totals = new Totals(host.logger, this.clock);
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

  /** Never throws for a bad payload. */
  report(id: unknown, payload: unknown): ReportOutcome {
    const name = idText(id);
    if (this.#isClosed) return { accepted: false, reason: "CLOSED", message: "the PDP is closed" };
    if (name === undefined) {
      this.totals.rejected.BAD_DEVICE = (this.totals.rejected.BAD_DEVICE ?? 0) + 1;
      return { accepted: false, reason: "BAD_DEVICE", message: `a device's id ${BAD_ID}` };
    }
    // Each way to read payloads has records of its own. A payload is rejected only if none of them finds a fix in it.
    const readings = [...this.plan.reportedFields, undefined].map((way) => ({
      way,
      messages: decode(payload, way?.fields),
    }));
    const withFixes = readings.filter(({ messages }) => messages.some(({ position }) => !isError(position)));
    const arrival = this.arrivalOf(undefined);
    const rejections: (ErrorValue | undefined)[] = [];
    this.host.batch(() => {
      for (const { way, messages } of withFixes.length > 0 ? withFixes : readings.slice(0, 1)) {
        const address = this.#reportedServer(way).addressAt(name);
        rejections.push(address.receive(messages, arrival));
        this.enforce(address.limit);
      }
    });
    const rejection = rejections.includes(undefined) ? undefined : rejections[0];
    return rejection ? { accepted: false, reason: rejection.code, message: rejection.message } : { accepted: true };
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
      ? this.#serverFor(device, route, context).addressAt(route.address)
      : this.#reportedServer(fields && { written: written.fields as JsonObject, fields }).addressAt(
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

  /** Hears a device or a filter, whether it is read or not. If that throws, `ready` rejects until it is cancelled. */
  follow(device: Device, context: PositionContext, onFailure: (cause: unknown) => void): Cancel {
    let followed: { subscription?: Subscription; failure?: unknown } = {};
    try {
      const route = device.source?.route(device.written, context);
      if (route)
        followed = {
          subscription: this.#serverFor(device, route, context).follow(route, connectionOf(route, context)),
        };
    } catch (failure) {
      followed = { failure };
      onFailure(failure);
    }
    this.#followed.add(followed);
    return () => {
      this.#followed.delete(followed);
      followed.subscription?.server.unfollow(followed.subscription);
      queueMicrotask(() => this.onFollowedChange());
    };
  }

  /** Resolves when every followed source is up. */
  ready(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        const followed = [...this.#followed];
        const failure: unknown = signal?.aborted
          ? signal.reason
          : this.#isClosed
            ? new CodedError("CLOSED", "the PDP is closed")
            : followed.find((each) => each.failure)?.failure;
        if (!failure && followed.some(({ subscription }) => subscription && !subscription.isUp)) return;
        this.#readyListeners.delete(check);
        signal?.removeEventListener("abort", check);
        if (failure) reject(failure instanceof Error ? failure : new Error(messageOf(failure)));
        else resolve();
      };
      this.#readyListeners.add(check);
      signal?.addEventListener("abort", check);
      check();
    });
  }

  onFollowedChange(): void {
    for (const listener of this.#readyListeners) listener();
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

  /** Erases the records of a device, however it is read. Without an `id`, those of all ids at its address go too. */
  forget(device: Device): void {
    const kind = device.source?.name ?? REPORTED;
    const { [kind]: name, fields: _fields, ...others } = describeDevice(device);
    const isMeant = (shown: JsonObject): boolean =>
      (idText(name) ?? stringifyJson(name)) === (idText(shown[kind]) ?? stringifyJson(shown[kind])) &&
      Object.entries(others).every(([key, value]) => !Object.hasOwn(shown, key) || equals(value, shown[key]));
    this.host.batch(() => {
      for (const server of [...this.#servers.values()].filter(({ settings }) => settings.kind === kind)) {
        const named = server.settings.isNamedByAddress
          ? [server.addresses.get(idText(name) ?? "")]
          : server.addresses.values();
        for (const address of [...named]) {
          if (!address || !isMeant(server.deviceAt(address.name))) continue;
          // The record of the address itself holds the fixes of each id too.
          for (const record of address.records.filter(({ id }) => !device.id || !id || id === device.id).reverse()) {
            address.erase(record, !device.id);
            record.updateReaders();
          }
        }
      }
    });
  }

  status(): DeviceTotals {
    const { tracked, accepted, rejected, evicted } = this.totals;
    return { tracked, accepted, rejected: { ...rejected }, evicted };
  }

  arrivalOf(details: PayloadDetails | undefined): Arrival {
    const now = this.clock.now();
    const sentAt = details?.sentAt === undefined ? undefined : new Date(details.sentAt).getTime();
    return { delivery: details?.delivery ?? "live", sentAt, now, wallTime: this.clock.wallTimeAt(now) };
  }

  limitFor({ server, record, ids, subscriptions }: Address): RecordLimit {
    if (!record.last && !ids) return this.#limits.others;
    if (server.isReported) return this.#limits.reported;
    return subscriptions.some(({ follows }) => follows > 0) ? this.#limits.followed : this.#limits.others;
  }

  /** Evicts records until the limit holds. */
  enforce(limit: RecordLimit | undefined): void {
    const { config } = this.plan;
    while (limit && limit.unread > config[limit.setting]) {
      const victim = limit.victim(this.clock.now() - config.maxAgeMs);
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
    this.#isClosed = true;
    this.#cancelSweep?.();
    for (const server of this.#servers.values()) server.close();
    this.#servers.clear();
    this.totals.tracked = 0;
    this.onFollowedChange();
  }

  #reportedServer(way: TrackingPlan["reportedFields"][number] | undefined): Server {
    const key = way?.fields.key ?? REPORTED;
    let server = this.#servers.get(key);
    if (!server) {
      const example = { [REPORTED]: "", ...(way && { fields: way.written }) };
      const settings = { kind: REPORTED, example, isNamedByAddress: true, isOneDevice: true, fields: way?.fields };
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
      const isNamedByAddress = idText(example[kind]) !== undefined;
      const settings = { kind, example, isNamedByAddress, isOneDevice: route.isOneDevice ?? false, fields };
      this.#servers.set(key, (server = new Server(this, key, settings)));
    }
    return server;
  }
}

function connectionOf({ connection }: PositionRoute, { variables, secrets }: PositionContext): string {
  return connection ?? stringifyJson([variables, secrets]);
}
