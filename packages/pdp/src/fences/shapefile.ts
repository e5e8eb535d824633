import { createRequire } from "node:module";
import { join } from "node:path";
import { crsFromWkt, GEOMETRY_LIMITS } from "@geosapl/geometry";
import type { Geometry } from "geojson";
import { decodeText } from "../loading/decode.ts";
import type { Archive } from "./archive.ts";
import { readDbf } from "./dbf.ts";
import type { Draft } from "./normalize.ts";
import type { Report } from "./report.ts";
import { nestRings } from "./rings.ts";

type ParseShp = (shp: DataView) => (Geometry | null)[];

const FILE_CODE = 9994;
const HEADER_BYTES = 100;
const TYPE_AT = 32;
/** Polygon, PolygonZ and PolygonM, each with the line type of the same layout. */
const AS_LINES = new Map([
  [5, 3],
  [15, 13],
  [25, 23],
]);

/** The Shapefile whose .shp has this name in the archive. */
export function readShapefile(archive: Archive, name: string, report: Report): Draft {
  const part = (ending: string): Buffer | undefined => archive.read(name.slice(0, -3) + ending);
  const textOf = (bytes: Buffer | undefined): string | undefined =>
    (bytes && decodeText(bytes, report.file).trim()) || undefined;

  const prj = textOf(part("prj"));
  if (prj === undefined) report.warn(`${name} has no .prj, so it is read as WGS84 longitude and latitude`);
  const crs = prj === undefined ? undefined : report.guard(() => crsFromWkt(prj), "the .prj");

  const shapes = readShapes(part("shp")!, report);
  const dbf = part("dbf");
  if (!dbf) report.warn(`${name} has no .dbf, so its features have no properties`);
  const rows = dbf ? readDbf(dbf, textOf(part("cpg")), report) : shapes.map(() => ({}));
  if (rows.length !== shapes.length) {
    report.refuse(`the .shp has ${shapes.length} shapes, but the .dbf has ${rows.length} rows`);
  }
  const features = rows.flatMap((properties, index) =>
    properties ? { type: "Feature", geometry: shapes[index], properties } : [],
  );
  return { geoJson: { type: "FeatureCollection", features }, crs };
}

function readShapes(shp: Buffer, report: Report): (Geometry | null)[] {
  const damaged = (): never => report.refuse("the .shp is damaged or cut short");
  if (shp.length < HEADER_BYTES || shp.readInt32BE(0) !== FILE_CODE) damaged();
  // shpjs stops in silence at a record that is cut short.
  const length = 2 * shp.readUInt32BE(24);
  if (length > shp.length) damaged();
  let at = HEADER_BYTES;
  for (let count = 1; at + 8 <= length; at += 8 + 2 * shp.readUInt32BE(at + 4)) {
    if (count++ > GEOMETRY_LIMITS.parts) report.refuse(`more than ${GEOMETRY_LIMITS.parts} shapes`, undefined, "LIMIT");
  }
  if (at !== length) damaged();

  const type = shp.readInt32LE(TYPE_AT);
  if (type === 0) return [];
  if (type === 31) report.refuse("the .shp holds MultiPatch solids", "export their footprints as polygons");
  // shpjs sorts rings by direction and bounding box, and drops those that fit nowhere. As lines, it keeps them all.
  const lineType = AS_LINES.get(type);
  if (lineType !== undefined) shp.writeInt32LE(lineType, TYPE_AT);

  const parseShp = loadParser();
  let shapes: (Geometry | null)[];
  try {
    shapes = parseShp(new DataView(shp.buffer, shp.byteOffset, length));
  } catch {
    return damaged();
  }
  return shapes.map((shape) => {
    delete shape?.bbox;
    if (lineType === undefined) return shape;
    if (shape?.type === "LineString") return { type: "Polygon", coordinates: [shape.coordinates] };
    return shape?.type === "MultiLineString" ? nestRings(shape.coordinates) : shape;
  });
}

/** The package's entry for `require` is a browser bundle, so this takes the one module; the version is pinned for it. */
function loadParser(): ParseShp {
  const require = createRequire(import.meta.url);
  return (require(join(require.resolve("shpjs"), "../../lib/parseShp.js")) as { default: ParseShp }).default;
}
