// The older part of a history: a fixed number of boxes. To make room, the two neighbours are merged whose merger loses
// least. So an hour in one yard becomes one small box, while the moment of arrival there stays a border between two.
import { type Box, mostMetresAcross } from "./box.ts";

const MOST_BOXES = 7;

// A box is a row of doubles, which takes a third of the memory of an object. Minima come first, then maxima.
const [WEST, SOUTH, LOWEST, FIRST_TIME, FIRST_ARRIVAL, FIRST_TAKEN_AT, LEAST_OFFSET] = [0, 1, 2, 3, 4, 5, 6];
const [EAST, NORTH, HIGHEST, LAST_TIME, LAST_ARRIVAL, WORST_ACCURACY, MOST_AHEAD] = [7, 8, 9, 10, 11, 12, 13];
const [LONGEST_GAP, TOP_SPEED, SPEED_BEFORE, LAST_TAKEN_AT, FLAGS, WIDTH] = [14, 15, 16, 17, 18, 19];
const [AFTER_OUTAGE, ONE_FIX, UNCERTAIN, DATED] = [1, 2, 4, 8];

/** What came before the last outage proves no dwell, and only tells which fix is believed. */
const WORTH_BEFORE_OUTAGE = 0.001;

/** Rows are built here, so that no array is made for a box that is merged at once. */
const newRow = new Array<number>(WIDTH).fill(NaN);
const trialRow = new Array<number>(WIDTH).fill(NaN);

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
  // A copy has no spare room, which a pushed array would.
  if (rows.length < MOST_BOXES * WIDTH) return rows.concat(newRow);

  const last = rows.length - WIDTH;
  const older = cheapestMerger(rows);
  if (older === last) {
    merge(rows, last, rows, last, newRow, 0);
    return rows;
  }
  merge(rows, older, rows, older, rows, older + WIDTH);
  for (let at = older + WIDTH; at < last; at++) rows[at] = rows[at + WIDTH]!;
  for (let column = 0; column < WIDTH; column++) rows[last + column] = newRow[column]!;
  return rows;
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

/** Where the older of the two rows begins. The newer may be `newRow`. */
function cheapestMerger(rows: FoldedFixes): number {
  const now = newRow[LAST_ARRIVAL]!;
  let [cheapest, leastLoss, worth] = [0, Infinity, 1];
  let [newer, newerAt, newerBlur] = [newRow, 0, blurOf(newRow, 0)];
  for (let at = rows.length - WIDTH; at >= 0; at -= WIDTH) {
    const olderBlur = blurOf(rows, at);
    if (worth === 1 && newer[newerAt + FLAGS]! & AFTER_OUTAGE) {
      worth = WORTH_BEFORE_OUTAGE;
    } else {
      merge(trialRow, 0, rows, at, newer, newerAt);
      const blur = blurOf(trialRow, 0);
      const olderLoss = weightOf(rows, at, now) * Math.log(blur / olderBlur);
      const loss = worth * (olderLoss + weightOf(newer, newerAt, now) * Math.log(blur / newerBlur));
      if (loss <= leastLoss) [cheapest, leastLoss] = [at, loss];
    }
    newer = rows;
    newerAt = at;
    newerBlur = olderBlur;
  }
  return cheapest;
}

/** How little a box tells. Each constant is about the least amount of its measure that an option would mind. */
function blurOf(rows: readonly number[], at: number): number {
  const size = mostMetresAcross(rows[at + EAST]! - rows[at + WEST]!, rows[at + SOUTH]!, rows[at + NORTH]!) + 10;
  const height = atMost(rows[at + HIGHEST]! - rows[at + LOWEST]!, 1e3) + 20;
  const accuracy = atMost(rows[at + WORST_ACCURACY]!, 1e3) + 20;
  const gap = atMost(rows[at + LONGEST_GAP]!, 1e7) + 10_000;
  const speed = atMost(rows[at + TOP_SPEED]!, 1e3) + 50;
  return size * height * accuracy * gap * speed * (rows[at + MOST_AHEAD]! > 60_000 ? 10 : 1);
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

function merge(
  into: number[],
  at: number,
  older: readonly number[],
  a: number,
  newer: readonly number[],
  b: number,
): void {
  const olderFlags = older[a + FLAGS]!;
  const newerFlags = newer[b + FLAGS]!;
  const gap = newerFlags & AFTER_OUTAGE ? Infinity : newer[b + FIRST_ARRIVAL]! - older[a + LAST_TAKEN_AT]!;
  // The newer box is moved by whole turns to where it is nearest.
  const turn = 360 * Math.round((older[a + WEST]! + older[a + EAST]! - newer[b + WEST]! - newer[b + EAST]!) / 720);
  const west = Math.min(older[a + WEST]!, newer[b + WEST]! + turn);
  const east = Math.max(older[a + EAST]!, newer[b + EAST]! + turn);
  const isWorldWide = east - west >= 180;

  for (let column = SOUTH; column < EAST; column++)
    into[at + column] = Math.min(older[a + column]!, newer[b + column]!);
  for (let column = NORTH; column < SPEED_BEFORE; column++) {
    into[at + column] = Math.max(older[a + column]!, newer[b + column]!);
  }
  into[at + WEST] = isWorldWide ? -180 : west;
  into[at + EAST] = isWorldWide ? 180 : east;
  into[at + LONGEST_GAP] = Math.max(into[at + LONGEST_GAP]!, gap);
  into[at + TOP_SPEED] = Math.max(into[at + TOP_SPEED]!, newer[b + SPEED_BEFORE]!);
  into[at + SPEED_BEFORE] = older[a + SPEED_BEFORE]!;
  into[at + LAST_TAKEN_AT] = newer[b + LAST_TAKEN_AT]!;
  into[at + FLAGS] =
    (olderFlags & AFTER_OUTAGE) | ((olderFlags | newerFlags) & UNCERTAIN) | (olderFlags & newerFlags & DATED);
}
