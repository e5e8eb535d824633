// Formats that are known by their content and not read. They are looked for only once reading has failed or found
// nothing, and their name then stands in for that fault. So no sign here may fit a file that is read.
import { ASSIGNMENT, ASSIGNMENT_START, CODE_FENCE } from "./json-mistakes.ts";

export type Purpose = "fence" | "track";

export interface NamedFormat {
  readonly message: string;
  readonly hint: string;
  readonly line: number;
  readonly isBinary: boolean;
}

/** How much of a file is looked at. */
export const SAMPLE_BYTES = 16_384;

interface Format {
  readonly is: string;
  /** In the first bytes, as Latin-1. */
  readonly bytes?: RegExp;
  /** Among the names in a zip archive that holds no layer. */
  readonly entry?: RegExp;
  /** In the text, from its first visible character; in XML, from the root element. */
  readonly text?: RegExp;
  /** What to do. Without advice for a purpose, the format is not named for it. */
  readonly fence?: string;
  readonly track?: string;
  /** The sign also fits files that are read, so it counts only where nothing was found. */
  readonly onlyIfEmpty?: true;
}

const root = (names: string): RegExp => new RegExp(String.raw`^<(?:[\w.-]+:)?(?:${names})[\s/>]`, "i");
/** JSON with one of these keys, and no sign of what is read. */
const json = (keys: string): RegExp =>
  new RegExp(String.raw`^(?![^]*"(?:features|coordinates|_type)"\s*:)[[{][^]*"(?:${keys})"\s*:`);
const always = (hint: string): Pick<Format, Purpose> => ({ fence: hint, track: hint });
const areas = (fence: string): Pick<Format, Purpose> => ({
  fence,
  track: "export the positions with their times as GPX or CSV",
});
const fixes = (track: string): Pick<Format, Purpose> => ({ fence: IS_TRACK, track });

const IS_TRACK = "it holds a track, not areas: draw the fence on a map, and export it as GeoJSON";
const IS_FENCE = "a track has positions with times; put a fence into the policy folder's fences/";
const REPLAY = "try the policies on it with geosapl replay, and keep it outside fences/";
const OGR = "convert it to GeoJSON with QGIS or ogr2ogr";
const OGR_WITH_SYSTEM = `${OGR}, and state its coordinate system`;
const babel = (format: string): string =>
  `convert it to GPX, such as with gpsbabel -i ${format} -f FILE -o gpx -F track.gpx`;

/* eslint-disable no-control-regex -- the signatures of binary formats */
const FORMATS: readonly Format[] = [
  {
    is: "an OpenStreetMap PBF file",
    bytes: /^\0\0\0[^]\n\tOSMHeader/,
    ...areas("export the areas as GeoJSON with osmium or ogr2ogr"),
  },
  { is: "a FlatGeobuf file", bytes: /^fgb[^]fgb/, ...areas(OGR) },
  { is: "a Parquet or GeoParquet file", bytes: /^PAR1[\0-\x1f]/, ...areas(OGR) },
  { is: "an AutoCAD drawing (DWG)", bytes: /^AC10\d\d\0/, ...areas(`save it as DXF, then ${OGR_WITH_SYSTEM}`) },
  {
    is: "a DXF drawing",
    bytes: /^AutoCAD Binary DXF/,
    entry: /\.dxf/i,
    text: /^(?:999 *\n.*\n *)*0\s+SECTION\s+2\s/,
    ...areas(OGR_WITH_SYSTEM),
  },
  { is: "an Esri file geodatabase", entry: /\.gdbtabl[ex]|\.gdb[/\\]/i, ...areas(OGR) },
  {
    is: "a MapInfo table",
    entry: /\.(?:mif|tab)/i,
    text: /^(?:!table\s+!version|version\s+\d+\s+(?:charset|delimiter|coordsys|columns)\s)/i,
    ...areas(OGR),
  },
  {
    is: "a spreadsheet workbook",
    entry: /xl\/(?:work|_rels|theme|styles)|opendocument\.spreadsheet/,
    text: root("Workbook"),
    ...always("save the sheet as CSV"),
  },
  {
    is: "a workbook or another Office file",
    bytes: /^\xd0\xcf\x11\xe0/,
    entry: /\[Content_Types\]\.xml/,
    ...always("save the sheet as CSV"),
  },
  { is: "a zip archive", bytes: /^PK\x03\x04/, track: "unpack it; if it is a workbook, save the sheet as CSV" },
  { is: "compressed with gzip", bytes: /^\x1f\x8b/, ...always("unpack it with gunzip") },
  { is: "a 7z archive", bytes: /^7z\xbc\xaf\x27\x1c/, ...always("unpack it") },
  { is: "a RAR archive", bytes: /^Rar!\x1a\x07/, ...always("unpack it") },
  { is: "a tar archive", bytes: /^[^]{257}ustar[\0 ]/, ...always("unpack it") },
  {
    is: "compressed with bzip2, xz or zstd",
    bytes: /^(?:BZh\d1AY&SY|\xfd7zXZ\0|\x28\xb5\x2f\xfd)/,
    ...always("unpack it"),
  },
  {
    is: "a PDF document",
    bytes: /^%PDF-\d/,
    ...areas("ask for the data behind it, or trace the areas in QGIS and export them as GeoJSON"),
  },
  {
    is: "an image",
    bytes:
      /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|II[*+]\0|MM\0[*+]|RIFF[^]{4}WEBP|BM[^]{4}\0{4}|\0[^]{3}ftyp(?:hei|avif|mif1))/,
    text: root("svg"),
    ...areas("trace the areas on a map, such as in QGIS, and export them as GeoJSON"),
  },
  { is: "a FIT file", bytes: /^[\x0c\x0e][^]{7}\.FIT/, ...fixes(babel("garmin_fit")) },
  {
    is: "a GeoPackage or another SQLite database",
    bytes: /^SQLite format 3\0/,
    track: "export the positions with their times as CSV",
  },
  { is: "a Shapefile", bytes: /^\0\0\x27\x0a/, track: "export the positions with their times as CSV" },

  {
    is: "a Git LFS pointer, not the file itself",
    text: /^version https:\/\/git-lfs\./,
    ...always("fetch the file with git lfs pull"),
  },
  { is: "rich text (RTF)", text: /^\{\\rtf/, ...always("save it as plain text") },
  {
    is: "an HTML page",
    text: root("html|head|body"),
    ...always("download the file itself, not the page that shows it or asks for a login"),
  },
  {
    is: "a web server's error reply",
    text: new RegExp(
      [
        root("(?:Service)?ExceptionReport|Error").source,
        String.raw`^(?![^]*"(?:features|coordinates|geometry|geometries|arcs|rings|elements|data|area|lat\w*)"\s*:)\{[^]*"(?:errors?|message|detail|fault|exceptions?)"\s*:`,
        String.raw`^(?:HTTP\/[\d.]+ [45]\d\d\b|(?:error:? )?[45]\d\d:? [a-z ]+\s*$)`,
        String.raw`^(?:not found|forbidden|unauthorized|access denied|bad gateway|too many requests|internal server error)\.?\s*$`,
      ].join("|"),
      "i",
    ),
    ...always("open it to see what went wrong, and download the data again"),
  },
  {
    is: "an Overpass reply (OpenStreetMap JSON)",
    text: /^(?![^]*"features"\s*:)\{[^]*(?:"osm3s"\s*:|"elements"\s*:\s*\[\s*\{[^{}]*"type"\s*:\s*"(?:node|way|relation|area)")/,
    ...areas("export it as GeoJSON from overpass turbo, or convert it with osmtogeojson"),
  },
  {
    is: "OpenStreetMap XML",
    text: root("osm|osmChange"),
    ...areas("convert it to GeoJSON with osmtogeojson or ogr2ogr"),
  },
  {
    is: "AIXM airspace data",
    text: root("AIXMBasicMessage|AIXM-Snapshot|OFMX-Snapshot"),
    ...areas("convert it to GeoJSON with a tool for AIXM"),
  },
  {
    is: "OpenAir airspace",
    text: /(?<=^|\n)AC[ \t]+\w+[ \t]*(?:\*.*)?\n(?:(?:[A-Z]{1,2}[ \t].*|\*.*|[ \t]*)\n){0,50}?(?:A[NHL]|D[PC])[ \t]/,
    ...areas("convert it to GeoJSON or KML with an airspace converter"),
  },
  { is: "a TCX file (Garmin Training Center)", text: root("TrainingCenterDatabase"), ...fixes(babel("gtrnctr")) },
  {
    is: "a Google Timeline export (location history)",
    text: new RegExp(
      `${json("semanticSegments|rawSignals|timelinePath|timelineObjects|timelineEdits|latitudeE7|topCandidate").source}|^\\[[^]*"(?:start|end)"\\s*:\\s*"geo:`,
    ),
    ...fixes("convert it to GPX, or to CSV with the columns time, latitude and longitude"),
  },
  {
    is: "a GnssLogger log",
    text: /^#[^]*\n# ?(?:Fix,Provider|Raw,(?:utcTime|ElapsedRealtime))|^Fix,(?:GPS|FLP|NLP|gps|fused|network),/,
    ...fixes("keep the Fix rows, and save them as CSV under a header with time, latitude and longitude"),
  },
  {
    is: "an NMEA log",
    text: /^(?:[^\n{<]*\n){0,20}[^\n{<]{0,40}\$[A-Z]{2}(?:RMC|GGA|GLL|GSA|GSV|GNS|VTG),/,
    ...fixes(babel("nmea")),
  },
  { is: "an IGC flight log", text: /^A\w{3}.*\nH[FO]\w{3}/, ...fixes(babel("igc")) },

  {
    is: `in ${CODE_FENCE.what}`,
    text: /(?<=^|\n)(?:```|~~~)(?<=^[^{<]*)[\w +-]*(?:\n|[{[<])/,
    ...always(CODE_FENCE.hint),
  },
  { is: `${ASSIGNMENT.what}, not JSON`, text: ASSIGNMENT_START, ...always(ASSIGNMENT.hint) },

  { is: "KML", text: /^<(?:\w+:)?kml[\s>][^]*<(?:gx:Track|(?:\w+:)?when)[\s>]/, track: babel("kml") },
  { is: "a fence in KML or GML, not a track", text: root("kml|FeatureCollection"), track: IS_FENCE },
  {
    is: "a fence in WKT, not a track",
    text: /^(?:SRID=\d+;\s*)?(?:(?:MULTI)?POLYGON|GEOMETRYCOLLECTION)[\sZM]*\(/i,
    track: IS_FENCE,
  },
  {
    is: "a table of fences, not a track",
    text: /^(?![[{<])(?!.*(?:time|date))(?:.*\n){1,5}[^\n(]*POLYGON[ ZM]*\(\(/i,
    track: IS_FENCE,
  },
  {
    is: "a fence, not a track",
    text: /^[[{][^]*(?:"type"\s*:\s*"(?:(?:Multi)?Polygon|Topology|Circle)"|"rings"\s*:|"area"\s*:\s*"[A-Z]+ ?\(|"_type"\s*:\s*"waypoints?")/,
    track: IS_FENCE,
    onlyIfEmpty: true,
  },
  {
    is: "a track, not a fence",
    text: /^(?![^]*"(?:features|waypoints?|rad|radius|area)")[^]*"(?:_type"\s*:\s*"location"|fixTime"\s*:|locations"\s*:\s*\[\s*\{)/,
    fence: REPLAY,
  },
  {
    is: "a track, not a fence",
    text: /^(?![[{<])(?=.*\b(?:fix|date)?time(?:stamp)?\b)(?=.*\blat)(?=.*\b(?:lon|lng))(?!.*(?:rad|wkt|geom))/i,
    fence: REPLAY,
    onlyIfEmpty: true,
  },
];
/* eslint-enable no-control-regex */

/** With one of these in it, an archive is read, and its fault is that layer's. */
const LAYER = /\.(?:shp|kml|gpkg|geojson|gml|wkt)/i;
const PROLOGUE = /^(?:\s+|<\?[^>]*>|<!--[^]*?-->|<!DOCTYPE(?!\s+html)[^>]*>)*/i;

/** What a file is that could not be read for this purpose, or that `isEmpty` of what was looked for. */
export function nameFormat(file: Uint8Array, purpose: Purpose, isEmpty = false): NamedFormat | undefined {
  const latin1 = (part: Uint8Array): string => Buffer.from(part).toString("latin1");
  const head = latin1(file.subarray(0, SAMPLE_BYTES));
  // An archive lists its names at the end.
  const listing = head.startsWith("PK\x03\x04") ? head + latin1(file.subarray(-SAMPLE_BYTES)) : "";
  const entries = LAYER.test(listing) ? "" : listing;
  // The signs are ASCII, which is all that is left of UTF-16 and UTF-32 without their zeros.
  const whole = head
    .replaceAll("\0", "")
    .replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)+/, "")
    .replace(/\r\n?/g, "\n");
  const start = PROLOGUE.exec(whole)![0].length;
  const text = listing ? "" : whole.slice(start).replace(/^<!DOCTYPE\s+html/i, "<html");

  for (const format of FORMATS) {
    const hint = format[purpose];
    if (hint === undefined || (format.onlyIfEmpty && !isEmpty)) continue;
    const message = `this is ${format.is}`;
    if (format.bytes?.test(head) || format.entry?.test(entries)) return { message, hint, line: 1, isBinary: true };
    const at = format.text ? text.search(format.text) : -1;
    if (at >= 0) return { message, hint, line: whole.slice(0, start + at).split("\n").length, isBinary: false };
  }
  return undefined;
}
