// The other names under which senders write a time, an accuracy or a speed.
import type { JsonObject } from "@geosapl/engine";
import { KILOMETRE_AN_HOUR, KNOT, MILE_AN_HOUR } from "./values.ts";

/** By role, as `plainName` writes them. */
export const OTHER_KEYS = {
  /** These date the position itself, where `time` may date only the message. */
  fixTime: [
    ...["fix", "gps", "gnss", "position", "location"].flatMap((of) => [`${of}time`, `${of}timestamp`]),
    ...["lastseen", "lastfix", "lasttimestamp", "recordedat", "measuredat", "capturedat", "locatedat"],
  ],
  time: ["time", "timestamp", "timestampms", "ts", "tst", "datetime", "devicetime", "unixtime", "lastupdated"],
  accuracy: [
    "accuracy",
    "acc",
    "hacc",
    "haccuracy",
    "accuracym",
    "gpsaccuracy",
    "positionaccuracy",
    "locationaccuracy",
  ],
  /** Apple's name, under which a negative number marks the coordinates as invalid. */
  horizontalAccuracy: ["horizontalaccuracy"],
  speedUnit: ["speedunit", "speedunits"],
};

/** In m/s. */
export const SPEED_UNITS: ReadonlyMap<string, number> = new Map([
  ...["ms", "mps"].map((name) => [name, 1] as const),
  ...["kmh", "kph", "kmph"].map((name) => [name, KILOMETRE_AN_HOUR] as const),
  ...["kn", "kt", "kts", "knots"].map((name) => [name, KNOT] as const),
  ["mph", MILE_AN_HOUR],
]);

type Role = keyof typeof OTHER_KEYS | "speed";
export type KeysByRole = Partial<Record<Role, string[]>>;

const ROLES = new Map<string, Role>([
  ...Object.entries(OTHER_KEYS).flatMap(([role, names]) => names.map((name) => [name, role as Role] as const)),
  ...[...SPEED_UNITS.keys()].map((unit) => [`speed${unit}`, "speed"] as const),
]);

const LONGEST_KEY = 32;
const MOST_REMEMBERED = 2048;
/** A fleet sends the same few keys again and again. */
const remembered = new Map<string, Role | null>();

/** `gps_time`, `gpsTime` and `GPS Time` are one name. */
export function plainName(key: string): string {
  return key.toLowerCase().replace(/[^a-z\d]/g, "");
}

export function roleOf(key: string): Role | null {
  let role = remembered.get(key);
  if (role !== undefined) return role;
  if (key.length > LONGEST_KEY) return null;
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(key, (role = ROLES.get(plainName(key)) ?? null));
  return role;
}

/** The keys that have a role and a value. */
export function keysByRole(members: JsonObject): KeysByRole {
  const found: KeysByRole = {};
  for (const key in members) {
    const role = roleOf(key);
    if (role && (members[key] ?? null) !== null) (found[role] ??= []).push(key);
  }
  return found;
}
