import { type Json, LIMITS } from "@geosapl/engine";
import { type Crs, crsFromWkt, GEOMETRY_LIMITS, GeometryError, resolveCrs, WkbReader } from "@geosapl/geometry";
import type { Geometry } from "geojson";
import type { Draft } from "./normalize.ts";
import type { Report } from "./report.ts";
import type { SqlValue } from "./sqlite-schema.ts";
import { Database, isSqlite } from "./sqlite.ts";

type Row = Partial<Record<string, SqlValue>>;

/** By the envelope code in a geometry's flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const [IS_EMPTY, IS_EXTENDED] = [0x10, 0x20];
const MOST_LISTED_ROWS = 100_000;

/** The one feature table of a GeoPackage (OGC 12-128). Tables of tiles, attributes and styles are passed over. */
export function readGeoPackage(bytes: Uint8Array, report: Report): Draft {
  if (!isSqlite(bytes)) report.refuse("this is not a GeoPackage, which is an SQLite file");
  const database = new Database(bytes, report);
  const layer = onlyLayer(database, report);
  const { columns, rows } = database.table(textOf(layer.table_name));
  const geometryAt = columns.findIndex(({ name }) => name.toLowerCase() === textOf(layer.column_name).toLowerCase());
  if (geometryAt < 0) report.refuse(`the table ${quoted(layer.table_name)} has no column ${quoted(layer.column_name)}`);
  const idAt = columns.findIndex(({ isRowId }) => isRowId);
  const crs = crsOf(layer.srs_id, database, report);

  const wkb = new WkbReader();
  const features: unknown[] = [];
  let placeless = 0;
  for (const row of rows) {
    if ((features.length + 1) * columns.length > LIMITS.valueCount || features.length >= GEOMETRY_LIMITS.parts) {
      const most = `${LIMITS.valueCount} values or ${GEOMETRY_LIMITS.parts} rows`;
      report.refuse(`the table holds more than ${most}`, undefined, "LIMIT");
    }
    const geometry = report.guard(() => geometryOf(row[geometryAt]!, wkb), `feature ${features.length}`);
    if (!geometry) placeless++;
    const properties = Object.fromEntries(
      columns.flatMap(({ name, type }, at) => (at === geometryAt ? [] : [[name, propertyOf(row[at]!, type)]])),
    ) as Record<string, Json>;
    const id = row[idAt];
    features.push({ type: "Feature", ...(typeof id === "number" && { id }), geometry, properties });
  }
  if (placeless > 0) report.warn(`features with an empty geometry, or none: ${placeless}`);
  return { geoJson: { type: "FeatureCollection", features }, crs };
}

function onlyLayer(database: Database, report: Report): Row {
  if (!database.has("gpkg_contents")) {
    report.refuse("this is an SQLite file, but not a GeoPackage", "export its layer as GeoPackage or GeoJSON");
  }
  // A table that was dropped by hand stays listed.
  const layers = listed(database, "gpkg_geometry_columns", report).filter((row) =>
    database.has(textOf(row.table_name)),
  );
  if (layers.length === 0) report.refuse("the GeoPackage holds no table of features");
  if (layers.length === 1) return layers[0]!;
  const names = layers.slice(0, 10).map((row) => quoted(row.table_name));
  return report.refuse(
    `the GeoPackage holds ${layers.length} layers: ${names.join(", ")}${layers.length > 10 ? ", …" : ""}`,
    `give each its own file, as with: ogr2ogr one.gpkg all.gpkg ${names[0]!}`,
  );
}

/** The rows of one of the tables that describe the others. */
function listed(database: Database, table: string, report: Report): Row[] {
  if (!database.has(table)) return [];
  const { columns, rows } = database.table(table);
  const found: Row[] = [];
  // None of them has as many columns, and an added column costs a file nothing for each row.
  const names = columns.slice(0, 16).map(({ name }) => name.toLowerCase());
  for (const row of rows) {
    if (found.push(Object.fromEntries(names.map((name, at) => [name, row[at]]))) > MOST_LISTED_ROWS) {
      report.refuse(`${table} has more than ${MOST_LISTED_ROWS} rows`, undefined, "LIMIT");
    }
  }
  return found;
}

/** By the organization's code, or else by the definition. Positions have the easting or longitude first in any system. */
function crsOf(id: SqlValue | undefined, database: Database, report: Report): Crs | undefined {
  const system = listed(database, "gpkg_spatial_ref_sys", report).find((row) => row.srs_id === id);
  const { organization, organization_coordsys_id: code } = system ?? {};
  const wkt = [system?.definition, system?.definition_12_063].map(textOf).find((text) => text.includes("["));
  const hasCode = /^(?:epsg|esri)$/i.test(textOf(organization)) && typeof code === "number" && code > 0;
  if (id === 0 || id === -1 || (system && !hasCode && (wkt === undefined || /^\w+\["Undefined/i.test(wkt)))) {
    report.warn("the layer has no coordinate system, so it is read as WGS84 longitude and latitude");
    return undefined;
  }
  if (!system) report.refuse("the layer names a coordinate system that the GeoPackage does not list");
  return report.guard(() => {
    try {
      if (hasCode) return resolveCrs(`EPSG:${code}`);
    } catch (cause) {
      if (wkt === undefined) throw cause;
    }
    return crsFromWkt(wkt!);
  }, "the layer's coordinate system");
}

/** "GP" version flags srsId envelope? wkb */
function geometryOf(blob: SqlValue, wkb: WkbReader): Geometry | null {
  if (blob === null) return null;
  const isMarked = blob instanceof Uint8Array && blob[0] === 0x47 && blob[1] === 0x50 && blob[2] === 0;
  const flags = isMarked ? (blob[3] ?? 0) : 0;
  const envelope = ENVELOPE_BYTES[(flags >> 1) & 7];
  if (!isMarked || envelope === undefined) throw new GeometryError("its geometry has no GeoPackage header");
  if (flags & IS_EXTENDED) throw new GeometryError("its geometry is of a program's own type, which is not read");
  const body = blob.subarray(8 + envelope);
  if (flags & IS_EMPTY && body.length === 0) return null;
  const geometry = wkb.read(body);
  const parts = geometry?.type === "GeometryCollection" ? geometry.geometries : geometry?.coordinates;
  return parts?.length ? geometry : null;
}

function propertyOf(value: SqlValue, type: string): Json {
  if (value instanceof Uint8Array || (typeof value === "number" && !Number.isFinite(value))) return null;
  return type === "BOOLEAN" && (value === 0 || value === 1) ? value === 1 : value;
}

function textOf(value: SqlValue | undefined): string {
  return typeof value === "string" ? value : "";
}

function quoted(value: SqlValue | undefined): string {
  return JSON.stringify(textOf(value).slice(0, 80));
}
