import type { Feature, GeoJSON, Geometry, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { readFeatureCollection } from "../geojson/read-feature-collection.ts";
import { dimensionOf, escapeXml, isXmlId, lonLatText, propertyText, tag, XML_DECLARATION } from "./writing.ts";

const GML = ' xmlns:gml="http://www.opengis.net/gml/3.2"';
const OTHER_NAMESPACES =
  ' xmlns="urn:geosapl:features" xmlns:xs="http://www.w3.org/2001/XMLSchema"' +
  ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
/** The one name of WGS84 whose axis order all readers agree on. */
const SRS = ' srsName="urn:ogc:def:crs:OGC:1.3:CRS84"';

/** Writes GML 3.2: a geometry as one element, and features as a document. Throws a GeometryError. */
export function toGml(geoJson: GeoJSON): string {
  const { features } = readFeatureCollection(geoJson);
  if (geoJson.type !== "Feature" && geoJson.type !== "FeatureCollection") return write(geoJson, GML + SRS);
  return [
    XML_DECLARATION,
    `<FeatureCollection${GML}${OTHER_NAMESPACES}>`,
    ...features.map(member),
    "</FeatureCollection>",
  ].join("\n");
}

function member({ id, geometry, properties }: Feature): string {
  const entries = Object.entries(properties!).filter(([, value]) => value !== undefined);
  const place = (geometry as Geometry | null) ? tag("geometryProperty", write(geometry, SRS)) : "";
  return tag(
    "featureMember",
    tag("Feature", place + entries.map(property).join(""), isXmlId(id) ? ` gml:id="${id}"` : ""),
  );
}

function property([key, value]: [string, unknown]): string {
  if (value === null) return tag(elementName(key), "", ' xsi:nil="true"');
  const type = typeof value === "number" ? "double" : typeof value === "boolean" ? "boolean" : "string";
  return tag(elementName(key), escapeXml(propertyText(value)), ` xsi:type="xs:${type}"`);
}

/** What a name may not hold is written as `_x0020_`, in the manner of SQL/XML. So is a name that GML reserves. */
function elementName(key: string): string {
  if (key === "") throw new GeometryError("GML cannot carry a property without a name");
  return key.replace(
    /^[^A-Za-z_]|[^\w.-]|_(?=x)|^b(?=oundedBy$)/g,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}

function write(geometry: Geometry, attributes = ""): string {
  const multi = (name: string, role: string, members: string[]): string =>
    tag(`gml:${name}`, members.map((content) => tag(`gml:${role}Member`, content)).join(""), attributes);
  switch (geometry.type) {
    case "Point":
      return point(geometry.coordinates, attributes);
    case "LineString":
      return line(geometry.coordinates, attributes);
    case "Polygon":
      return polygon(geometry.coordinates, attributes);
    case "MultiPoint":
      return multi(
        "MultiPoint",
        "point",
        geometry.coordinates.map((part) => point(part)),
      );
    case "MultiLineString":
      return multi(
        "MultiCurve",
        "curve",
        geometry.coordinates.map((part) => line(part)),
      );
    case "MultiPolygon":
      return multi(
        "MultiSurface",
        "surface",
        geometry.coordinates.map((part) => polygon(part)),
      );
    case "GeometryCollection":
      return multi(
        "MultiGeometry",
        "geometry",
        geometry.geometries.map((part) => write(part)),
      );
  }
}

function point(position: Position, attributes = ""): string {
  return tag("gml:Point", numbers("gml:pos", [position]), attributes);
}

function line(positions: Position[], attributes = ""): string {
  return tag("gml:LineString", numbers("gml:posList", positions), attributes);
}

function polygon(rings: Position[][], attributes = ""): string {
  const boundary = (ring: Position[], index: number): string =>
    tag(index === 0 ? "gml:exterior" : "gml:interior", tag("gml:LinearRing", numbers("gml:posList", ring)));
  return tag("gml:Polygon", rings.map(boundary).join(""), attributes);
}

function numbers(name: string, positions: Position[]): string {
  const dimension = dimensionOf(positions);
  const text = positions.map((position) => lonLatText(position, dimension, " ")).join(" ");
  return tag(name, text, ` srsDimension="${dimension}"`);
}
