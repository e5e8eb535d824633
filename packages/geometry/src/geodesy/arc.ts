import { EQUATORIAL_RADIUS, FLATTENING, RADIANS } from "./ellipsoid.ts";

// Bounds are taken in the stretched space: earth-centred, with the polar axis drawn out until the ellipsoid is a sphere
// of the equatorial radius. That lengthens no way by more than a/b, and shortens none.

export interface Box {
  readonly minX: number;
  readonly minY: number;
  readonly minZ: number;
  readonly maxX: number;
  readonly maxY: number;
  readonly maxZ: number;
}

/** An edge, straight in longitude and latitude, or a point. It keeps within `sag` of its chord from a to b. */
export class Arc implements Box {
  declare readonly ax: number;
  declare readonly ay: number;
  declare readonly az: number;
  declare readonly bx: number;
  declare readonly by: number;
  declare readonly bz: number;
  declare readonly sag: number;
  declare readonly minX: number;
  declare readonly minY: number;
  declare readonly minZ: number;
  declare readonly maxX: number;
  declare readonly maxY: number;
  declare readonly maxZ: number;
  declare readonly lon0: number;
  declare readonly lat0: number;
  declare readonly lon1: number;
  declare readonly lat1: number;

  // The fields are only declared, because one that starts as undefined is no longer stored as a plain number.
  constructor(lon0: number, lat0: number, lon1: number, lat1: number) {
    this.lon0 = lon0;
    this.lat0 = lat0;
    this.lon1 = lon1;
    this.lat1 = lat1;
    const fromAxis = distanceFromAxis(lat0);
    this.bx = this.ax = fromAxis * Math.cos(lon0 * RADIANS);
    this.by = this.ay = fromAxis * Math.sin(lon0 * RADIANS);
    this.bz = this.az = fromAxis * (1 - FLATTENING) * Math.tan(lat0 * RADIANS);
    if (lon0 !== lon1 || lat0 !== lat1) {
      const endFromAxis = distanceFromAxis(lat1);
      this.bx = endFromAxis * Math.cos(lon1 * RADIANS);
      this.by = endFromAxis * Math.sin(lon1 * RADIANS);
      this.bz = endFromAxis * (1 - FLATTENING) * Math.tan(lat1 * RADIANS);
    }
    const sag = (this.sag = sagOf(lon0, lat0, lon1, lat1));
    this.minX = Math.min(this.ax, this.bx) - sag;
    this.minY = Math.min(this.ay, this.by) - sag;
    this.minZ = Math.min(this.az, this.bz) - sag;
    this.maxX = Math.max(this.ax, this.bx) + sag;
    this.maxY = Math.max(this.ay, this.by) + sag;
    this.maxZ = Math.max(this.az, this.bz) + sag;
  }

  /** In degrees; 0 for a point. */
  get span(): number {
    return Math.max(Math.abs(this.lon1 - this.lon0), Math.abs(this.lat1 - this.lat0));
  }

  halves(): [Arc, Arc] {
    const lon = (this.lon0 + this.lon1) / 2;
    const lat = (this.lat0 + this.lat1) / 2;
    return [new Arc(this.lon0, this.lat0, lon, lat), new Arc(lon, lat, this.lon1, this.lat1)];
  }
}

function distanceFromAxis(lat: number): number {
  const slope = (1 - FLATTENING) * Math.tan(lat * RADIANS);
  return EQUATORIAL_RADIUS / Math.sqrt(1 + slope * slope);
}

/** A curve strays from its chord by at most an eighth of its second derivative; 2% cover the flattening. */
export function sagOf(lon0: number, lat0: number, lon1: number, lat1: number): number {
  const east = Math.abs(lon1 - lon0) * RADIANS;
  const north = Math.abs(lat1 - lat0) * RADIANS;
  const widest = east === 0 || lat0 * lat1 <= 0 ? 1 : Math.cos(Math.min(Math.abs(lat0), Math.abs(lat1)) * RADIANS);
  return (1.02 * EQUATORIAL_RADIUS * (widest * east * east + 2 * east * north + north * north)) / 8;
}

export function squaredBoxGap(p: Box, q: Box): number {
  const x = gapOnAxis(p.minX - q.maxX, q.minX - p.maxX);
  const y = gapOnAxis(p.minY - q.maxY, q.minY - p.maxY);
  const z = gapOnAxis(p.minZ - q.maxZ, q.minZ - p.maxZ);
  return x * x + y * y + z * z;
}

function gapOnAxis(after: number, before: number): number {
  return after > 0 ? after : before > 0 ? before : 0;
}

/** The distance between the chords of two arcs, with the polar axis scaled by `zScale`. */
export function chordGap(p: Arc, q: Arc, zScale: number): number {
  const ux = p.bx - p.ax;
  const uy = p.by - p.ay;
  const uz = (p.bz - p.az) * zScale;
  const vx = q.bx - q.ax;
  const vy = q.by - q.ay;
  const vz = (q.bz - q.az) * zScale;
  const wx = p.ax - q.ax;
  const wy = p.ay - q.ay;
  const wz = (p.az - q.az) * zScale;
  const uu = ux * ux + uy * uy + uz * uz;
  const uv = ux * vx + uy * vy + uz * vz;
  const uw = ux * wx + uy * wy + uz * wz;
  const vv = vx * vx + vy * vy + vz * vz;
  const vw = vx * wx + vy * wy + vz * wz;
  // Through the common normal, which keeps its digits when the chords are nearly parallel.
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const along = nx * (vy * wz - vz * wy) + ny * (vz * wx - vx * wz) + nz * (vx * wy - vy * wx);
  const t = fraction(uv * fraction(along, nx * nx + ny * ny + nz * nz) + vw, vv);
  const s = fraction(uv * t - uw, uu);
  return Math.sqrt((wx + s * ux - t * vx) ** 2 + (wy + s * uy - t * vy) ** 2 + (wz + s * uz - t * vz) ** 2);
}

function fraction(part: number, whole: number): number {
  return part <= 0 || whole === 0 ? 0 : part >= whole ? 1 : part / whole;
}
