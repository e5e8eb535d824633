import type { ErrorValue, JsonObject } from "@geosapl/engine";
import type { Position } from "../fix.ts";
import type { Options } from "../options.ts";
import { whyUnusable } from "../tracker/state.ts";
import type { Tracker } from "../tracker/tracker.ts";
import { FenceReader } from "./fence-readers.ts";
import { Reader } from "./reader.ts";

/** What one open `location` attribute knows of its device. */
export interface ReaderState {
  /** As the policy names it, credentials included. */
  readonly device: JsonObject;
  readonly options: Options;
  /** The last fixes that came, oldest first. */
  readonly received: readonly Position[];
  /** The newest fix that passed the attribute's options. */
  readonly believed: Position | undefined;
  /** Why that cannot be used, or why there is none. */
  readonly error: ErrorValue | undefined;
  /** Why the last fix that came was not believed. */
  readonly rejection: ErrorValue | undefined;
  /** The device is in a fence, and not inside until this wall time. */
  readonly dwellEndsAt: number | undefined;
}

/** For tools that show the work. */
export function inspectReaders(tracker: Tracker): ReaderState[] {
  const now = tracker.clock.now();
  const readers = [...tracker.records()].flatMap((record) =>
    record.readers.filter((reader) => reader instanceof Reader),
  );
  return readers.map((reader) => {
    const { record, options } = reader;
    record.applyPlan();
    const error = whyUnusable(record, reader.believed, options.maxAgeMs, now);
    const dwellEndsAt = reader instanceof FenceReader && !error ? reader.dwellEndsAt : undefined;
    return {
      device: reader.device!,
      options,
      received: record.history.recentFixes,
      believed: reader.believed.newest,
      error,
      rejection: reader.believed.rejection,
      dwellEndsAt: dwellEndsAt === undefined ? undefined : dwellEndsAt + tracker.clock.wallOffset,
    };
  });
}
