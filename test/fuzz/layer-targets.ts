import { PolicyError } from "@geosapl/language";
import { loadFenceReader } from "@geosapl/pdp/internal";
import { blob, geoPackage, logging, logOf, wkb } from "../support/geopackage.js";
import { checkOnEarth } from "./geometry-checks.ts";

const { readFenceFile, withLog } = await loadFenceReader();

const RING = [[8, 47], [9, 47], [9, 48.5], [8, 47]]; // prettier-ignore
const YARD = { type: "Polygon", coordinates: [RING] };
const LINE = { type: "LineString", coordinates: RING };
const MIXED = {
  type: "GeometryCollection",
  geometries: [
    { type: "MultiPoint", coordinates: RING },
    { type: "CurvePolygon", geometries: [{ type: "CompoundCurve", geometries: [LINE] }] },
  ],
};
const BINARY = [wkb(YARD), wkb(MIXED, { bigEndian: true, z: true }), wkb(YARD, { flags: true, m: true, srid: 3857 })];
const HEX = BINARY.map((bytes) => bytes.toString("hex"));

const TABLES = [
  'WKT,name,note\n"POLYGON ((8 47, 9 47, 9 48, 8 47))",Yard,"two\nlines"\n"SRID=3857;POINT (8 47)",Gate,\n',
  "Zones\nsep=;\nName;Breite;Länge;Radius (km)\nHof;47,25;8,5;0,02\nTor;47°15'N;8,25;30 ft\nSumme;;;\n",
  `id\tshape\tradius\tunit\n1\t${JSON.stringify(YARD)}\t\t\n2\t${HEX[0]}\t\t\n3\tPOINT(8 47)\t5\tm\n`,
];
const placemark = (...rings) =>
  `<kml><Folder><TimeSpan><end>2027</end></TimeSpan><Placemark><name>A & B</name><description>a<br>b</description><Polygon><extrude>1</extrude><altitudeMode>absolute</altitudeMode>${rings
    .map((ring) => `<outerBoundaryIs><LinearRing><coordinates>${ring}</coordinates></LinearRing></outerBoundaryIs>`)
    .join("")}</Polygon></Placemark></Folder></kml>`;
const LOOSE_KML = [
  placemark(RING.map((position) => [...position, 0]).join(), "8,47 9,47 8,47"),
  placemark("8,125,47,125 8,250,47,125 8,250,47,250"),
];
const CIRCLE = `<FeatureCollection numberMatched="2"><member><Zone><geom><Polygon srsName="EPSG:4326"><exterior><Ring><curveMember><Curve><segments><CircleByCenterPoint><pos>8 47</pos><radius uom="m">20</radius></CircleByCenterPoint></segments></Curve></curveMember></Ring></exterior></Polygon></geom></Zone></member></FeatureCollection>`;

const rowsOf = (count) =>
  Array.from({ length: count }, (_, n) => [null, blob(YARD, { envelope: 1 }), "x".repeat(n * 150)]);
const COLUMNS = `"fid" INTEGER NOT NULL, [geom] BLOB, /* a, b */ name TEXT DEFAULT 'it''s', n AS (fid + 1), PRIMARY KEY (fid)`;
const PACKAGE = geoPackage(rowsOf(6));

/** Nearly any change of length spoils a binary file as a whole, so a mutant is laid over its seed instead. */
const over = (seed) => (bytes) => Buffer.concat([bytes, seed.subarray(bytes.length)], seed.length);

const target = (name, seeds, file, wrap = (bytes) => bytes) => ({
  name,
  seeds,
  mutants: 300,
  read(bytes, warn) {
    const warnings = [];
    const collection = readFenceFile(wrap(bytes), file, warnings);
    warnings.forEach(warn);
    return collection;
  },
  refusal: PolicyError,
  check: checkOnEarth,
});

export const LAYER_TARGETS = [
  target("WKB", BINARY, "a.wkb"),
  target("hexadecimal WKB", [HEX.join("\n"), ` geom\n------\n \\x${HEX[0]}\n(1 row)\n`], "a.wkb"),
  target("CSV fences", TABLES, "a.csv"),
  target("loose KML", LOOSE_KML, "a.kml"),
  target("GML circles", [CIRCLE], "a.gml"),
  target("GeoPackage", [PACKAGE], "a.gpkg", over(PACKAGE)),
  target("GeoPackage columns", [COLUMNS], "a.gpkg", (bytes) => geoPackage(rowsOf(1), { columns: bytes.toString() })),
  target("GeoPackage geometries", [blob(YARD), blob(MIXED, { envelope: 4 })], "a.gpkg", (bytes) =>
    geoPackage([[null, bytes, "a"]]),
  ),
  // Alone, this database is cut short, so it is read only if the log holds.
  target("GeoPackage logs", [logOf([PACKAGE])], "a.gpkg", (bytes) => withLog(logging(PACKAGE).subarray(0, 512), bytes)),
];
