import { checkFinite } from "./numbers.ts";

/** The same meridian within ±180. A longitude in that range, ends included, stays as it is. */
export function normaliseLongitude(degrees: number): number {
  checkFinite(degrees, "the longitude");
  const rest = degrees % 360;
  return rest > 180 ? rest - 360 : rest < -180 ? rest + 360 : rest + 0;
}

/** The latitude reached by going on over the pole, so 100 is 80. That place lies on the opposite meridian. */
export function normaliseLatitude(degrees: number): number {
  checkFinite(degrees, "the latitude");
  const angle = normaliseLongitude(degrees);
  return Math.abs(angle) > 90 ? Math.sign(angle) * 180 - angle : angle;
}

/** An azimuth within ±180 as a heading from 0 up to, but without, 360. */
export function compass(azimuth: number): number {
  return azimuth < 0 ? (azimuth + 360) % 360 : azimuth + 0;
}
