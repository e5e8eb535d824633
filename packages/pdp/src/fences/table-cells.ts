// Geometries as they stand in the cells of a table.
import { GeometryError, readWktFeatures, type WkbReader } from "@geosapl/geometry";
import { parseJson } from "@geosapl/engine";
import type { Geometry } from "geojson";

const WKT =
  /^(?:SRID ?= ?\d+ ?; ?)?(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON|CURVE|SURFACE)|GEOM(?:ETRY)?COLLECTION|LINEARRING|TRIANGLE|TIN|POLYHEDRALSURFACE|CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|CIRCLE) ?(?:ZM|Z|M)?\s*(?:\(\s*(?:[(\d.+-]|[a-z]{1,20} ?[ZM]{0,2} ?(?:\(|EMPTY))|EMPTY$)/i;
/** As PostgreSQL writes a bytea, also in COPY, and as other databases write a blob. */
const HEX_PREFIX = /^(?:\\{1,2}x|0x|x(?='))/i;
/** A byte order, a type in that order, and at least a count. */
const WKB = /^'?(?:01[\da-f]{2}0[\da-f]00[\da-f]0|00[\da-f]0000[\da-f]{3})[\da-f]{8}/i;

/** Whether a text starts as hexadecimal WKB. A number such as 010100000012345678 does so too, but is too short. */
export function isHexWkb(text: string): boolean {
  const start = text.slice(0, 64).replace(HEX_PREFIX, "");
  return WKB.test(start) && (start.length >= 42 || /0{8}'?$/.test(start));
}

export function isGeometry(cell: string): boolean {
  return WKT.test(cell) || isHexWkb(cell) || (cell.startsWith("{") && /"(?:coordinates|geometries)"/.test(cell));
}

export function isPoint(cell: string): boolean {
  const start = cell.slice(0, 64).replace(HEX_PREFIX, "");
  return /^(?:SRID ?= ?\d+ ?; ?)?POINT|^\{\s*"type"\s*:\s*"Point"|^'?(?:01(?:0100|e903|d107|b90b)|00.000(?:0001|03e9|07d1|0bb9))/i.test(
    start,
  );
}

/** Whether a text has what may be the remains of a geometry or a centre, so that it must not pass for a title. */
export function hasCoordinates(text: string): boolean {
  return /\(\(\s*[\d+-]|\(-?[\d.]{1,30} -?\d|\[\[-?\d|[\da-f]{42}|(?:^|x)0[01][\da-f]{2}0[\da-f]0|\d[.,]\d{3,20}\D{1,4}\d{1,3}[.,]\d{3}/i.test(
    text,
  );
}

export function fromHex(text: string): Buffer {
  const digits = text.replace(HEX_PREFIX, "").replace(/^'([^']*)'$/, "$1");
  if (/[^\da-f]/i.test(digits)) throw new GeometryError("the WKB holds something that is not a hexadecimal digit");
  if (digits.length % 2 === 1) throw new GeometryError("the WKB is cut short");
  return Buffer.from(digits, "hex");
}

/** WKT, EWKT, hexadecimal WKB or GeoJSON, the last not yet checked. Null for an empty point. Throws a GeometryError. */
export function readGeometry(cell: string, wkb: WkbReader): Geometry | null {
  if (cell.startsWith("{")) return fromJson(cell);
  if (/^[\da-f]{8}/i.test(cell) || HEX_PREFIX.test(cell)) return wkb.read(fromHex(cell));
  const geometries = readWktFeatures(cell).features.map(({ geometry }) => geometry);
  return geometries.length > 1 ? { type: "GeometryCollection", geometries } : (geometries[0] ?? null);
}

function fromJson(cell: string): Geometry | null {
  let value;
  try {
    value = parseJson(cell) as { type?: unknown; geometry?: Geometry | null };
  } catch (cause) {
    throw new GeometryError(cause instanceof SyntaxError ? "the geometry is not valid JSON" : (cause as Error).message);
  }
  return value.type === "Feature" && value.geometry ? value.geometry : (value as Geometry);
}

/** Joins again the cells into which a separator has cut a WKT that stands in no quotes. */
export function withWholeWkt(cells: string[], separator: string): string[] {
  const whole: string[] = [];
  for (let at = 0; at < cells.length; at++) {
    const start = at;
    if (separator === ";" && /^SRID=\d+$/i.test(cells[at]!) && WKT.test(cells[at + 1] ?? "")) at++;
    if (separator === "," && WKT.test(cells[at]!)) {
      for (let open = depthOf(cells[at]!); open > 0 && at + 1 < cells.length;) open += depthOf(cells[++at]!);
    }
    whole.push(at === start ? cells[at]! : cells.slice(start, at + 1).join(separator));
  }
  return whole;
}

function depthOf(text: string): number {
  let depth = 0;
  for (let at = 0; at < text.length; at++) depth += text[at] === "(" ? 1 : text[at] === ")" ? -1 : 0;
  return depth;
}
