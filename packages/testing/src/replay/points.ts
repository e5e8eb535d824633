import type { TrackPoint } from "../tracks/read-track.ts";
import { ReplayError } from "./errors.ts";

export type Track = AsyncIterable<readonly TrackPoint[]> | Iterable<readonly TrackPoint[]>;

export const DISORDER_RULES = ["refuse", "sort", "skip"] as const;
export type DisorderRule = (typeof DISORDER_RULES)[number];

const MOST_SORTED_POINTS = 5_000_000;
const MOST_NAMES_SHOWN = 10;

/** The points of the named devices. With no names, the track must be that of one device, which a point need not name. */
export async function* ofDevices(
  track: Track,
  names: readonly string[],
  warn: (message: string) => void,
): AsyncGenerator<readonly TrackPoint[]> {
  const [wanted, missing, others] = [new Set(names), new Set(names), new Set<string>()];
  let sole: string | undefined;
  const unnamed = { count: 0, line: 0 };
  const isWanted = (point: TrackPoint): boolean => {
    const { device = "" } = point;
    if (wanted.size === 0) {
      if (device === "" || device === (sole ??= device)) return true;
      throw new ReplayError(
        `the track has several devices, among them ${quoted([sole, device])}`,
        "trackDevice",
        point.line,
      );
    }
    if (device === "" && !wanted.has("") && unnamed.count++ === 0) unnamed.line = point.line;
    missing.delete(device);
    if (device !== "" && others.size < MOST_NAMES_SHOWN) others.add(device);
    return wanted.has(device);
  };
  for await (const points of track) yield points.filter(isWanted);
  if (missing.size === 0) {
    if (unnamed.count > 0)
      warn(`skipped points that name no device: ${unnamed.count}, the first in line ${unnamed.line}`);
    return;
  }
  const found = others.size > 0 ? `it has ${quoted(others)}` : "it names none";
  throw new ReplayError(`the track has no device ${quoted(missing)}; ${found}`);
}

function quoted(names: Iterable<string>): string {
  return Array.from(names, (name) => JSON.stringify(name)).join(", ");
}

/** The points in order of time, and those of one time in the order of the file. No batch is empty. */
export async function* inOrder(
  track: Track,
  rule: DisorderRule,
  warn: (message: string) => void,
): AsyncGenerator<readonly TrackPoint[]> {
  let newest: TrackPoint | undefined;
  let firstSkipped: TrackPoint | undefined;
  let skipped = 0;
  const isInOrder = (point: TrackPoint): boolean => {
    // No device's payload can state such a time.
    if (!(point.timeMs >= 0)) throw new ReplayError("this point is dated before 1970", undefined, point.line);
    if (!newest || point.timeMs >= newest.timeMs) {
      newest = point;
      return true;
    }
    if (rule === "refuse") {
      const [time, before] = [point, newest].map(({ timeMs }) => new Date(timeMs).toISOString());
      const message = `this point, of ${time!}, is older than the one of ${before!} on line ${newest.line}`;
      throw new ReplayError(message, "order", point.line);
    }
    firstSkipped ??= point;
    skipped++;
    return false;
  };
  for await (const points of rule === "sort" ? sorted(track) : track) {
    const kept = points.filter(isInOrder);
    if (kept.length > 0) yield kept;
  }
  if (firstSkipped) warn(`points skipped as out of time order: ${skipped}, the first on line ${firstSkipped.line}`);
}

async function* sorted(track: Track): AsyncGenerator<readonly TrackPoint[]> {
  const all: TrackPoint[] = [];
  for await (const points of track) {
    for (const point of points) all.push(point);
    if (all.length > MOST_SORTED_POINTS) throw new ReplayError(`at most ${MOST_SORTED_POINTS} points can be sorted`);
  }
  yield all.sort((first, second) => first.timeMs - second.timeMs);
}
