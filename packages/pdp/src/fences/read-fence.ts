import { extname } from "node:path";
import type { Data, Json } from "@geosapl/engine";
import { readGmlFence, readGpxFeatures, readKmlFeatures, readWktFeatures } from "@geosapl/geometry";
import type { Diagnostic } from "@geosapl/language";
import { withLog } from "../folder/write-ahead-log.ts";
import { decodeText } from "../loading/decode.ts";
import { Archive } from "./archive.ts";
import { decodeXml } from "./encoding.ts";
import { parseGeoJson } from "./geojson.ts";
import { readGeoPackage } from "./geopackage.ts";
import { readKmz } from "./kmz.ts";
import { namingFormat } from "./name-format.ts";
import { type Draft, normalize } from "./normalize.ts";
import { Report } from "./report.ts";
import { readShapefile } from "./shapefile.ts";
import { decodeTable, readTable } from "./table.ts";
import { holdsHexWkb, readHexWkb, readWkb } from "./wkb.ts";

export { withLog };

const GEOJSON = /\.(geojson(l|s|seq)?|json|jsonl|ndjson)$/i;
const XML = /\.(kml|gml|gpx|xml)$/i;
const WKT = /\.e?wkt$/i;
const JSON_DIALECT = /\.(topojson|esrijson|otrw)$/i;
const GEOPACKAGE = /\.gpkg$/i;
const WKB = /\.(e?wkb|hex)$/i;
const TABLE = /\.[ct]sv$/i;
const ZIP = /\.(zip|kmz|shz)$/i;

/** A fence file as a FeatureCollection. Throws a PolicyError. */
export function readFenceFile(bytes: Uint8Array, file: string, warnings: Diagnostic[]): Json {
  const report = new Report(file, warnings);
  return namingFormat(bytes, report, () => normalize(read(bytes, file, report), report)) as unknown as Json;
}

/** GeoJSON that a program gave, as a FeatureCollection. Throws a PolicyError. */
export function checkFence(geoJson: Data, file: string, warnings: Diagnostic[]): Json {
  const report = new Report(file, warnings);
  return report.guard(() => normalize({ geoJson }, report)) as unknown as Json;
}

function read(bytes: Uint8Array, name: string, report: Report): Draft {
  // A KMZ is often named .kml, and the reverse.
  const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b;
  if (isZip && (ZIP.test(name) || XML.test(name))) return readArchive(new Archive(bytes, report), report);
  if (/\.(zip|shz)$/i.test(name)) report.refuse("this is not a zip archive");
  return readLayer(bytes, name.replace(/\.kmz$/i, ".kml"), report);
}

function readLayer(bytes: Uint8Array, name: string, report: Report): Draft {
  if (GEOJSON.test(name) || JSON_DIALECT.test(name)) {
    return { geoJson: parseGeoJson({ file: report.file, text: decodeText(bytes, report.file) }) };
  }
  if (WKT.test(name)) {
    const text = decodeText(bytes, report.file);
    return holdsHexWkb(text) ? readHexWkb(text, report) : { geoJson: readWktFeatures(text, report.warn) };
  }
  if (GEOPACKAGE.test(name)) return readGeoPackage(bytes, report);
  if (WKB.test(name)) return readWkb(bytes, report);
  if (TABLE.test(name)) return readTable(decodeTable(bytes, report), report);
  if (XML.test(name)) return readXml(decodeXml(bytes, report), extname(name).toLowerCase(), report);
  if (/\.shp$/i.test(name)) {
    report.refuse("a Shapefile is read from a zip archive", "zip this file together with its .dbf, .prj and .cpg");
  }
  return report.refuse(
    "a fence file ends in .geojson, .json, .geojsonl, .topojson, .kml, .kmz, .gml, .xml, .wkt, .wkb, .gpx, .gpkg, .csv or .zip",
  );
}

function readXml(text: string, ending: string, report: Report): Draft {
  const root = /<(?:[\w.-]+:)?([\w.-]+)/.exec(text.slice(0, 4096).replace(/<!--[^]*?-->/g, ""))?.[1]?.toLowerCase();
  const format = root === "kml" || root === "gpx" ? `.${root}` : ending;
  if (format === ".kml") return { geoJson: readKmlFeatures(text, report.warn), isOnGlobe: true };
  if (format === ".gpx") return { geoJson: readGpxFeatures(text, report.warn), isOnGlobe: true };
  return { geoJson: readGmlFence(text, report.warn), definesCircles: /<[\w:]{0,20}CircleByCenterPoint/.test(text) };
}

function readArchive(archive: Archive, report: Report): Draft {
  const named = (pattern: RegExp): string[] => archive.names.filter((name) => pattern.test(name));
  const only = (names: string[]): string => {
    if (names.length === 1) return names[0]!;
    if (names.length === 0) report.refuse("the archive holds no .shp, .kml or other fence file");
    const message = `the archive holds ${names.length} layers, among them ${names[0]!} and ${names[1]!}`;
    return report.refuse(message, "give each its own archive");
  };
  const [shapefiles, kml] = [named(/\.shp$/i), named(/\.kml$/i)];
  if (shapefiles.length > 0) return readShapefile(archive, only(shapefiles), report);
  if (kml.length > 0) return { geoJson: readKmz(archive, kml, report), isOnGlobe: true };
  // Downloads repeat a layer in several formats, and add tables that describe it. The first kind that is there counts.
  const kinds = [[GEOJSON, XML, WKT], [GEOPACKAGE], [JSON_DIALECT, WKB], [TABLE]].map((kind) => kind.flatMap(named));
  const layers = kinds.filter((names) => names.some((each) => !/\.gpkg(\.aux)?\.xml$/i.test(each)));
  const name = only(layers[0] ?? kinds.flat());
  const log = GEOPACKAGE.test(name) ? archive.read(`${name}-wal`) : undefined;
  return readLayer(withLog(archive.read(name)!, log), name, report);
}
