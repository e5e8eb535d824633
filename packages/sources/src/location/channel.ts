import { type Data, isArray } from "@geosapl/engine";
import type { Delivery } from "./feed.ts";
import type { Config } from "./options.ts";
import { bareIdOf, deviceIdOf, readFix } from "./payload.ts";
import { DeviceRecord, NO_FIX, Silence } from "./record.ts";

/** Enough for a second reader to start from, and small enough for 100,000 streams. */
const UNFOLLOWED_FIXES = 16;
const SHARED = new Silence('several devices report there: pick one with "id"');

export interface Report {
  readonly payload: Data | Error;
  readonly delivery: Delivery;
  readonly arrival: number;
}

/** A device's record, and where it is filed. */
export class Entry<Owner extends ChannelOwner> extends DeviceRecord {
  constructor(
    readonly channel: Channel<Owner>,
    readonly id: string | undefined,
  ) {
    super();
  }
}

export interface ChannelOwner {
  readonly config: Config;
  readonly isFollowed: boolean;
  /** Told of each record that gets a fix while the channel is followed. */
  keep(entry: Entry<this>): void;
}

/** Leaves out each fix that a later one of the same device and time replaces. Every poll would bring it back to life. */
function withoutReplaced(items: readonly Data[], arrival: number): Data[] {
  const keys = items.map((item) => {
    const fix = readFix(item, arrival);
    return fix && `${fix.time} ${deviceIdOf(item) ?? bareIdOf(item) ?? ""}`;
  });
  const lastOf = new Map(keys.map((key, index) => [key, index]));
  return items.filter((_, index) => keys[index] === undefined || lastOf.get(keys[index]) === index);
}

/** One topic, Traccar device or endpoint. It hands each payload to the record of the device that sent it. */
export class Channel<Owner extends ChannelOwner> {
  /** The next owner, while it is being connected. */
  heir: Owner | undefined;
  /** The record of a device that is named without an id. */
  #whole: Entry<Owner> | undefined;
  #byId: Map<string, Entry<Owner>> | undefined;
  /** For a device that is asked for later. It keeps its time of arrival. */
  #last: Report | undefined;
  #soleSender: string | undefined;
  #isShared = false;

  constructor(
    readonly name: string,
    public owner: Owner,
  ) {}

  get isEmpty(): boolean {
    return !this.#whole && !this.#byId?.size;
  }

  get entries(): Entry<Owner>[] {
    return [...(this.#whole ? [this.#whole] : []), ...(this.#byId?.values() ?? [])];
  }

  /** Finds or starts a device's record. */
  open(id: string | undefined): Entry<Owner> {
    const known = id === undefined ? this.#whole : this.#byId?.get(id);
    if (known) return known;
    const entry = this.#add(id);
    if (this.#last) this.#route(this.#last, entry);
    return entry;
  }

  remove({ id }: Entry<Owner>): void {
    if (id === undefined) this.#whole = undefined;
    else this.#byId?.delete(id);
  }

  receive(report: Report): void {
    const { payload } = report;
    // It may have told of an exit.
    if (payload instanceof Error) {
      this.interrupt(payload);
      return;
    }
    this.#last = report;
    this.#route(report, undefined);
  }

  interrupt(cause: Error): void {
    this.#last = undefined;
    for (const entry of this.entries) entry.interrupt(cause);
  }

  #route({ payload, delivery, arrival }: Report, only: Entry<Owner> | undefined): void {
    if (payload instanceof Error) return;
    const listed = isArray(payload) && payload.length > 0 ? payload : [payload];
    const items = delivery === "polled" && listed.length > 1 ? withoutReplaced(listed, arrival) : listed;
    const { config, isFollowed } = this.heir ?? this.owner;
    const capacity = isFollowed ? config.historyFixes : UNFOLLOWED_FIXES;
    if (payload === undefined) for (const entry of this.entries) entry.explain(NO_FIX);
    // A one-shot decision takes a record's first value, which must not be one that the rest of the array overturns.
    const held = listed.length > 1 ? new Set<Entry<Owner>>() : undefined;

    for (const item of items) {
      const fix = readFix(item, arrival);
      const sender = deviceIdOf(item);
      const id = sender ?? bareIdOf(item);
      if (fix) this.#notice(listed.length > 1 ? id : sender);

      const starts = isFollowed && fix !== undefined && !only;
      const whole = this.#whole ?? (starts && !this.#isShared ? this.#add(undefined) : undefined);
      const picked = id === undefined ? undefined : (this.#byId?.get(id) ?? (starts ? this.#add(id) : undefined));
      for (const entry of [whole, picked]) {
        if (!entry || (only && entry !== only)) continue;
        if (held && !entry.hasFixes) {
          entry.hold();
          held.add(entry);
        }
        if (entry === whole && this.#isShared) entry.interrupt(SHARED);
        else if (fix) entry.receive(fix, delivery, capacity, config.maxClockSkewMs);
        else entry.explain(NO_FIX);
      }
      if (starts && whole) this.owner.keep(whole);
      if (starts && picked) this.owner.keep(picked);
    }
    if (held) for (const entry of held) entry.resume();
  }

  #notice(sender: string | undefined): void {
    this.#soleSender ??= sender;
    if (sender !== undefined && sender !== this.#soleSender) this.#isShared = true;
  }

  #add(id: string | undefined): Entry<Owner> {
    const entry = new Entry(this, id);
    if (id === undefined) this.#whole = entry;
    else (this.#byId ??= new Map()).set(id, entry);
    return entry;
  }
}
