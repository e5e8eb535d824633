import { GeometryError } from "../error.ts";
import { type Converter, converterFor, IDENTITY } from "./converter.ts";
import { epsgByCode, type EpsgEntry } from "./epsg.ts";

/** A coordinate reference system. */
export interface Crs extends Converter {
  /** Its coordinates are WGS84's longitude and latitude, or within a metre or two of them, and need no conversion. */
  readonly isLonLat: boolean;
  readonly dimension: 2 | 3;
  /** The EPSG dataset lists northing or latitude first. */
  readonly northingFirst: boolean;
  /** It was named in a form that stands for the dataset's order of axes, such as a URN. */
  readonly usesAuthorityOrder: boolean;
}

const WGS84: Crs = { ...IDENTITY, isLonLat: true, dimension: 2, northingFirst: false, usesAuthorityOrder: false };

const LON_LAT_NAME = /^(?:(?:.*[:/])?CRS:?(?:84|83)(h?)|WGS[ _]?84)$/i;
const PLAIN_NAME = /^(?:EPSG::?|OSGEO:|ESRI:|https?:\/\/www\.opengis\.net\/gml\/srs\/epsg\.xml#)?(\d{4,6})$/i;
const AUTHORITY_NAME =
  /^(?:urn:(?:x-)?(?:ogc|opengis):(?:def:)?crs:EPSG:(?:[\d.]*:)?|urn:EPSG:geographicCRS:|https?:\/\/www\.opengis\.net\/def\/crs\/EPSG\/[\d.]+\/)(\d{4,6})$/i;
// A horizontal system and a vertical one.
const PLAIN_COMPOUND = /^(EPSG:\d+)\+(?:EPSG:)?\d+$/i;
const URN_COMPOUND = /^urn:ogc:def:crs,(crs:[^,]+),crs:[^,]+$/i;

/** Codes that were in use for Web Mercator before it had its own. */
const WEB_MERCATOR_CODES = new Set([900913, 102100, 102113, 3785, 41001]);

const MOST_REMEMBERED = 256;
const known = new Map<string, Crs>();

/** The system of a name such as `EPSG:25832`, its URN or URL, or `CRS84`. Throws a GeometryError. */
export function resolveCrs(name: string): Crs {
  let crs = known.get(name);
  if (!crs) {
    crs = readName(name.length > 200 ? "" : name.trim());
    if (known.size === MOST_REMEMBERED) known.clear();
    known.set(name, crs);
  }
  return crs;
}

function readName(name: string): Crs {
  const lonLat = LON_LAT_NAME.exec(name);
  if (lonLat) return { ...WGS84, dimension: lonLat[1] ? 3 : 2 };
  const horizontal = PLAIN_COMPOUND.exec(name)?.[1] ?? URN_COMPOUND.exec(name)?.[1]?.replace(/^/, "urn:ogc:def:");
  if (horizontal !== undefined) return { ...readName(horizontal), dimension: 3 };

  const authority = AUTHORITY_NAME.exec(name);
  const digits = (authority ?? PLAIN_NAME.exec(name))?.[1];
  if (digits === undefined) {
    throw new GeometryError(
      `the coordinate system ${JSON.stringify(name.slice(0, 80))} is unknown; write it as EPSG:CODE`,
    );
  }
  const code = WEB_MERCATOR_CODES.has(Number(digits)) ? 3857 : Number(digits);
  const usesAuthorityOrder = authority !== null;
  if (code === 4326) return { ...WGS84, northingFirst: true, usesAuthorityOrder };
  const entry = epsgByCode(code);
  if (!entry) throw new GeometryError(`EPSG:${code} is unknown, or cannot be converted to WGS84 reliably`);
  return { ...crsOf(entry), usesAuthorityOrder };
}

export function crsOf({ code, projection, shift, dimension, northingFirst }: EpsgEntry): Crs {
  const isLonLat = projection.startsWith("+proj=longlat") && !projection.includes("+pm=") && shift === "";
  const definition = shift === "" ? projection : `${projection} +towgs84=${shift}`;
  const converter = isLonLat ? IDENTITY : converterFor(definition, `EPSG:${code}`);
  return { ...converter, isLonLat, dimension, northingFirst, usesAuthorityOrder: false };
}
