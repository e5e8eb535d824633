import { type Fix, timeBetween } from "../fix.ts";
import { type Box, boxOf, type Entry, mostMetresBetween, TICK_MS } from "./box.ts";
import { boxesIn, type FoldedFixes, withBox } from "./folded-fixes.ts";

/** How many fixes are kept whole, unless a policy asks for tracks. */
export const RECENT_FIXES = 4;

// A fix is a row of doubles, which takes a third of the memory of an object.
const [SPEED_BEFORE, FLAGS, WIDTH] = [10, 11, 12];
const [DATED, AFTER_OUTAGE] = [1, 2];
/** Up to this many rows, a ring that grows is copied for each fix. */
const MOST_COPIED_ROWS = 256;
const NO_ROWS: number[] = [];
const FREE_ROW = Array.from({ length: WIDTH }, () => NaN);

/** A device's fixes in the order of their arrival: the last few whole, and all before them folded. Its size is fixed. */
export class History {
  #folded: FoldedFixes = NO_ROWS;
  /** A ring. */
  #recent: number[] = NO_ROWS;
  #oldestAt = 0;
  /** No two of the newest fixes that share one time are further apart than this. */
  #spreadM = 0;

  /** Those that are kept whole, oldest first. */
  get recentFixes(): Fix[] {
    return this.#recentStarts().map((start) => this.#fixAt(start));
  }

  /** Oldest first. */
  get entries(): Entry[] {
    return [...boxesIn(this.#folded), ...this.#recentStarts().map((start) => this.#entryAt(start))];
  }

  copy(): History {
    const copy = new History();
    copy.#folded = this.#folded.slice();
    copy.#recent = this.#recent.slice();
    copy.#oldestAt = this.#oldestAt;
    copy.#spreadM = this.#spreadM;
    return copy;
  }

  /** `previous` is the fix that was added last. `capacity` is how many to keep whole. */
  add(fix: Fix, previous: Fix | undefined, isAfterOutage: boolean, capacity: number): void {
    const speedBefore = this.#speedBetween(previous, fix);
    if (this.#recent.length !== capacity * WIDTH) this.#makeRoom(capacity);
    else this.#fold(this.#oldestAt);

    const [rows, at] = [this.#recent, this.#oldestAt];
    rows[at] = fix.time;
    rows[at + 1] = fix.lon;
    rows[at + 2] = fix.lat;
    rows[at + 3] = fix.accuracy;
    rows[at + 4] = fix.altitude;
    rows[at + 5] = fix.speed;
    rows[at + 6] = fix.heading;
    rows[at + 7] = fix.aheadMs;
    rows[at + 8] = fix.arrival;
    rows[at + 9] = fix.takenAt;
    rows[at + SPEED_BEFORE] = speedBefore;
    rows[at + FLAGS] = (fix.isDated ? DATED : 0) | (isAfterOutage ? AFTER_OUTAGE : 0);
    this.#oldestAt = (at + WIDTH) % rows.length;
  }

  /** Folds all that is kept whole, and then adds the box. */
  addBox(box: Box): void {
    for (const start of this.#recentStarts()) this.#fold(start);
    this.#folded = withBox(this.#folded, box);
    this.#recent = NO_ROWS;
    this.#oldestAt = 0;
  }

  /**
   * An upper bound of the speed to this fix from any of the newest before it that share one time, since a filter may
   * measure from any of them.
   */
  #speedBetween(previous: Fix | undefined, fix: Fix): number {
    if (!previous) return this.#folded.length > 0 ? Infinity : 0;
    const elapsedMs = timeBetween(previous, fix);
    const metres = this.#spreadM + mostMetresBetween(previous.lon, previous.lat, fix.lon, fix.lat);
    this.#spreadM = elapsedMs === 0 ? metres : 0;
    return elapsedMs < 0 || previous.isDated !== fix.isDated ? Infinity : (1000 * metres) / (elapsedMs || TICK_MS);
  }

  /** Leaves a free row at `oldestAt`, and no more rows than `capacity`. */
  #makeRoom(capacity: number): void {
    const count = this.#recent.length / WIDTH;
    if (count >= MOST_COPIED_ROWS && count < capacity - 1 && this.#oldestAt === 0) {
      this.#oldestAt = this.#recent.push(...FREE_ROW) - WIDTH;
      return;
    }
    const surplus = Math.max(0, count - capacity + 1);
    if (surplus > 0) for (const start of this.#recentStarts().slice(0, surplus)) this.#fold(start);
    const rows = this.#recent;
    const inOrder = this.#oldestAt === 0 ? rows : rows.slice(this.#oldestAt).concat(rows.slice(0, this.#oldestAt));
    // A copy has no spare room, which a pushed array would.
    this.#recent = (surplus > 0 ? inOrder.slice(surplus * WIDTH) : inOrder).concat(FREE_ROW);
    this.#oldestAt = this.#recent.length - WIDTH;
  }

  #fold(start: number): void {
    this.#folded = withBox(this.#folded, this.#entryAt(start));
  }

  #recentStarts(): number[] {
    const { length } = this.#recent;
    return Array.from({ length: length / WIDTH }, (_, index) => (this.#oldestAt + index * WIDTH) % length);
  }

  #entryAt(start: number): Entry {
    const rows = this.#recent;
    return boxOf(this.#fixAt(start), rows[start + SPEED_BEFORE]!, (rows[start + FLAGS]! & AFTER_OUTAGE) !== 0);
  }

  #fixAt(at: number): Fix {
    const rows = this.#recent;
    return {
      time: rows[at]!,
      lon: rows[at + 1]!,
      lat: rows[at + 2]!,
      accuracy: rows[at + 3]!,
      altitude: rows[at + 4]!,
      speed: rows[at + 5]!,
      heading: rows[at + 6]!,
      isDated: (rows[at + FLAGS]! & DATED) !== 0,
      aheadMs: rows[at + 7]!,
      arrival: rows[at + 8]!,
      takenAt: rows[at + 9]!,
    };
  }
}
