import type { Data, JsonObject } from "@geosapl/engine";
import { takenAt } from "./filter.ts";
import { describeFix, type Fix, pointOf } from "./fix.ts";

/** Turns the believed fixes of a device into one attribute's value. It reads no clock and does no I/O. */
export interface View {
  /** `afterBreak`: fixes before this one may have been missed, in an outage or a gap. */
  take(fix: Fix, afterBreak: boolean): void;
  /** The same object for as long as nothing changes. Asked only after a fix. */
  valueAt(now: number): Data | Error;
  /** When the value last given changes with no further fix. */
  readonly changesAt: number;
}

export class FixView implements View {
  readonly changesAt = Infinity;
  #value: JsonObject | undefined;

  take(fix: Fix): void {
    this.#value = describeFix(fix);
  }

  valueAt(): Data {
    return this.#value;
  }
}

export class PositionView implements View {
  readonly changesAt = Infinity;
  #point: ReturnType<typeof pointOf> | undefined;

  take(fix: Fix): void {
    const known = this.#point?.coordinates;
    if (known?.[0] !== fix.lon || known[1] !== fix.lat) this.#point = pointOf(fix);
  }

  valueAt(): Data {
    return this.#point;
  }
}

const MAX_TRACK_FIXES = 10_000;
const TOO_LONG = new Error(`the track has more than ${MAX_TRACK_FIXES} fixes: shorten its window`);

export class TrackView implements View {
  readonly #fixes: { time: number; leavesAt: number; json: JsonObject }[] = [];
  #value: JsonObject[] | undefined;
  /** Until then the window holds a fix for which there was no room. */
  #incompleteUntil = -Infinity;
  changesAt = Infinity;

  constructor(private readonly windowMs: number) {}

  take(fix: Fix): void {
    const replaced = this.#fixes.at(-1)?.time === fix.time ? this.#fixes.pop() : undefined;
    const leavesAt = replaced?.leavesAt ?? takenAt(fix) + this.windowMs + 1;
    this.#fixes.push({ time: fix.time, leavesAt, json: describeFix(fix) });
    if (this.#fixes.length > MAX_TRACK_FIXES) this.#incompleteUntil = this.#fixes.shift()!.leavesAt;
    this.#value = undefined;
  }

  valueAt(now: number): Data | Error {
    while (this.#fixes[0] && this.#fixes[0].leavesAt <= now) {
      this.#fixes.shift();
      this.#value = undefined;
    }
    const isIncomplete = now < this.#incompleteUntil;
    this.changesAt = isIncomplete ? this.#incompleteUntil : (this.#fixes[0]?.leavesAt ?? Infinity);
    return isIncomplete ? TOO_LONG : (this.#value ??= this.#fixes.map(({ json }) => json));
  }
}
