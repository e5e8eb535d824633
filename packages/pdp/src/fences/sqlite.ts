// Reads the tables of an SQLite file, as "Database File Format" on sqlite.org describes it. It runs no SQL, so that a
// file can bring no view or trigger to life, and it reads no page twice, so that a damaged one cannot make it loop.
import type { Report } from "./report.ts";
import { type Column, parseColumns, type SqlValue } from "./sqlite-schema.ts";

export interface Table {
  readonly columns: readonly Column[];
  /** With a value for each column. */
  readonly rows: Iterable<SqlValue[]>;
}

const MAGIC = "SQLite format 3\0";
const HEADER_BYTES = 100;
const [INTERIOR_PAGE, LEAF_PAGE] = [5, 13];
const ENCODINGS = ["utf-8", "utf-8", "utf-16le", "utf-16be"];
/** Of the serial types below 10: null, six sizes of integer, a float, and the constants 0 and 1. */
const FIXED_SIZES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];
/** SQLite's own bounds. */
const [MOST_LEVELS, MOST_COLUMNS] = [20, 2000];
const MOST_SCHEMA_ROWS = 100_000;

export function isSqlite(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, MAGIC.length)).toString("latin1") === MAGIC;
}

export class Database {
  readonly #file: Buffer;
  readonly #report: Report;
  readonly #pageSize: number;
  /** Of a page, without the bytes that an extension reserves. */
  readonly #usable: number;
  readonly #decoder: InstanceType<typeof TextDecoder>;
  readonly #schema = new Map<string, { type: string; root: SqlValue; sql: SqlValue }>();

  constructor(bytes: Uint8Array, report: Report) {
    const file = (this.#file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    this.#report = report;
    if (file.length < 512) this.#damaged();
    const size = (this.#pageSize = file.readUInt16BE(16) === 1 ? 65_536 : file.readUInt16BE(16));
    this.#usable = size - file[20]!;
    if ((size & (size - 1)) !== 0 || this.#usable < 480 || file.length % size !== 0) this.#damaged();
    // The count of pages holds only if the writer that last changed the file also set it.
    if (file.readUInt32BE(24) === file.readUInt32BE(92) && file.readUInt32BE(28) * size > file.length) this.#damaged();
    this.#decoder = new TextDecoder(ENCODINGS[file.readUInt32BE(56)] ?? this.#damaged());
    let count = 0;
    for (const [, [type, name, , root = null, sql = null]] of this.#records(1)) {
      if (++count > MOST_SCHEMA_ROWS) {
        report.refuse(`more than ${MOST_SCHEMA_ROWS} tables, indexes and triggers`, undefined, "LIMIT");
      }
      if (typeof name !== "string" || typeof type !== "string") this.#damaged();
      if (type === "table" || type === "view") this.#schema.set(name.toLowerCase(), { type, root, sql });
    }
  }

  has(name: string): boolean {
    return this.#schema.has(name.toLowerCase());
  }

  table(name: string): Table {
    const { type, root, sql } = this.#schema.get(name.toLowerCase()) ?? this.#damaged();
    if (typeof sql !== "string" || typeof root !== "number") this.#damaged();
    const columns = type === "table" && root > 0 ? parseColumns(sql) : undefined;
    if (!columns) {
      const message = `${JSON.stringify(name.slice(0, 80))} is a view, or another kind of table that is not read`;
      return this.#report.refuse(message, "export it as a layer of its own");
    }
    if (columns.length > MOST_COLUMNS) this.#tooWide();
    return { columns, rows: this.#rows(root, columns) };
  }

  *#rows(root: number, columns: readonly Column[]): Generator<SqlValue[]> {
    for (const [rowId, values] of this.#records(root)) {
      if (values.length > columns.length) this.#damaged();
      // A row that is older than a column has no value for it.
      yield columns.map(({ isRowId, fallback }, at) => (isRowId ? rowId : at < values.length ? values[at]! : fallback));
    }
  }

  *#records(root: number): Generator<[rowId: number | bigint, values: SqlValue[]]> {
    const seen = new Set<number>();
    const pending = [{ number: root, level: 1 }];
    let lastId: number | bigint = -Infinity;
    for (let next; (next = pending.pop());) {
      const page = this.#page(next.number, seen);
      const start = next.number === 1 ? HEADER_BYTES : 0;
      const isLeaf = page[start] === LEAF_PAGE;
      if ((!isLeaf && page[start] !== INTERIOR_PAGE) || next.level > MOST_LEVELS) this.#damaged();
      const [count, pointers] = [page.readUInt16BE(start + 3), start + (isLeaf ? 8 : 12)];
      const content = page.readUInt16BE(start + 5) || 65_536;
      if (pointers + 2 * count > content || content > page.length) this.#damaged();
      // Cells and free space fill the content area exactly. If they do not, cells are lost or lie in each other.
      let unexplained = page.length - content - this.#freeBytes(page, start);
      const children: number[] = [];
      for (let index = 0; index < count; index++) {
        const at = page.readUInt16BE(pointers + 2 * index);
        if (at < content || at + 4 > page.length) this.#damaged();
        if (isLeaf) {
          const { rowId, payload, end } = this.#leafCell(page, at, seen);
          if (rowId <= lastId || (unexplained -= Math.max(4, end - at)) < 0) this.#damaged();
          yield [(lastId = rowId), this.#values(payload)];
        } else {
          children.push(page.readUInt32BE(at));
          unexplained -= this.#varint(page, at + 4)[1] - at;
        }
      }
      if (unexplained !== 0) this.#damaged();
      if (!isLeaf) children.push(page.readUInt32BE(start + 8));
      for (const number of children.reverse()) pending.push({ number, level: next.level + 1 });
    }
  }

  #page(number: number, seen: Set<number>): Buffer {
    const start = (number - 1) * this.#pageSize;
    if (!Number.isInteger(number) || start < 0 || start >= this.#file.length || seen.has(number)) this.#damaged();
    seen.add(number);
    return this.#file.subarray(start, start + this.#usable);
  }

  /** The fragments, and the chain of free blocks, which only leads forward. */
  #freeBytes(page: Buffer, start: number): number {
    let bytes = page[start + 7]!;
    for (let last = 0, at = page.readUInt16BE(start + 1); at !== 0; last = at, at = page.readUInt16BE(at)) {
      if (at <= last || at + 4 > page.length) this.#damaged();
      bytes += page.readUInt16BE(at + 2);
    }
    return bytes;
  }

  /** size rowId payload firstOverflowPage? */
  #leafCell(page: Buffer, at: number, seen: Set<number>): { rowId: number | bigint; payload: Buffer; end: number } {
    const [size, idAt] = this.#size(page, at, this.#file.length);
    const [rowId, start] = this.#varint(page, idAt);
    const [most, least] = [this.#usable - 35, Math.floor(((this.#usable - 12) * 32) / 255) - 23];
    const spilt = least + ((size - least) % (this.#usable - 4));
    const local = size <= most ? size : spilt <= most ? spilt : least;
    const end = start + local + (local < size ? 4 : 0);
    if (end > page.length) this.#damaged();
    if (local === size) return { rowId, payload: page.subarray(start, end), end };

    const payload = Buffer.allocUnsafe(size);
    let next = page.readUInt32BE(end - 4);
    for (let filled = page.copy(payload, 0, start, start + local); filled < size;) {
      const overflow = this.#page(next, seen);
      filled += overflow.copy(payload, filled, 4);
      next = overflow.readUInt32BE(0);
    }
    if (next !== 0) this.#damaged();
    return { rowId, payload, end };
  }

  /** headerSize serialType* value* */
  #values(record: Buffer): SqlValue[] {
    const values: SqlValue[] = [];
    const [headerSize, firstType] = this.#size(record, 0, record.length);
    let end = headerSize;
    for (let at = firstType, type; at < headerSize;) {
      [type, at] = this.#size(record, at, 2 * record.length + 13);
      const start = end;
      end += type >= 12 ? Math.floor((type - 12) / 2) : (FIXED_SIZES[type] ?? Infinity);
      if (end > record.length) this.#damaged();
      if (values.push(this.#value(type, record, start, end)) > MOST_COLUMNS) this.#tooWide();
    }
    if (end !== record.length) this.#damaged();
    return values;
  }

  #value(type: number, record: Buffer, start: number, end: number): SqlValue {
    if (type === 0) return null;
    if (type < 6) return record.readIntBE(start, end - start);
    if (type === 6) return narrowed(record.readBigInt64BE(start));
    if (type === 7) return record.readDoubleBE(start);
    if (type < 10) return type - 8;
    return type % 2 === 0 ? record.subarray(start, end) : this.#decoder.decode(record.subarray(start, end));
  }

  #size(bytes: Buffer, at: number, most: number): [size: number, end: number] {
    const [size, end] = this.#varint(bytes, at);
    return typeof size === "number" && size >= 0 && size <= most ? [size, end] : this.#damaged();
  }

  /** Up to eight bytes of seven bits, the highest first, and then one of eight. */
  #varint(bytes: Buffer, start: number): [value: number | bigint, end: number] {
    let [small, at] = [0, start];
    while (at < start + 7) {
      const byte = bytes[at++] ?? this.#damaged();
      small = small * 128 + (byte & 0x7f);
      if (byte < 0x80) return [small, at];
    }
    const eighth = bytes[at++] ?? this.#damaged();
    let large = (BigInt(small) << 7n) | BigInt(eighth & 0x7f);
    if (eighth >= 0x80) large = (large << 8n) | BigInt(bytes[at++] ?? this.#damaged());
    return [narrowed(BigInt.asIntN(64, large)), at];
  }

  #tooWide(): never {
    return this.#report.refuse(`a table has more than ${MOST_COLUMNS} columns`, undefined, "LIMIT");
  }

  #damaged(): never {
    return this.#report.refuse("the GeoPackage is damaged or cut short");
  }
}

function narrowed(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}
