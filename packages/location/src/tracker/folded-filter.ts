// Which fixes would a filter have believed, had it been there from the start? Each verdict depends on the fix believed
// before it, the anchor, which a folded history does not hold. So this follows the boxes in which the anchor may lie.
import { type Box, circleAround, TICK_MS } from "./box.ts";
import type { Filter } from "./filter.ts";

export type Believed = "all" | "none" | "unknown";
type End = "first" | "last";

/** Judges the entries of a history, oldest first. */
export class FoldedFilter {
  /** Where the anchor may lie: in the present run of fixes, each of which follows from the one before it... */
  #run: Box[] = [];
  /** ...or before that run. */
  #before: Box[] = [];
  /** The anchor is among the newest fixes, so all that follows from these is believed. */
  #isInStep = true;
  #hasAnchor = false;

  constructor(private readonly filter: Filter) {}

  judge(box: Box): Believed {
    const { filter } = this;
    if (!filter.allowsEachFix(box) || !filter.allowsSpeed(box.topSpeed)) {
      this.#endRun();
      if (box.isOneFix && this.#isLater(box)) return "none";
      this.#before.push(box);
      return "unknown";
    }
    if (!filter.allowsSpeed(box.speedBefore)) this.#endRun();
    if (this.#isInStep || this.#surelyReaches(box, "first")) {
      this.#fallInStep(box);
      return "all";
    }
    if (this.#hasAnchor && this.#run.length === 0 && this.#isLater(box) && this.#cannotReach(box)) return "none";
    if (this.#surelyReaches(box, "last")) this.#fallInStep(box);
    else this.#run.push(box);
    return "unknown";
  }

  /** Whether the first fix of the box is later than any that may be the anchor, so that it becomes the anchor if believed. */
  isAfterAnchor(box: Box): boolean {
    return this.#run.concat(this.#before).every((earlier) => leastTimeBetween(earlier, box, "first") > 0);
  }

  #isLater(box: Box): boolean {
    return this.#before.every((earlier) => leastTimeBetween(earlier, box, "first") >= 0);
  }

  #endRun(): void {
    this.#before.push(...this.#run);
    this.#run = [];
    this.#isInStep = false;
  }

  #fallInStep(box: Box): void {
    // Fixes that all share one time may have their anchor in an earlier box.
    this.#run = [...this.#run.filter((earlier) => leastTimeBetween(earlier, box, "last") <= 0), box];
    this.#before = [];
    this.#isInStep = this.#hasAnchor = true;
  }

  /** Whether the first or last fix of the box is believed wherever before the run the anchor lies. */
  #surelyReaches(box: Box, which: End): boolean {
    return this.#before.every((earlier) => {
      const elapsedMs = leastTimeBetween(earlier, box, which);
      if (elapsedMs <= 0) return false;
      return (
        this.filter.maxSpeedMps === Infinity || this.#metresBetween(earlier, box).most <= this.filter.reachIn(elapsedMs)
      );
    });
  }

  #cannotReach(box: Box): boolean {
    if (this.filter.maxSpeedMps === Infinity) return false;
    return this.#before.every((earlier) => {
      const elapsedMs = Math.max(box.lastTime - earlier.firstTime, box.lastArrival - earlier.firstTakenAt, TICK_MS);
      return this.#metresBetween(earlier, box).least > this.filter.reachIn(elapsedMs);
    });
  }

  #metresBetween(first: Box, second: Box): { least: number; most: number } {
    const [a, b] = [circleAround(first), circleAround(second)];
    const metres = this.filter.metresBetween(a.lon, a.lat, b.lon, b.lat);
    return { least: metres - a.radiusM - b.radiusM, most: metres + a.radiusM + b.radiusM };
  }
}

/** A lower bound of `timeBetween`, from any fix in the earlier box to the first or last of the later. */
function leastTimeBetween(earlier: Box, later: Box, which: End): number {
  const byDevice = later[`${which}Time`] - earlier.lastTime;
  if (earlier.isDated && later.isDated) return byDevice;
  return Math.min(byDevice, later[`${which}TakenAt`] - (earlier.isOneFix ? earlier.lastTakenAt : earlier.lastArrival));
}
