import type { DeviceRecord } from "./record.ts";

/** The links of a record, which only its list writes. */
export interface Listed {
  list: RecordList | undefined;
  older: DeviceRecord | undefined;
  newer: DeviceRecord | undefined;
}

/** Records by the time of their last message. A Set would do, but finding its first slows down as it is emptied. */
export class RecordList {
  oldest: DeviceRecord | undefined;
  #newest: DeviceRecord | undefined;

  static remove(record: DeviceRecord): void {
    const { list, older, newer } = record;
    if (!list) return;
    if (older) older.newer = newer;
    else list.oldest = newer;
    if (newer) newer.older = older;
    else list.#newest = older;
    record.list = record.older = record.newer = undefined;
  }

  append(record: DeviceRecord): void {
    RecordList.remove(record);
    this.#insert(record, this.#newest, undefined);
  }

  prepend(record: DeviceRecord): void {
    RecordList.remove(record);
    this.#insert(record, undefined, this.oldest);
  }

  /** The oldest that nobody reads. Those before it leave the list, and come back to its front with their last reader. */
  oldestUnread(): DeviceRecord | undefined {
    while (this.oldest && this.oldest.readers.length > 0) RecordList.remove(this.oldest);
    return this.oldest;
  }

  #insert(record: DeviceRecord, older: DeviceRecord | undefined, newer: DeviceRecord | undefined): void {
    record.list = this;
    record.older = older;
    record.newer = newer;
    if (older) older.newer = record;
    else this.oldest = record;
    if (newer) newer.older = record;
    else this.#newest = record;
  }
}
