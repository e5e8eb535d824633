import { WkbReader } from "@geosapl/geometry";
import type { Geometry } from "geojson";
import type { Draft } from "./normalize.ts";
import type { Report } from "./report.ts";
import { fromHex, isHexWkb } from "./table-cells.ts";
import { decodeTable, readTable } from "./table.ts";

/** Whether a line near the start is hexadecimal WKB, alone or as a cell. */
export function holdsHexWkb(text: string): boolean {
  return text
    .slice(0, 65_536)
    .split(/[\s|"]+/)
    .some(isHexWkb);
}

/** A file of WKB or EWKB, binary or in hexadecimal digits. */
export function readWkb(bytes: Uint8Array, report: Report): Draft {
  // Text in UTF-16 or UTF-32 may start with a zero too, but has no byte below a tab beside those.
  const isBinary = bytes[0] === 1 || (bytes[0] === 0 && bytes.subarray(0, 5).some((byte) => byte > 0 && byte < 9));
  const isRareType = bytes[0] === 0 && bytes[2] === 0 && bytes[4] !== 0;
  if (isBinary || isRareType) return draftOf(new WkbReader().readAll(bytes), report);
  return readHexWkb(decodeTable(bytes, report), report);
}

/** One geometry on each line, which is a table as psql prints it, or one geometry that is wrapped over all lines. */
export function readHexWkb(text: string, report: Report): Draft {
  const [first = "", second] = text.trimStart().slice(0, 4096).split(/\s+/, 2);
  const isWrapped = second && !isHexWkb(second) && first.length <= 256 && !/[^\s\da-f]/i.test(text.replace(first, ""));
  const joined = isWrapped ? Buffer.from(text).filter((byte) => byte > 0x20) : undefined;
  const digits = joined && Buffer.from(joined).toString();
  if (digits && isHexWkb(digits)) return draftOf([new WkbReader().read(fromHex(digits))], report);
  if (!holdsHexWkb(text)) {
    const hint = "a database's own format is not read: select ST_AsBinary(geometry), or export WKT";
    report.refuse("this is not WKB, in binary or in hexadecimal digits", hint);
  }
  return readTable(text, report);
}

function draftOf(geometries: (Geometry | null)[], report: Report): Draft {
  if (geometries.includes(null)) report.warn("an empty point is passed over");
  const features = geometries.flatMap((geometry) => (geometry ? { type: "Feature", geometry, properties: {} } : []));
  return { geoJson: { type: "FeatureCollection", features } };
}
