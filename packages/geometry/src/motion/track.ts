import type { Feature, FeatureCollection, Point } from "geojson";
import { GeometryError, placed } from "../error.ts";
import { wayBetween } from "../geodesy/ellipsoid.ts";
import { checkLonLat } from "../geodesy/lon-lat.ts";
import { readShape } from "../shape.ts";
import { parseTimestamp, type Timestamp } from "./timestamp.ts";

/** As `location.fix` gives it, or a Point Feature with `time` or `timestamp`, and perhaps `speed`, as properties. */
export type Fix = { readonly position: Point; readonly time: Timestamp; readonly speed?: number } | Feature<Point>;

/** Fixes, oldest first. */
export type Track = readonly Fix[] | FeatureCollection<Point>;

export type Fields = Readonly<Record<string, unknown>>;

export interface Sample {
  readonly time: number;
  /** Metres travelled since the first fix. */
  readonly travelled: number;
  readonly speed: number | undefined;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isTrack(value: unknown): boolean {
  return Array.isArray(value) || (isFields(value) && value.type === "FeatureCollection");
}

/** At least one sample, in the order of time. */
export function readTrack(track: unknown): Sample[] {
  const fixes = isFields(track) && isTrack(track) ? track.features : track;
  if (!Array.isArray(fixes)) throw new GeometryError("a track must be an array of fixes or a FeatureCollection");
  if (fixes.length === 0) throw new GeometryError("the track has no fixes");
  let last: ReturnType<typeof readFix> | undefined;
  let travelled = 0;
  return Array.from(fixes, (value: unknown, index) => {
    try {
      const fix = readFix(value);
      if (last && fix.time < last.time) throw new GeometryError("it is older than the fix before it");
      if (last) travelled += wayBetween(last.x, last.y, fix.x, fix.y).s12;
      last = fix;
      return { time: fix.time, travelled, speed: fix.speed };
    } catch (cause) {
      throw placed(cause, `fix ${index}`);
    }
  });
}

function readFix(value: unknown): { x: number; y: number; time: number; speed: number | undefined } {
  if (!isFields(value) || (value.type !== "Feature" && value.position === undefined)) {
    throw new GeometryError('expected an object with "position" and "time", or a Feature');
  }
  const shape = readShape(value.type === "Feature" ? value : value.position);
  checkLonLat(shape);
  const { figure } = shape;
  if (figure.type !== "Point") throw new GeometryError("expected a Point");
  const fields = value.type === "Feature" ? ((value.properties ?? {}) as Fields) : value;
  const time = fields.time ?? fields.timestamp;
  if (time === undefined) throw new GeometryError('it has no "time"');
  const speed = fields.speed ?? undefined;
  if (speed !== undefined && !(typeof speed === "number" && Number.isFinite(speed) && speed >= 0)) {
    throw new GeometryError('"speed" must be a number of m/s, and not negative');
  }
  return { x: figure.x, y: figure.y, time: parseTimestamp(time as Timestamp), speed };
}
