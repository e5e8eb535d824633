// The older part of a history: a fixed number of boxes. To make room, the two neighbours are merged whose merger loses
// least. So an hour in one yard becomes one small box, while the moment of arrival there stays a border between two.
import { type Box, LONGEST_DEGREE_M } from "./box.ts";

const MOST_BOXES = 7;

// A box is a row of doubles, which takes a third of the memory of an object. Minima come first, then maxima.
const [WEST, SOUTH, LOWEST, FIRST_TIME, FIRST_ARRIVAL, FIRST_TAKEN_AT, LEAST_OFFSET] = [0, 1, 2, 3, 4, 5, 6];
const [EAST, NORTH, HIGHEST, LAST_TIME, LAST_ARRIVAL, WORST_ACCURACY, MOST_AHEAD] = [7, 8, 9, 10, 11, 12, 13];
const [LONGEST_GAP, TOP_SPEED, SPEED_BEFORE, LAST_TAKEN_AT, FLAGS] = [14, 15, 16, 17, 18];
/** Kept, since each fix compares them all and changes few: the blur of a box, and of its merger with the one before. */
const [BLUR, MERGED_BLUR, WIDTH] = [19, 20, 21];
const [AFTER_OUTAGE, ONE_FIX, UNCERTAIN, DATED] = [1, 2, 4, 8];

/** What came before the last outage proves no dwell, and only tells which fix is believed. */
const WORTH_BEFORE_OUTAGE = 0.001;

/** Rows are built here, so that no array is made for a box that is merged at once. */
const newRow = Array.from({ length: WIDTH }, () => NaN);

export type FoldedFixes = number[];

export function boxesIn(rows: FoldedFixes): Box[] {
  return Array.from({ length: rows.length / WIDTH }, (_, index) => {
    const at = (column: number): number => rows[index * WIDTH + column]!;
    return {
      west: at(WEST),
      south: at(SOUTH),
      lowest: at(LOWEST),
      firstTime: at(FIRST_TIME),
      firstArrival: at(FIRST_ARRIVAL),
      firstTakenAt: at(FIRST_TAKEN_AT),
      leastOffset: at(LEAST_OFFSET),
      east: at(EAST),
      north: at(NORTH),
      highest: at(HIGHEST),
      lastTime: at(LAST_TIME),
      lastArrival: at(LAST_ARRIVAL),
      worstAccuracy: at(WORST_ACCURACY),
      mostAheadMs: at(MOST_AHEAD),
      longestGapMs: at(LONGEST_GAP),
      topSpeed: at(TOP_SPEED),
      speedBefore: at(SPEED_BEFORE),
      lastTakenAt: at(LAST_TAKEN_AT),
      isAfterOutage: (at(FLAGS) & AFTER_OUTAGE) !== 0,
      isOneFix: (at(FLAGS) & ONE_FIX) !== 0,
      isDated: (at(FLAGS) & DATED) !== 0,
      isUncertain: (at(FLAGS) & UNCERTAIN) !== 0,
    };
  });
}

/** Adds a box as the newest. Gives the rows, which are the same array once it is full. */
export function withBox(rows: FoldedFixes, box: Box): FoldedFixes {
  writeRow(newRow, box);
  const last = rows.length - WIDTH;
  noteBlurs(rows, last, newRow, 0);
  // A copy has no spare room, which a pushed array would.
  if (rows.length < MOST_BOXES * WIDTH) return rows.concat(newRow);

  const older = cheapestMerger(rows);
  if (older === last) {
    merge(rows, last, newRow, 0);
    noteBlurs(rows, last - WIDTH, rows, last);
    return rows;
  }
  merge(rows, older, rows, older + WIDTH);
  for (let at = older + WIDTH; at < last; at++) rows[at] = rows[at + WIDTH]!;
  for (let column = 0; column < WIDTH; column++) rows[last + column] = newRow[column]!;
  noteBlurs(rows, older - WIDTH, rows, older);
  rows[older + WIDTH + MERGED_BLUR] = blurOf(rows, older, rows, older + WIDTH);
  return rows;
}

/** Of the newer box. `a` is negative if there is no older. */
function noteBlurs(older: readonly number[], a: number, newer: number[], b: number): void {
  newer[b + BLUR] = blurOf(newer, b, newer, b);
  newer[b + MERGED_BLUR] = a < 0 ? NaN : blurOf(older, a, newer, b);
}

function writeRow(row: number[], box: Box): void {
  row[WEST] = box.west;
  row[SOUTH] = box.south;
  row[LOWEST] = box.lowest;
  row[FIRST_TIME] = box.firstTime;
  row[FIRST_ARRIVAL] = box.firstArrival;
  row[FIRST_TAKEN_AT] = box.firstTakenAt;
  row[LEAST_OFFSET] = box.leastOffset;
  row[EAST] = box.east;
  row[NORTH] = box.north;
  row[HIGHEST] = box.highest;
  row[LAST_TIME] = box.lastTime;
  row[LAST_ARRIVAL] = box.lastArrival;
  row[WORST_ACCURACY] = box.worstAccuracy;
  row[MOST_AHEAD] = box.mostAheadMs;
  row[LONGEST_GAP] = box.longestGapMs;
  row[TOP_SPEED] = box.topSpeed;
  row[SPEED_BEFORE] = box.speedBefore;
  row[LAST_TAKEN_AT] = box.lastTakenAt;
  row[FLAGS] =
    (box.isAfterOutage ? AFTER_OUTAGE : 0) |
    (box.isOneFix ? ONE_FIX : 0) |
    (box.isUncertain ? UNCERTAIN : 0) |
    (box.isDated ? DATED : 0);
}

/** Where the older of the two rows begins. The newer may be `newRow`. This runs for each fix, so it builds nothing. */
function cheapestMerger(rows: FoldedFixes): number {
  const now = newRow[LAST_ARRIVAL]!;
  let cheapest = 0;
  let leastLoss = Infinity;
  let worth = 1;
  let newer = newRow;
  let newerAt = 0;
  let newerWeight = weightOf(newRow, 0, now);
  for (let at = rows.length - WIDTH; at >= 0; at -= WIDTH) {
    const olderWeight = weightOf(rows, at, now);
    if (worth === 1 && newer[newerAt + FLAGS]! & AFTER_OUTAGE) {
      worth = WORTH_BEFORE_OUTAGE;
    } else {
      const blur = newer[newerAt + MERGED_BLUR]!;
      const loss = worth * (olderWeight * (blur - rows[at + BLUR]!) + newerWeight * (blur - newer[newerAt + BLUR]!));
      if (loss <= leastLoss) {
        cheapest = at;
        leastLoss = loss;
      }
    }
    newer = rows;
    newerAt = at;
    newerWeight = olderWeight;
  }
  return cheapest;
}

/**
 * How little the merger of two boxes would tell, or one box that is given twice, as a logarithm. Each number that is
 * added is about the least amount of its measure that an option would mind.
 */
function blurOf(older: readonly number[], a: number, newer: readonly number[], b: number): number {
  const lonScale = Math.cos((older[a + SOUTH]! * Math.PI) / 180);
  const isOne = older === newer && a === b;
  const turn = isOne ? 0 : turnBetween(older, a, newer, b);
  const lonSpan =
    Math.max(older[a + EAST]!, newer[b + EAST]! + turn) - Math.min(older[a + WEST]!, newer[b + WEST]! + turn);
  const latSpan = Math.max(older[a + NORTH]!, newer[b + NORTH]!) - Math.min(older[a + SOUTH]!, newer[b + SOUTH]!);
  const height = Math.max(older[a + HIGHEST]!, newer[b + HIGHEST]!) - Math.min(older[a + LOWEST]!, newer[b + LOWEST]!);
  const accuracy = Math.max(older[a + WORST_ACCURACY]!, newer[b + WORST_ACCURACY]!);
  const gap = Math.max(older[a + LONGEST_GAP]!, newer[b + LONGEST_GAP]!, isOne ? 0 : gapBetween(older, a, newer, b));
  const speed = Math.max(older[a + TOP_SPEED]!, newer[b + TOP_SPEED]!, isOne ? 0 : newer[b + SPEED_BEFORE]!);
  const isAhead = older[a + MOST_AHEAD]! > 60_000 || newer[b + MOST_AHEAD]! > 60_000;
  return Math.log(
    ((lonSpan * lonScale + latSpan) * LONGEST_DEGREE_M + 15) *
      (atMost(height, 1e3) + 20) *
      (atMost(accuracy, 1e3) + 20) *
      (atMost(gap, 1e7) + 10_000) *
      (atMost(speed, 1e3) + 50) *
      (isAhead ? 10 : 1),
  );
}

/** The whole turns that bring the newer box nearest to the older. */
function turnBetween(older: readonly number[], a: number, newer: readonly number[], b: number): number {
  const apart = (older[a + WEST]! + older[a + EAST]! - newer[b + WEST]! - newer[b + EAST]!) / 2;
  return Math.abs(apart) < 180 ? 0 : 360 * Math.round(apart / 360);
}

function gapBetween(older: readonly number[], a: number, newer: readonly number[], b: number): number {
  return newer[b + FLAGS]! & AFTER_OUTAGE ? Infinity : newer[b + FIRST_ARRIVAL]! - older[a + LAST_TAKEN_AT]!;
}

/** NaN counts as the most. */
function atMost(value: number, most: number): number {
  return value < most ? value : most;
}

/** How much a box matters: a second that has just passed as much as a minute of an hour ago. */
function weightOf(rows: readonly number[], at: number, now: number): number {
  const last = rows[at + LAST_ARRIVAL]!;
  return Math.sqrt((last - rows[at + FIRST_ARRIVAL]! + 1000) / (now - rows[at + FIRST_ARRIVAL]! + 10_000));
}

/** Merges the newer box into the row at `at`. */
function merge(rows: number[], at: number, newer: readonly number[], b: number): void {
  const turn = turnBetween(rows, at, newer, b);
  const west = Math.min(rows[at + WEST]!, newer[b + WEST]! + turn);
  const east = Math.max(rows[at + EAST]!, newer[b + EAST]! + turn);
  const isWorldWide = east - west >= 180;
  rows[at + WEST] = isWorldWide ? -180 : west;
  rows[at + EAST] = isWorldWide ? 180 : east;
  for (let column = SOUTH; column < EAST; column++)
    rows[at + column] = Math.min(rows[at + column]!, newer[b + column]!);
  for (let column = NORTH; column < SPEED_BEFORE; column++)
    rows[at + column] = Math.max(rows[at + column]!, newer[b + column]!);
  rows[at + LONGEST_GAP] = Math.max(rows[at + LONGEST_GAP]!, gapBetween(rows, at, newer, b));
  rows[at + TOP_SPEED] = Math.max(rows[at + TOP_SPEED]!, newer[b + SPEED_BEFORE]!);
  rows[at + LAST_TAKEN_AT] = newer[b + LAST_TAKEN_AT]!;
  const olderFlags = rows[at + FLAGS]!;
  const newerFlags = newer[b + FLAGS]!;
  rows[at + FLAGS] =
    (olderFlags & AFTER_OUTAGE) | ((olderFlags | newerFlags) & UNCERTAIN) | (olderFlags & newerFlags & DATED);
}
