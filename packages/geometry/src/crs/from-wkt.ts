import { GeometryError } from "../error.ts";
import { converterFor } from "./converter.ts";
import { type Crs, crsOf, resolveCrs } from "./crs.ts";
import { epsgByEsriName } from "./epsg.ts";

const LONGEST_TEXT = 64 * 1024;
const OWN_CODE = /(?:AUTHORITY|ID)\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/;
const SPHEROID = /(?:SPHEROID|ELLIPSOID)\[\s*"[^"]*"\s*,\s*([\d.]+)\s*,\s*([\d.]+)(?:[^[\]]|\[[^\]]*\])*\]/;
/** More than any shift of datum, and less than a changed zone or origin. */
const SAME_PLACE_DEGREES = 0.02;

/** The system that the WKT of a .prj file describes. Throws a GeometryError rather than guess a datum. */
export function crsFromWkt(wkt: string): Crs {
  const text = wkt.trim();
  const name = text.length > LONGEST_TEXT ? undefined : /^[A-Z_]+\[\s*"([^"]*)"/.exec(text)?.[1];
  if (name === undefined) throw new GeometryError("this is not the WKT of a coordinate system");
  const code = OWN_CODE.exec(text)?.[1];
  if (code !== undefined) return resolveCrs(`EPSG:${code}`);

  const horizontal = horizontalPart(text);
  const entry = epsgByEsriName(/"([^"]*)"/.exec(horizontal)![1]!);
  const named = entry && crsOf(entry);
  if (named && (horizontal.startsWith("GEOG") || keepsItsName(horizontal, named))) return named;

  const label = JSON.stringify(name.slice(0, 80));
  const converter = converterFor(withDatumShift(horizontal, label), label);
  return { ...converter, isLonLat: false, dimension: 2, northingFirst: false, usesAuthorityOrder: false };
}

/** Without the vertical system that may follow it or be joined with it. */
function horizontalPart(text: string): string {
  const start = Math.max(0, text.search(/\b(PROJCS|GEOGCS|PROJCRS|GEOGCRS)\[/));
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (token === "[") depth++;
    else if (token === "]" && --depth === 0) return text.slice(start, start + index + 1);
  }
  throw new GeometryError("the WKT of the coordinate system is cut short");
}

/** People change a projection's parameters and leave its name. */
function keepsItsName(wkt: string, named: Crs): boolean {
  const parameter = (key: string): number => Number(new RegExp(`"${key}"\\s*,\\s*([^\\]]+)`, "i").exec(wkt)?.[1] ?? 0);
  const [x, y] = [parameter("False_Easting") + 10_000, parameter("False_Northing") + 10_000];
  const attempt = (convert: () => [number, number]): [number, number] | undefined => {
    try {
      return convert();
    } catch {
      return undefined;
    }
  };
  const written = attempt(() => converterFor(wkt, "").toLonLat(x, y));
  // proj4 reads fewer projections from WKT than from the table.
  if (!written) return true;
  const listed = attempt(() => named.toLonLat(x, y));
  return listed !== undefined && Math.hypot(written[0] - listed[0], written[1] - listed[1]) < SAME_PLACE_DEGREES;
}

/** proj4 would take a datum that it does not know for WGS84, which is hundreds of metres off. */
function withDatumShift(wkt: string, label: string): string {
  if (wkt.includes("TOWGS84[")) return wkt;
  const shift = epsgByEsriName(/GEOGCS\[\s*"([^"]*)"/.exec(wkt)?.[1] ?? "")?.shift;
  if (shift) return wkt.replace(SPHEROID, `$&,TOWGS84[${shift}]`);
  const [, radius, flattening] = SPHEROID.exec(wkt) ?? [];
  if (shift === "" || (Number(radius) === 6_378_137 && Math.abs(Number(flattening) - 298.25722) < 1e-4)) return wkt;
  throw new GeometryError(`the datum of ${label} is unknown; save the file in WGS84 (EPSG:4326)`);
}
