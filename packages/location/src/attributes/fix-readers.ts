import { type Data, ErrorValue, type JsonObject, type WatchContext } from "@geosapl/engine";
import { describeFix, type Fix, pointOf } from "../fix.ts";
import type { Options } from "../options.ts";
import type { DeviceRecord } from "../tracker/record.ts";
import { Reader } from "./reader.ts";

export class FixReader extends Reader {
  #fix: Fix | undefined;
  #value: JsonObject | undefined;

  protected valueAt(): Data {
    if (this.#fix !== this.believed.newest) this.#value = describeFix((this.#fix = this.believed.newest!));
    return this.#value;
  }
}

export class PositionReader extends Reader {
  #point: ReturnType<typeof pointOf> | undefined;

  protected valueAt(): Data {
    const fix = this.believed.newest!;
    const known = this.#point?.coordinates;
    if (known?.[0] !== fix.lon || known[1] !== fix.lat) this.#point = pointOf(fix);
    return this.#point;
  }
}

const MAX_TRACK_FIXES = 10_000;
const TOO_LONG = new ErrorValue(
  `the track has more than ${MAX_TRACK_FIXES} fixes: shorten its window`,
  "TRACK_TOO_LONG",
);

/** The one reader that keeps fixes of its own: it starts with those of the record, and grows while it is read. */
export class TrackReader extends Reader {
  #fixes: { time: number; leavesAt: number; json: JsonObject }[] = [];
  #newest: Fix | undefined;
  #value: JsonObject[] | undefined;
  /** Until then the window holds a fix for which there was no room. */
  #incompleteUntil = -Infinity;

  constructor(
    context: WatchContext,
    record: DeviceRecord,
    options: Options,
    private readonly windowMs: number,
  ) {
    super(context, record, options);
  }

  override bind(): void {
    super.bind();
    if (this.#newest && this.#newest === this.believed.newest) return;
    [this.#fixes, this.#value, this.#incompleteUntil] = [[], undefined, -Infinity];
    for (const fix of this.believed.history.recentFixes) this.#add(fix);
    this.#newest = this.believed.newest;
  }

  override update(isMoreComing: boolean): void {
    const { newest } = this.believed;
    if (newest && newest !== this.#newest) this.#add((this.#newest = newest));
    // Each value is a copy of the whole track, so a payload of many fixes gives only one.
    if (!isMoreComing) super.update(false);
  }

  protected valueAt(now: number): Data | ErrorValue {
    while (this.#fixes[0] && this.#fixes[0].leavesAt <= now) {
      this.#fixes.shift();
      this.#value = undefined;
    }
    const isIncomplete = now < this.#incompleteUntil;
    this.changesAt = isIncomplete ? this.#incompleteUntil : (this.#fixes[0]?.leavesAt ?? Infinity);
    return isIncomplete ? TOO_LONG : (this.#value ??= this.#fixes.map(({ json }) => json));
  }

  #add(fix: Fix): void {
    if (this.#fixes.at(-1)?.time === fix.time) this.#fixes.pop();
    this.#fixes.push({ time: fix.time, leavesAt: fix.takenAt + this.windowMs + 1, json: describeFix(fix) });
    if (this.#fixes.length > MAX_TRACK_FIXES) this.#incompleteUntil = this.#fixes.shift()!.leavesAt;
    this.#value = undefined;
  }
}
