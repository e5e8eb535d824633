import type { Feature, GeoJSON, Geometry, Position } from "geojson";
import { readFeatureCollection } from "../geojson/read-feature-collection.ts";
import { escapeXml, isXmlId, lonLatText, propertyText, tag, XML_DECLARATION } from "./writing.ts";

/** Writes GeoJSON as a KML 2.2 document with a placemark for each feature. Throws a GeometryError. */
export function toKml(geoJson: GeoJSON): string {
  const schemas = new Map<string, string>();
  const placemarks = readFeatureCollection(geoJson).features.map((feature) => placemark(feature, schemas));
  return [
    XML_DECLARATION,
    '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
    ...[...schemas].map(([fields, id]) => tag("Schema", fields, ` name="${id}" id="${id}"`)),
    ...placemarks,
    "</Document></kml>",
  ].join("\n");
}

/** `schemas` gives the id for each list of fields. Only a schema lets numbers and booleans keep their types. */
function placemark({ id, geometry, properties }: Feature, schemas: Map<string, string>): string {
  const data = new Map<string, unknown>(Object.entries(properties!).filter(([, value]) => (value ?? null) !== null));
  let content = "";
  for (const key of ["name", "description"]) {
    const value = data.get(key);
    if (typeof value !== "string" || value === "" || value !== value.trim()) continue;
    content += tag(key, escapeXml(value));
    data.delete(key);
  }
  if (data.size > 0) {
    let fields = "";
    let values = "";
    for (const [key, value] of data) {
      const type = typeof value === "number" ? "double" : typeof value === "boolean" ? "bool" : "string";
      fields += `<SimpleField name="${escapeXml(key)}" type="${type}"/>`;
      values += tag("SimpleData", escapeXml(propertyText(value)), ` name="${escapeXml(key)}"`);
    }
    if (!schemas.has(fields)) schemas.set(fields, `properties${schemas.size + 1}`);
    content += tag("ExtendedData", tag("SchemaData", values, ` schemaUrl="#${schemas.get(fields)!}"`));
  }
  return tag("Placemark", content + write(geometry), isXmlId(id) ? ` id="${id}"` : "");
}

function write(geometry: Geometry | null): string {
  switch (geometry?.type) {
    case undefined:
      return "";
    case "Point":
      return point(geometry.coordinates);
    case "LineString":
      return line(geometry.coordinates);
    case "Polygon":
      return polygon(geometry.coordinates);
    case "MultiPoint":
      return multi(geometry.coordinates.map(point));
    case "MultiLineString":
      return multi(geometry.coordinates.map(line));
    case "MultiPolygon":
      return multi(geometry.coordinates.map(polygon));
    case "GeometryCollection":
      return multi(geometry.geometries.map(write));
  }
}

function multi(members: string[]): string {
  return tag("MultiGeometry", members.join(""));
}

function point(position: Position): string {
  return tag("Point", coordinates([position]));
}

function line(positions: Position[]): string {
  return tag("LineString", coordinates(positions));
}

function polygon(rings: Position[][]): string {
  const boundary = (ring: Position[], index: number): string =>
    tag(index === 0 ? "outerBoundaryIs" : "innerBoundaryIs", tag("LinearRing", coordinates(ring)));
  return tag("Polygon", rings.map(boundary).join(""));
}

function coordinates(positions: Position[]): string {
  return tag("coordinates", positions.map((position) => lonLatText(position, 3, ",")).join(" "));
}
