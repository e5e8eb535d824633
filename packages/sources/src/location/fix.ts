import type { JsonObject } from "@geosapl/engine";

/** Where a device was, in degrees, metres and m/s. What it did not report is NaN, so that a fix packs into doubles. */
export interface Fix {
  /** Milliseconds since the epoch, by the device's clock. */
  readonly time: number;
  /** When the PDP got it, by the PDP's clock. */
  readonly arrival: number;
  readonly lon: number;
  readonly lat: number;
  readonly accuracy: number;
  readonly altitude: number;
  readonly speed: number;
  readonly heading: number;
}

const MEASURES = ["accuracy", "altitude", "speed", "heading"] as const;

/** Whether two fixes agree in all but their times. */
export function saysTheSame(a: Fix, b: Fix): boolean {
  return a.lon === b.lon && a.lat === b.lat && MEASURES.every((key) => Object.is(a[key], b[key]));
}

export function pointOf({ lon, lat }: Fix): { type: "Point"; coordinates: number[] } {
  return { type: "Point", coordinates: [lon, lat] };
}

/** The fix as policies see it. */
export function describeFix(fix: Fix): JsonObject {
  const measures = MEASURES.filter((key) => !Number.isNaN(fix[key])).map((key) => [key, fix[key]] as const);
  return { position: pointOf(fix), time: new Date(fix.time).toISOString(), ...Object.fromEntries(measures) };
}
