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
 * where an address has several, it pays for new records before any other address does.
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

  /** The record that should go. A fix that was taken before `staleBefore` is too old to be used. */
  victim(staleBefore: number): DeviceRecord | undefined {
    const crowded = this.#mostCrowded;
    const ids = crowded?.limit === this && idCount(crowded) > 1 ? crowded.ids : undefined;
    const [once, again] = [ids?.cameOnce.oldestUnread(), ids?.cameAgain.oldestUnread()];
    const isNewcomer = once !== undefined && once.newer === undefined;
    const isStale = again !== undefined && (again.last?.takenAt ?? -Infinity) < staleBefore;
    const ofCrowd = isStale || isNewcomer ? (again ?? once) : (once ?? again);
    return ofCrowd ?? this.#addresses.oldestUnread();
  }

  #listFor({ id, address, accepted }: DeviceRecord): RecordList {
    if (id === undefined) return this.#addresses;
    return accepted > 1 ? address.ids!.cameAgain : address.ids!.cameOnce;
  }
}

function idCount(address: Address | undefined): number {
  return address?.ids?.byId.size ?? 0;
}
