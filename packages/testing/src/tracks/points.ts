import type { PolicyError } from "@geosapl/language";
import { type Column, Columns, type Layout } from "./columns.ts";
import { convert, type Measure, parseAngle, parseMeasure } from "@geosapl/pdp/tables";
import { quote, type Report } from "./report.ts";
import { SpeedCheck } from "./speed-check.ts";
import { Times } from "./times.ts";
import type { TrackOptions, TrackPoint } from "./track.ts";

const BATCH = 1024;
const MOST_SPELLINGS = 1024;
const MEASURES: readonly Measure[] = ["accuracy", "altitude", "speed", "heading"];
const NOTHING = /^\s*(?:|-|–|—|#?n\/?a|#nv|#[\w/]+[!?]|nan|null|none|\\N)\s*$/i;
const FALSE = /^\s*(?:false|0|no|falsch|faux|falso)\s*$/i;
const APPLE_ACCURACY = /^horizontal.?accuracy/i;
const CLOCK_ALONE = /^\s*\d\d?:\d\d/;

export const isMissing = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "string" && value.length < 9 && NOTHING.test(value));

/** What a format states outside the named values of a record. */
export interface Stated {
  position?: readonly unknown[];
  timeMs?: number | undefined;
  device?: string | undefined;
  utc?: boolean;
}

/** Turns the records of any format into checked points. */
export class Points {
  readonly columns: Columns;
  readonly times: Times;
  readonly speeds = new SpeedCheck();
  count = 0;
  /** Why the first position without a time was skipped: the fault of a track that has no other. */
  untimed: PolicyError | undefined;
  readonly #spellings = new Map<string, string>();
  readonly #added: (TrackPoint | Iterable<TrackPoint>)[] = [];

  constructor(
    readonly report: Report,
    options: TrackOptions,
  ) {
    this.columns = new Columns(report, options.columns);
    this.times = new Times(report, options);
  }

  /** Hands over what was added since the last call. */
  *batches(): Generator<TrackPoint[]> {
    let batch: TrackPoint[] = [];
    for (const part of this.#added.splice(0)) {
      for (const point of "timeMs" in part ? [part] : part) {
        if (batch.push(point) < BATCH) continue;
        yield batch;
        batch = [];
      }
    }
    if (batch.length > 0) yield batch;
  }

  /** They are read only as they are handed over. */
  addAll(points: Iterable<TrackPoint>): void {
    this.#added.push(points);
  }

  add(layout: Layout, cells: readonly unknown[], line: number, stated: Stated = {}): void {
    const point = this.read(layout, cells, line, stated);
    if (point) this.#added.push(point);
  }

  /** Gives undefined, and warns, for a record that is no fix. */
  read(layout: Layout, cells: readonly unknown[], line: number, stated: Stated): TrackPoint | undefined {
    const cell = (column: Column | undefined): unknown => column && cells[column.index];
    const [x, y, height] = stated.position ?? [cell(layout.longitude), cell(layout.latitude)];
    if (isMissing(x) && isMissing(y)) return this.#skip(line, "a record without a position");
    if (isMissing(x)) return this.#skip(line, "a record without a longitude");
    if (isMissing(y)) return this.#skip(line, "a record without a latitude");
    if (layout.valid && FALSE.test(String(cell(layout.valid)))) return this.#skip(line, "a fix marked as not valid");
    const longitude = this.#angle(x, "longitude", line);
    const latitude = this.#angle(y, "latitude", line);
    // What a tracker writes that has no fix.
    if (longitude === 0 && latitude === 0) return this.#skip(line, "a fix at 0, 0");

    const timeMs = stated.timeMs ?? this.#time(cell(layout.time), cell(layout.date), layout, line, stated.utc);
    if (timeMs === undefined) return this.#skip(line, "a record without a time");
    const point: TrackPoint = { timeMs, longitude, latitude, line };
    const mark = typeof y === "string" ? markOf(y) || markOf(String(x)) : ".";
    for (const role of MEASURES) {
      const own = role === "altitude" && height !== undefined;
      const value = own ? height : cell(layout[role]);
      if (isMissing(value)) continue;
      const number = this.#measure(value, role, own ? undefined : layout[role]?.factor, mark, line);
      if (role === "accuracy" && number < 0 && APPLE_ACCURACY.test(layout.accuracy!.name)) {
        return this.#skip(line, "a fix that its negative horizontal accuracy marks as not valid");
      }
      // Phones write -1 for unknown. No receiver is exact, and Traccar writes 0 for what was not reported.
      if (number < 0 && role !== "altitude") continue;
      if (number === 0 && (role === "accuracy" || (role === "altitude" && layout.isTraccar))) continue;
      point[role] = number;
    }
    const device = this.#device(stated.device ?? cell(layout.device), line);
    if (device) point.device = device;
    if (point.speed !== undefined && layout.speed?.factor === undefined) this.speeds.add(point);
    this.count++;
    return point;
  }

  #skip(line: number, what: string): TrackPoint | undefined {
    this.report.warn(line, `skipped ${what}`);
    return undefined;
  }

  #angle(value: unknown, role: "longitude" | "latitude", line: number): number {
    const [most, sides] = role === "longitude" ? ([180, "EW"] as const) : ([90, "NS"] as const);
    const angle = typeof value === "string" && value.length < 64 ? parseAngle(value, sides) : value;
    if (typeof angle === "number" && Math.abs(angle) <= most) return angle;
    const isNumber = typeof angle === "number" && !Number.isNaN(angle);
    const hint = isNumber
      ? "positions must be WGS 84; check that longitude and latitude are not swapped"
      : "write it as -13.405 or 13.405 " + sides[1]!;
    throw this.report.error(
      line,
      `the ${role} ${quote(value)} is not a number of degrees from -${most} to ${most}`,
      hint,
    );
  }

  #time(time: unknown, date: unknown, layout: Layout, line: number, utc = false): number | undefined {
    const isSplit = layout.date !== undefined && typeof time === "string" && CLOCK_ALONE.test(time);
    if (isMissing(time) || (isSplit && isMissing(date))) {
      const message = "this point has no time";
      const hint = "a replay needs one; if it has another name, pass --column time=NAME";
      this.untimed ??= this.report.mendable(line, message, "nameColumn", hint);
      return undefined;
    }
    return this.times.read(
      isSplit && typeof date === "string" && date !== time ? `${date} ${time}` : time,
      line,
      utc || layout.time?.utc,
    );
  }

  #measure(value: unknown, role: Measure, factor: number | undefined, mark: string, line: number): number {
    let number: number | undefined = NaN;
    if (typeof value === "number") number = convert(value, role, factor);
    else if (typeof value === "string" && value.length < 64) number = parseMeasure(value, role, factor, mark);
    if (number === undefined) {
      const message = `the mark in the ${role} ${quote(value)} may stand before decimals or between thousands`;
      throw this.report.error(line, message, "write the coordinates with decimals, which shows the decimal mark");
    }
    if (Number.isFinite(number)) return number;
    const hint = `correct it, or name another column with --column ${role}=NAME`;
    throw this.report.mendable(line, `the ${role} ${quote(value)} is not a number in a known unit`, "nameColumn", hint);
  }

  #device(value: unknown, line: number): string | undefined {
    if (typeof value === "number") return String(value);
    if (typeof value !== "string") return undefined;
    // Elsewhere such bytes either do no harm or spoil a number. Here two devices could become one.
    if (value.includes("\uFFFD")) {
      const message = `the device ${quote(value)} is not valid Unicode, and its encoding cannot be known`;
      throw this.report.error(line, message, "save the file as UTF-8");
    }
    const name = value.trim();
    if (/^[ -~]*$/.test(name)) return name;
    // An accent may be written as one character or two.
    const key = name.normalize();
    if (!this.#spellings.has(key) && this.#spellings.size < MOST_SPELLINGS && key.length < 256)
      this.#spellings.set(key, name);
    return this.#spellings.get(key) ?? name;
  }
}

function markOf(coordinate: string): string {
  return coordinate.includes(".") ? "." : coordinate.includes(",") ? "," : "";
}
