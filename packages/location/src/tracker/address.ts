import { ErrorValue, isError, type JsonObject, messageOf } from "@geosapl/engine";
import { type Decoded, decode } from "../decoders/payload.ts";
import { SEVERAL_DEVICES } from "../errors.ts";
import type { Position } from "../fix.ts";
import { IdRecords, type RecordLimit } from "./eviction.ts";
import type { Progress } from "./progress.ts";
import { RecordList } from "./record-list.ts";
import { type Arrival, DeviceRecord } from "./record.ts";
import { traccarPositionIn, withCopiesRefused } from "./relays.ts";
import { Senders } from "./senders.ts";
import type { Server } from "./server.ts";
import type { Subscription } from "./subscription.ts";
import type { Totals } from "./totals.ts";

type Message = Position | ErrorValue;

const SEVERAL_IDS = Symbol("several ids, or none");

/** One topic, Traccar device, endpoint or reported id. It hands each message to the record of the device that sent it. */
export class Address {
  /** That of a device that is named without an id. */
  readonly record: DeviceRecord = new DeviceRecord(this, undefined);
  ids: IdRecords | undefined;
  senders: Senders | undefined;
  /** Its own, and the filters that match it. */
  subscriptions: readonly Subscription[] = [];
  /** What the source has last said since it was connected: some messages, or that it has none to be read. */
  lastAnswer: "messages" | "nothing" | undefined;
  /** Under which limit its records count, and how many of them do. */
  limit: RecordLimit | undefined;
  #unread = 0;
  /** Where a device's name is not its address. */
  ownName: JsonObject | undefined;
  /** While all fixes have had one id, the address's own record serves for it too, and is copied when it is asked for. */
  #soleId: string | typeof SEVERAL_IDS | undefined;
  /** The last payload, while several subscriptions may each bring it. */
  #seen: { readonly payload: unknown; readonly through: Subscription } | undefined;

  constructor(
    readonly server: Server,
    readonly name: string,
  ) {}

  get records(): DeviceRecord[] {
    return [this.record, ...(this.ids?.byId.values() ?? [])];
  }

  /** Whether a payload that is sent now would arrive. */
  get isHeard(): boolean {
    return this.server.isReported || this.subscriptions.some((subscription) => subscription.isWorking);
  }

  get hasBeenLost(): boolean {
    return this.subscriptions.some(({ hasBeenDown }) => hasBeenDown);
  }

  /** Why its source is lost, if it is. */
  get outage(): ErrorValue | undefined {
    return this.isHeard ? undefined : this.subscriptions.find(({ outage }) => outage)?.outage;
  }

  /** Why its payloads come too late, if they do. */
  get lag(): ErrorValue | undefined {
    for (const { lag } of this.subscriptions) if (lag) return lag;
    return undefined;
  }

  /** How far its input has been read, if its source can tell. */
  get progress(): Progress | undefined {
    let furthest: Progress | undefined;
    for (const { progress } of this.subscriptions) {
      if (progress && (!furthest || progress.readUpTo > furthest.readUpTo)) furthest = progress;
    }
    return furthest;
  }

  /** Whether all that its source has to say has come, so that a device with no fix is not waited for. */
  get isUpToDate(): boolean {
    return this.server.isReported || this.subscriptions.some(({ follows, isUp }) => follows > 0 && isUp);
  }

  /** As `devices()` and the log show it. */
  get device(): JsonObject {
    return this.ownName ?? this.server.deviceAt(this.name);
  }

  deviceOf({ id }: DeviceRecord): JsonObject {
    return id === undefined ? this.device : { ...this.device, id };
  }

  mayHoldFixesOf(id: string): boolean {
    return this.#soleId === id || this.#soleId === SEVERAL_IDS;
  }

  /** Finds or starts a record. The caller gives it a message or a reader. */
  recordOf(id: string | undefined): DeviceRecord {
    if (id === undefined) return this.record;
    const { byId } = (this.ids ??= new IdRecords());
    let record = byId.get(id);
    if (record) return record;
    byId.set(id, (record = new DeviceRecord(this, id)));
    if (id === this.#soleId && !this.record.isEmpty) {
      record.copyFrom(this.record);
      this.#touch(record);
    }
    return record;
  }

  report(payload: unknown, arrival: Arrival, through: Subscription): void {
    if (this.subscriptions.length < 2 || !this.#hasComeOtherwise(payload, arrival, through))
      this.#take(payload, arrival);
    this.server.tracker.enforce(this.limit, this);
    this.server.prune(this);
  }

  #take(payload: unknown, arrival: Arrival): void {
    this.lastAnswer = payload === undefined || payload instanceof Error ? "nothing" : "messages";
    if (payload === undefined) {
      for (const record of this.records) record.updateReaders();
    } else if (payload instanceof Error) {
      // An unreadable payload may have reported an exit, so treat it as an outage.
      for (const record of this.records) record.interrupt();
      this.#feed(this.record, [new ErrorValue(messageOf(payload), "UNREADABLE")], arrival);
      for (const record of this.records) record.updateReaders();
    } else {
      const { fields, tracker } = this.server;
      this.receive(decode(payload, fields, tracker.plan.config.allowMocked, arrival.wallTime), arrival);
    }
  }

  /** Gives why the messages were not used, if none of them was. */
  receive(messages: readonly Decoded[], arrival: Arrival): ErrorValue | undefined {
    const first = messages[0]!;
    if (messages.length === 1 && first.id === undefined) {
      if (!isError(first.position)) this.#noteId(first);
      return this.#feed(this.record, [first.position], arrival);
    }

    const all = messages.map(({ position }) => position);
    // A list of several devices stays so while only one of them has a position.
    const isNamed = ({ id, namesDevice, position }: Decoded): boolean =>
      namesDevice && id !== undefined && (messages.length > 1 || isPlaced(position));
    const named = messages.filter(isNamed);
    const isMixed = named.some(({ id }) => id !== named[0]!.id);
    if (this.server.isOneDevice) return this.#feed(this.record, isMixed ? [SEVERAL_DEVICES] : all, arrival);

    const { tracker } = this.server;
    for (const { id } of named) {
      if ((this.senders ??= new Senders(id!, arrival.now)).note(id!, arrival.now)) this.record.interrupt();
    }
    for (const message of messages) if (isPlaced(message.position) || isNamed(message)) this.#noteId(message);
    const byId = new Map<string, Message[]>();
    const withoutId: Message[] = [];
    for (const { id, namesDevice, position } of messages) {
      const startsRecord = isPlaced(position) && this.#soleId === SEVERAL_IDS && (namesDevice || tracker.plan.picksIds);
      const isKept = id !== undefined && (this.ids?.byId.has(id) || startsRecord);
      if (!isKept) withoutId.push(position);
      else if (byId.has(id)) byId.get(id)!.push(position);
      else byId.set(id, [position]);
    }
    for (const [id, own] of byId) this.#feed(this.recordOf(id), own, arrival);

    // While the address is surely shared, its own record would only mix the devices up.
    if (this.senders?.hasChanged && this.senders.soleSince === arrival.now && named.length > 0) {
      this.#feed(this.record, withoutId.filter(isError), arrival);
      this.record.updateReaders();
      return undefined;
    }
    // A message that has gone to the record of its id is in the totals already.
    return this.#feed(this.record, all, arrival, withoutId.length > 0);
  }

  /** A subscription has come up, gone down or ended. `mayHaveMissed`: it was bringing payloads until now. */
  onSourceChange(mayHaveMissed: boolean): void {
    if (!this.isHeard) this.lastAnswer = undefined;
    if (this.subscriptions.length < 2) this.#seen = undefined;
    for (const record of this.records) {
      if (mayHaveMissed) record.interrupt();
      record.updateReaders();
    }
  }

  /** Notes that a record has lost its last reader (1), or is no longer unread (-1). */
  recount(record: DeviceRecord, change: 1 | -1): void {
    if (!record.isKept) return;
    this.#unread += change;
    this.limit!.unread += change;
    if (change > 0) this.limit!.release(record);
  }

  /** Moves its records under the limit that now applies to them. */
  updateLimit(): void {
    const limit = this.server.tracker.limitFor(this);
    if (limit === this.limit) return;
    if (this.limit) this.limit.unread -= this.#unread;
    limit.unread += this.#unread;
    this.limit = limit;
    if (this.record.list) limit.touch(this.record);
  }

  /** Erases a record, which stays in place if it is read. `withSenders` also erases who has reported here. */
  erase(record: DeviceRecord, withSenders: boolean): void {
    if (record.isKept) this.server.tracker.totals.tracked--;
    if (record.readers.length === 0) this.recount(record, -1);
    RecordList.remove(record);
    record.clear();
    if (withSenders) this.senders = undefined;
    if (record.id === undefined && !this.ids) this.#soleId = undefined;
    else if (record.id === undefined || record.id === this.#soleId) this.#soleId = SEVERAL_IDS;
    this.dropIfUnused(record);
  }

  dropIfUnused(record: DeviceRecord): void {
    if (record.isKept || record.readers.length > 0) return;
    if (record.id !== undefined && this.ids?.byId.delete(record.id) && this.ids.byId.size === 0) this.ids = undefined;
    this.server.prune(this);
  }

  #noteId({ id, namesDevice }: Decoded): void {
    const sole = (this.#soleId ??= id ?? SEVERAL_IDS);
    if (sole === SEVERAL_IDS || sole === id) return;
    // From now on the address's own record is no longer that device's alone.
    if (namesDevice || this.senders || this.server.tracker.plan.picksIds) this.recordOf(sole);
    this.#soleId = SEVERAL_IDS;
  }

  #feed(record: DeviceRecord, given: readonly Message[], arrival: Arrival, counts = true): ErrorValue | undefined {
    const totals = counts ? this.server.tracker.totals : undefined;
    const messages = given.length > 1 ? newMessagesOf(withCopiesRefused(given), record, arrival, totals) : given;
    let rejection: ErrorValue | undefined;
    let isAnyUsed = false;
    for (let index = 0; index < messages.length; index++) {
      rejection = record.receive(messages[index]!, arrival, totals);
      isAnyUsed ||= !rejection;
      record.updateReaders(index < messages.length - 1);
    }
    this.#touch(record);
    return isAnyUsed ? undefined : rejection;
  }

  #touch(record: DeviceRecord): void {
    this.updateLimit();
    this.limit!.touch(record);
    if (record.isKept) return;
    record.isKept = true;
    this.server.tracker.totals.tracked++;
    if (record.readers.length === 0) this.recount(record, 1);
  }

  #hasComeOtherwise(payload: unknown, { delivery }: Arrival, through: Subscription): boolean {
    if (delivery === "stored" && this.subscriptions.some((other) => other !== through && other.isUp)) return true;
    if (this.#seen && this.#seen.through !== through && this.#seen.payload === payload) return true;
    this.#seen = { payload, through };
    return false;
  }
}

/** A position of Traccar's counts though it is refused, since the device's record must know it when it comes again. */
function isPlaced(message: Message): boolean {
  return !isError(message) || traccarPositionIn(message) !== undefined;
}

/** The messages of one device in a payload of several: in the order of their times, from the last one seen before. */
function newMessagesOf(
  messages: readonly Message[],
  record: DeviceRecord,
  { delivery }: Arrival,
  totals: Totals | undefined,
): Message[] {
  let positions = messages.filter((message): message is Position => !isError(message));
  if (positions.every(({ time }) => !Number.isNaN(time))) positions.sort((first, second) => first.time - second.time);
  if (delivery === "polled") {
    // Each poll would bring a fix back to life that a later one of the same time, or also with none, has replaced.
    const lastOf = new Map(positions.map((position) => [position.time, position]));
    positions = positions.filter((position) => lastOf.get(position.time) === position);
    // Only the last can be known again when it is served with a new time.
    if (positions.some(({ isTimeInferred }) => isTimeInferred)) positions = positions.slice(-1);
  }
  const repeated = positions.findLastIndex((position) => record.isRepeatedBy(position));
  if (delivery === "live") for (let late = 0; late < repeated; late++) record.countLate(totals);
  return [...messages.filter(isError), ...positions.slice(Math.max(0, repeated))];
}
