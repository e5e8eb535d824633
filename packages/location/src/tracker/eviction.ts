import type { Address } from "./address.ts";
import { RecordList } from "./record-list.ts";
import type { DeviceRecord } from "./record.ts";

/** The records of the ids that share one address. */
export class IdRecords {
  readonly byId = new Map<string, DeviceRecord>();
  /** An id that came only once may be a made-up one, so it goes before those that have come again. */
  readonly cameOnce = new RecordList();
  readonly cameAgain = new RecordList();
}

/**
 * Bounds the number of records that nobody reads. The longest silent goes first. But ids cost nothing to make up, so
 * an address with several makes room for a new one among its own, and its ids that came only once go before any address.
 */
export class RecordLimit {
  /** How many records are unread. */
  unread = 0;
  readonly #addresses = new RecordList();
  /** Of the addresses that have lately reported, the one with the most ids. */
  #mostCrowded: Address | undefined;

  constructor(
    /** The setting that holds the limit. */
    readonly setting: "maxReportedDevices" | "maxFollowedDevices",
  ) {}

  /** Notes that a message came for the record. */
  touch(record: DeviceRecord): void {
    this.#listFor(record).append(record);
    const { address } = record;
    if (record.id !== undefined && idCount(address) >= idCount(this.#mostCrowded)) this.#mostCrowded = address;
  }

  /** Notes that the last reader has left. */
  release(record: DeviceRecord): void {
    if (!record.list) this.#listFor(record).prepend(record);
  }

  /** The record that should go. `grown` has just had a payload. A fix that was taken before `staleBefore` is too old. */
  victim(staleBefore: number, grown: Address | undefined): DeviceRecord | undefined {
    const isOwn = this.#isCrowded(grown);
    const ids = isOwn ? grown?.ids : this.#isCrowded(this.#mostCrowded) ? this.#mostCrowded?.ids : undefined;
    const [once, again] = [ids?.cameOnce.oldestUnread(), ids?.cameAgain.oldestUnread()];
    if (again && (again.last?.takenAt ?? -Infinity) < staleBefore) return again;
    // The id that has just come is the last to go, or a full address could never take a new device.
    const ofCrowd = isOwn ? (once?.newer ? once : (again ?? once)) : once;
    return ofCrowd ?? this.#addresses.oldestUnread();
  }

  #isCrowded(address: Address | undefined): boolean {
    return address?.limit === this && idCount(address) > 1;
  }

  #listFor({ id, address, accepted }: DeviceRecord): RecordList {
    if (id === undefined) return this.#addresses;
    return accepted > 1 ? address.ids!.cameAgain : address.ids!.cameOnce;
  }
}

function idCount(address: Address | undefined): number {
  return address?.ids?.byId.size ?? 0;
}
