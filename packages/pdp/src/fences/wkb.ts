import { WkbReader } from "@geosapl/geometry";
import type { Geometry } from "geojson";
import type { Draft } from "./normalize.ts";
import type { Report } from "./report.ts";
import { fromHex, isHexWkb } from "./table-cells.ts";
import { decodeTable, readTable } from "./table.ts";

const LONGEST_WRAPPED_LINE = 256;

/** Whether a line near the start is hexadecimal WKB, alone or as a cell. */
export function holdsHexWkb(text: string): boolean {
  return text
    .slice(0, 65_536)
    .split(/[\s|"]+/)
    .some(isHexWkb);
}

/** A file of WKB or EWKB, binary or in hexadecimal digits. */
export function readWkb(bytes: Uint8Array, report: Report): Draft {
  // Text in UTF-16 or UTF-32 may start with a zero too, but its fifth byte is then no part of a type.
  const isBinary = bytes[0] === 1 || (bytes[0] === 0 && bytes[2] === 0 && bytes[4] !== 0);
  if (isBinary) return draftOf(new WkbReader().readAll(bytes), report);
  return readHexWkb(decodeTable(bytes, report), report);
}

/** One geometry on each line, which is a table as psql prints it, or one geometry that is wrapped over all lines. */
export function readHexWkb(text: string, report: Report): Draft {
  const words = text.trimStart().slice(0, 4096).split(/\s+/, 3).filter(Boolean);
  const isPiece = (word: string): boolean => word.length <= LONGEST_WRAPPED_LINE && !isWholeWkb(word);
  const isWrapped = words.length > 1 && words.every(isPiece) && !/[^\s\da-f]/i.test(text.replace(words[0]!, ""));
  const digits = isWrapped && Buffer.from(Buffer.from(text).filter((byte) => byte > 0x20)).toString();
  if (digits && isHexWkb(digits)) return draftOf([new WkbReader().read(fromHex(digits))], report);
  if (words.length > 0 && !holdsHexWkb(text)) {
    const hint = "a database's own format is not read: select ST_AsBinary(geometry), or export WKT";
    report.refuse("this is not WKB, in binary or in hexadecimal digits", hint);
  }
  return readTable(text, report);
}

function isWholeWkb(word: string): boolean {
  try {
    new WkbReader().read(fromHex(word));
    return true;
  } catch {
    return false;
  }
}

function draftOf(geometries: (Geometry | null)[], report: Report): Draft {
  if (geometries.includes(null)) report.warn("an empty point is passed over");
  const features = geometries.flatMap((geometry) => (geometry ? { type: "Feature", geometry, properties: {} } : []));
  return { geoJson: { type: "FeatureCollection", features } };
}
