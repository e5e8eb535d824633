import { GeometryError } from "../error.ts";
import { checkFinite } from "../paths/numbers.ts";
import { parseTimestamp, type Timestamp } from "./timestamp.ts";
import { isFields, isTrack, readTrack, type Sample, type Track } from "./track.ts";

/** What is known of a motion with constant acceleration, in milliseconds, metres, m/s and m/s². */
export interface Quantities {
  readonly durationMs: number;
  readonly distance?: number;
  readonly initialSpeed?: number;
  readonly finalSpeed?: number;
  readonly acceleration?: number;
}

/** Milliseconds from a track's first fix to its last, or from one time to another. */
export function timeSpan(from: Track | Timestamp, to?: Timestamp): number {
  if (to !== undefined) return parseTimestamp(to) - parseTimestamp(from as Timestamp);
  const samples = readTrack(from);
  return samples.at(-1)!.time - samples[0]!.time;
}

/** Metres from fix to fix along a track, or those covered in `durationMs` from `initialSpeed` under `acceleration`. */
export function travelDistance(motion: Track | Quantities): number {
  if (isTrack(motion)) return readTrack(motion).at(-1)!.travelled;
  const known = readQuantities(motion, [["initialSpeed"], ["initialSpeed", "acceleration"]]);
  const seconds = known.durationMs / 1000;
  return finite(known.initialSpeed! * seconds + ((known.acceleration ?? 0) * seconds ** 2) / 2);
}

/** The mean speed in m/s along a track, or over a `distance` in `durationMs`. Reported speeds play no part. */
export function speed(motion: Track | Quantities): number {
  if (!isTrack(motion)) {
    const { distance, durationMs } = readQuantities(motion, [["distance"]]);
    return finite(distance! / secondsOf(durationMs));
  }
  const samples = readMoving(motion);
  return speedBetween(samples[0]!, samples.at(-1)!);
}

/** The greatest mean speed in m/s between two successive fixes. Reported speeds play no part. */
export function topSpeed(track: Track): number {
  return legsOf(readMoving(track)).reduce((top, leg) => Math.max(top, leg.speed), 0);
}

/** The mean change of speed in m/s², along a track or from `initialSpeed` and either `finalSpeed` or `distance`. */
export function acceleration(motion: Track | Quantities): number {
  if (isTrack(motion)) return accelerationAlong(readMoving(motion));
  const { durationMs, initialSpeed, finalSpeed, distance } = readQuantities(motion, [
    ["initialSpeed", "finalSpeed"],
    ["initialSpeed", "distance"],
  ]);
  const seconds = secondsOf(durationMs);
  return finite(((finalSpeed ?? (2 * distance!) / seconds - initialSpeed!) - initialSpeed!) / seconds);
}

function accelerationAlong(samples: readonly Sample[]): number {
  const [first, last] = [samples[0]!, samples.at(-1)!];
  const mean = speedBetween(first, last);
  const seconds = (last.time - first.time) / 1000;
  if (first.speed !== undefined) return finite(((last.speed ?? 2 * mean - first.speed) - first.speed) / seconds);
  if (last.speed !== undefined) return finite((2 * (last.speed - mean)) / seconds);
  const legs = legsOf(samples);
  if (legs.length < 2) throw new GeometryError("an acceleration needs a reported speed, or fixes at three times");
  return finite((legs.at(-1)!.speed - legs[0]!.speed) / secondsOf(legs.at(-1)!.middle - legs[0]!.middle));
}

function readMoving(track: unknown): Sample[] {
  const samples = readTrack(track);
  if (samples.at(-1)!.time === samples[0]!.time) throw new GeometryError("the track needs fixes at two times");
  return samples;
}

/** Fixes that share a time make one leg with the way to the first of them, or at the start with the way onwards. */
function legsOf(samples: readonly Sample[]): { speed: number; middle: number }[] {
  const first = samples[0]!;
  const ends = samples.filter(({ time }, index) => time > first.time && time !== samples[index + 1]?.time);
  return ends.map((to, index) => {
    const from = ends[index - 1] ?? first;
    return { speed: speedBetween(from, to), middle: (from.time + to.time) / 2 };
  });
}

function speedBetween(from: Sample, to: Sample): number {
  return finite((to.travelled - from.travelled) / secondsOf(to.time - from.time));
}

/** Takes `durationMs` and exactly one of the given sets of keys. */
function readQuantities(value: unknown, choices: readonly (readonly (keyof Quantities)[])[]): Quantities {
  const sets = choices.map((keys): string[] => ["durationMs", ...keys]);
  const given = isFields(value) ? Object.entries(value).filter(([, number]) => number !== undefined) : [];
  if (!sets.some((keys) => keys.length === given.length && given.every(([key]) => keys.includes(key)))) {
    throw new GeometryError(`expected a track, or ${sets.map((keys) => `{${keys.join(", ")}}`).join(" or ")}`);
  }
  for (const [key, number] of given as [string, number][]) {
    checkFinite(number, `"${key}"`);
    if (number < 0 && key !== "acceleration") throw new GeometryError(`"${key}" must not be negative`);
  }
  return value as Quantities;
}

function secondsOf(milliseconds: number): number {
  if (milliseconds === 0) throw new GeometryError("the duration must be more than 0");
  return milliseconds / 1000;
}

function finite(result: number): number {
  checkFinite(result, "the result");
  return result;
}
