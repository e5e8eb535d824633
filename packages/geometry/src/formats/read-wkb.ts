import type { Geometry, Position } from "geojson";
import { type Crs, resolveCrs } from "../crs/crs.ts";
import { GeometryError } from "../error.ts";
import { GEOMETRY_LIMITS } from "../limits.ts";
import { samePlace } from "./positions.ts";

/** By their codes in OGC 06-103 and SQL/MM. */
const TYPES = [
  ...["", "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"],
  ...["CircularString", "CompoundCurve", "CurvePolygon", "MultiCurve", "MultiSurface", "", ""],
  ...["PolyhedralSurface", "TIN", "Triangle"],
];
/** PostGIS sets these bits of the type. ISO adds 1000 for Z and 2000 for M instead. */
const [HAS_Z, HAS_M, HAS_SRID] = [0x80000000, 0x40000000, 0x20000000];

interface Header {
  readonly type: string;
  readonly isLittleEndian: boolean;
  readonly hasZ: boolean;
  readonly positionBytes: number;
  readonly crs: Crs | undefined;
}

/** Reads WKB and EWKB. All that one reader reads counts against GEOMETRY_LIMITS together. Throws a GeometryError. */
export class WkbReader {
  #view: DataView = new DataView(new ArrayBuffer(0));
  #at = 0;
  #vertices = 0;
  #parts = 0;

  /** The one geometry that fills the bytes, with closed rings, and in WGS84 if it has an SRID. Null for an empty point. */
  read(bytes: Uint8Array): Geometry | null {
    this.#open(bytes);
    const geometry = this.#geometry(0, undefined);
    if (this.#at < bytes.length) throw new GeometryError("the WKB goes on after the end of its geometry");
    return geometry;
  }

  /** Geometries that follow each other with nothing in between. A line end may follow the last. */
  readAll(bytes: Uint8Array): (Geometry | null)[] {
    this.#open(bytes);
    const geometries = [];
    const isLineEnd = (byte: number): boolean => byte === 0x0a || byte === 0x0d;
    do geometries.push(this.#geometry(0, undefined));
    while (!bytes.subarray(this.#at).every(isLineEnd));
    return geometries;
  }

  #open(bytes: Uint8Array): void {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#at = 0;
  }

  #geometry(depth: number, outerCrs: Crs | undefined): Geometry | null {
    const { nesting } = GEOMETRY_LIMITS;
    const header = this.#header(outerCrs);
    const members = (): Geometry[] => {
      if (depth >= nesting + Number(header.type !== "GeometryCollection")) {
        throw new GeometryError(`collections are nested more than ${nesting} deep`);
      }
      return this.#list(header, () => this.#geometry(depth + 1, header.crs)).filter((member) => member !== null);
    };
    const partsOf = <T>(type: "Point" | "LineString" | "Polygon"): T[] =>
      members().map((member) => {
        if (member.type !== type) throw new GeometryError(`a ${header.type} holds a ${member.type}`);
        return member.coordinates as T;
      });
    // Programs declare the curved types for whole layers, in which most or all pieces are straight.
    switch (header.type) {
      case "Point":
        return this.#point(header);
      case "LineString":
        return { type: "LineString", coordinates: this.#line(header) };
      case "CompoundCurve":
        return { type: "LineString", coordinates: joined(partsOf("LineString")) };
      case "Polygon":
      case "Triangle":
        return asPolygon(this.#list(header, () => this.#ring(header)));
      case "CurvePolygon":
        return asPolygon(partsOf("LineString"));
      case "MultiPoint":
        return { type: "MultiPoint", coordinates: partsOf("Point") };
      case "MultiLineString":
      case "MultiCurve":
        return { type: "MultiLineString", coordinates: partsOf("LineString") };
      case "GeometryCollection":
        return { type: "GeometryCollection", geometries: members() };
      case "CircularString":
        throw new GeometryError("CIRCULARSTRING is not supported; convert curves to straight lines first");
      default:
        return { type: "MultiPolygon", coordinates: partsOf("Polygon") };
    }
  }

  /** byteOrder type srid? */
  #header(outerCrs: Crs | undefined): Header {
    this.#countPart();
    const order = this.#view.getUint8(this.#take(1));
    if (order > 1) throw new GeometryError("this is not WKB: a geometry starts with the byte 00 or 01");
    const isLittleEndian = order === 1;
    const word = this.#view.getUint32(this.#take(4), isLittleEndian);
    const code = word & ~(HAS_Z | HAS_M | HAS_SRID);
    const [type, iso] = [TYPES[code % 1000], Math.floor(code / 1000)];
    if (!type || iso > 3) throw new GeometryError(`WKB has no geometry type ${code}`);
    const hasZ = (word & HAS_Z) !== 0 || iso % 2 === 1;
    const hasM = (word & HAS_M) !== 0 || iso >= 2;
    const srid = word & HAS_SRID ? this.#view.getInt32(this.#take(4), isLittleEndian) : 0;
    // PostGIS says 0 for a system that it does not know, and once said -1.
    const crs = srid > 0 ? resolveCrs(`EPSG:${srid}`) : outerCrs;
    return { type, isLittleEndian, hasZ, positionBytes: 8 * (2 + Number(hasZ) + Number(hasM)), crs };
  }

  #point(header: Header): Geometry | null {
    const at = this.#take(header.positionBytes);
    const isMissing = (offset: number): boolean => Number.isNaN(this.#view.getFloat64(offset, header.isLittleEndian));
    return isMissing(at) && isMissing(at + 8) ? null : { type: "Point", coordinates: this.#position(at, header) };
  }

  #ring(header: Header): Position[] {
    this.#countPart();
    return this.#line(header);
  }

  #line(header: Header): Position[] {
    const line = this.#list(header, () => this.#position(this.#take(header.positionBytes), header));
    if (line.length === 1) throw new GeometryError("a line needs at least 2 positions, and has 1");
    return line;
  }

  #position(at: number, { isLittleEndian, hasZ, crs }: Header): Position {
    const { vertices } = GEOMETRY_LIMITS;
    if (++this.#vertices > vertices) throw new GeometryError(`more than ${vertices} positions in all`);
    let [x, y] = [this.#view.getFloat64(at, isLittleEndian), this.#view.getFloat64(at + 8, isLittleEndian)];
    if (!Number.isFinite(x) || !Number.isFinite(y)) throw new GeometryError("a coordinate is not a finite number");
    if (crs) [x, y] = crs.toLonLat(x, y);
    const z = hasZ ? this.#view.getFloat64(at + 16, isLittleEndian) : NaN;
    return Number.isFinite(z) ? [x, y, z] : [x, y];
  }

  /** count item*. Nothing is reserved for the count, which a damaged file overstates. */
  #list<T>({ isLittleEndian }: Header, item: () => T): T[] {
    const items: T[] = [];
    for (let left = this.#view.getUint32(this.#take(4), isLittleEndian); left > 0; left--) items.push(item());
    // The copy has no spare room, which counts at millions of lists.
    return items.slice();
  }

  #take(bytes: number): number {
    if ((this.#at += bytes) > this.#view.byteLength) throw new GeometryError("the WKB is cut short");
    return this.#at - bytes;
  }

  #countPart(): void {
    const { parts } = GEOMETRY_LIMITS;
    if (++this.#parts > parts) throw new GeometryError(`more than ${parts} geometries and rings in all`);
  }
}

function joined(pieces: Position[][]): Position[] {
  const line: Position[] = [];
  for (const piece of pieces) {
    const [end, start] = [line.at(-1), piece[0]];
    for (let index = end && start && samePlace(end, start) ? 1 : 0; index < piece.length; index++) {
      line.push(piece[index]!);
    }
  }
  return line;
}

function asPolygon(rings: Position[][]): Geometry {
  if (rings.every(({ length }) => length === 0)) return { type: "Polygon", coordinates: [] };
  for (const ring of rings) {
    if (ring[0] && !samePlace(ring[0], ring.at(-1)!)) ring.push([...ring[0]]);
    if (ring.length < 4) throw new GeometryError("a ring needs at least 3 corners");
  }
  return { type: "Polygon", coordinates: rings };
}
