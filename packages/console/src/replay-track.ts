import { setImmediate } from "node:timers/promises";
import { type Diagnostic, formatDiagnostic, PolicyError } from "@geosapl/language";
import { type Change, readTrack, replay, ReplayError, type TrackPoint } from "@geosapl/testing/internal";
import type { TrackDiagnostic, TrackRemedy } from "@geosapl/testing/internal";
import type { Puppet } from "./cast.ts";
import { drawPath } from "./drawing.ts";
import { LIMITS } from "./limits.ts";
import type { LonLat, ReplayAnswer } from "./protocol.ts";
import { standInsFor } from "./samples.ts";
import type { Simulation } from "./simulation.ts";
import type { Upload } from "./uploads.ts";

const DAY_MS = 86_400_000;
const POINTS_PER_TURN = 1000;

/** The track reader's hints name options of the command, where the page has fields. */
const HINTS: Record<Exclude<TrackRemedy, "nameColumn">, string> = {
  nameZone: 'name the zone in which the file was written, such as Europe/Berlin or UTC, in the field "Time zone"',
  mendZone: 'give the field "Time zone" a name such as Europe/Berlin, UTC or an offset such as +01:00',
  checkZone: 'check the field "Time zone"',
  nameDateOrder: 'choose the order with the field "Dates"',
  unifyDates: 'write all dates in one order, and name it with the field "Dates"',
};

type Turn = Omit<ReplayAnswer["stretches"][number], "to" | "path">;

/** Plays a track as one of the simulation's devices, while the others stay where they are. Throws why it cannot. */
export async function replayTrack(upload: Upload, simulation: Simulation): Promise<ReplayAnswer> {
  const { stage, question: subscription, puppets } = simulation;
  if (!stage) throw new Error("the folder's errors must be mended first");
  if (!subscription) throw new Error("a track needs a subscription to decide on");
  const id = upload.query.get("device");
  const [first] = puppets.values();
  const moved = id === null ? first : puppets.get(id);
  if (!moved) throw new Error("a track moves a device that the policies read, and they read no such device");
  const others = [...puppets.values()].filter((puppet) => puppet !== moved).map((puppet) => ({ ...puppet }));

  const warnings: string[] = [];
  const warn = (message: string): void => {
    if (warnings.length < LIMITS.diagnostics) warnings.push(message);
  };
  if (others.length > 0) warn(`the track moves ${moved.marker.label}, and the other devices stay where they are`);
  const points = await readPoints(upload, warn).catch((cause: unknown) => {
    throw cause instanceof PolicyError ? new PolicyError(cause.diagnostics.map(forThePage)) : cause;
  });

  const turns: Turn[] = [];
  const take = ({ timeMs: from, ruling: { decision, reason } }: Change): void => {
    if (turns.at(-1)?.from === from) turns.pop();
    if (turns.at(-1)?.decision !== decision) turns.push({ decision, reason, from });
  };
  const options = {
    subscription,
    bindings: [moved, ...others].map(({ marker, device }) => ({ name: marker.id, device })),
    payload: moved.shape,
    standIns: standInsFor(stage.samples),
    libraries: stage.libraries,
    logger: { info: () => undefined, warn, error: warn },
  };
  try {
    for await (const { changes } of replay([stage.content], batches(points, moved, others), options)) {
      changes[0]!.forEach(take);
      if (turns.length > LIMITS.stretches) {
        throw new Error(`the decision changes more than ${LIMITS.stretches} times: use geosapl replay for this track`);
      }
      await setImmediate();
      upload.signal.throwIfAborted();
    }
  } catch (cause) {
    if (!(cause instanceof ReplayError) || cause.line === undefined) throw cause;
    throw new Error(`${upload.name}:${cause.line}: ${cause.message}`, { cause });
  }
  return { points: points.length, stretches: stretchesOf(turns, points), warnings };
}

/** Those of one device, in order of time. */
async function readPoints({ name, chunks, query }: Upload, warn: (message: string) => void): Promise<TrackPoint[]> {
  const dateOrder = query.get("dateOrder") ?? undefined;
  if (dateOrder !== undefined && dateOrder !== "dmy" && dateOrder !== "mdy") throw new Error("dateOrder is dmy or mdy");
  const timeZone = query.get("timeZone") ?? undefined;
  const accuracy = query.has("accuracy") ? Number(query.get("accuracy")) : undefined;
  if (accuracy !== undefined && !(accuracy >= 0 && accuracy < Infinity))
    throw new Error("accuracy is a number of metres");
  let wanted = query.get("trackDevice");
  const points: TrackPoint[] = [];
  let leftOut = 0;
  const track = readTrack(chunks, name, {
    timeZone,
    dateOrder,
    onWarning: (warning) => warn(formatDiagnostic(warning)),
  });
  for await (const batch of track) {
    for (const point of batch) {
      const { device = "" } = point;
      // In a track of one device, a point need not name it.
      if (device === "" && !query.has("trackDevice") ? leftOut === 0 : device === (wanted ??= device))
        points.push({ ...point, accuracy: point.accuracy ?? accuracy });
      else leftOut++;
    }
    if (points.length > LIMITS.trackPoints) {
      throw new Error(`the track has more than ${LIMITS.trackPoints} points: use geosapl replay for it`);
    }
  }
  if (points.length === 0) throw new Error(`the track has no device ${JSON.stringify(wanted)}`);
  if (leftOut > 0) warn(`only ${JSON.stringify(wanted)} is replayed; points of other devices left out: ${leftOut}`);
  if (points.some(({ timeMs }, index) => index > 0 && timeMs < points[index - 1]!.timeMs)) {
    points.sort((first, second) => first.timeMs - second.timeMs);
    warn("the points were not in order of time, and have been sorted");
  }
  if (points.at(-1)!.timeMs - points[0]!.timeMs > LIMITS.trackDays * DAY_MS) {
    throw new Error(`the track spans more than ${LIMITS.trackDays} days: use geosapl replay for it`);
  }
  return points;
}

function forThePage({ remedy, ...diagnostic }: TrackDiagnostic): Diagnostic {
  if (remedy === undefined) return diagnostic;
  const hint = remedy === "nameColumn" ? `${diagnostic.hint!} (an option of geosapl replay)` : HINTS[remedy];
  return { ...diagnostic, hint };
}

function* batches(points: readonly TrackPoint[], moved: Puppet, others: readonly Puppet[]): Generator<TrackPoint[]> {
  for (let start = 0; start < points.length; start += POINTS_PER_TURN) {
    yield points.slice(start, start + POINTS_PER_TURN).flatMap((point) => [
      ...others.map(({ marker, place: { position, accuracy, altitude } }) => {
        const { timeMs, line } = point;
        return { timeMs, line, longitude: position[0], latitude: position[1], accuracy, altitude, device: marker.id };
      }),
      { ...point, device: moved.marker.id },
    ]);
  }
}

/** A stretch runs from where the device was last seen when it began to the same point of the next, so none has a gap. */
function stretchesOf(turns: readonly Turn[], points: readonly TrackPoint[]): ReplayAnswer["stretches"] {
  const share = LIMITS.drawnVertices / points.length;
  let index = 0;
  const seek = (time: number): number => {
    while ((points[index + 1]?.timeMs ?? Infinity) <= time) index++;
    return index;
  };
  return turns.map((turn, at) => {
    const to = turns[at + 1]?.from ?? points.at(-1)!.timeMs;
    const path = points
      .slice(seek(turn.from), seek(to) + 1)
      .map(({ longitude, latitude }): LonLat => [longitude, latitude]);
    return { ...turn, to, path: drawPath(path, share) };
  });
}
