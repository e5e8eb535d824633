import type { FeatureCollection, Geometry, Position } from "geojson";
import { asLine, asPoint, asRing, Budget, checkLatitude, type Entry } from "./positions.ts";
import { readPosition, readTuples, toFeature, together } from "./positions.ts";
import { typedValue } from "./property-types.ts";
import { fault, type Warn, Warnings } from "./source.ts";
import { childrenNamed, childText, isNamed, onlyChild, parseXml, plainText, type XmlElement } from "./xml.ts";

const PASSED_OVER = new Map([
  ["groundoverlay", "an image overlay is not a geometry, and is passed over"],
  ["photooverlay", "an image overlay is not a geometry, and is passed over"],
  ["screenoverlay", "an image overlay is not a geometry, and is passed over"],
  ["networklink", "a network link is not followed"],
  ["networklinkcontrol", "a network link is not followed"],
  ["model", "a 3D model is passed over"],
  ["tour", "a tour is passed over"],
]);

/** Elements that may hold foreign markup, in which a `Point` is no KML. */
const OPAQUE = new Set(["description", "extendeddata", "metadata", "snippet", "style", "stylemap", "schema"]);

/** The geometry of a KML document: the only one, or a GeometryCollection in document order. Throws a GeometryError. */
export function kmlToGeoJSON(text: string): Geometry {
  const root = parseXml(text);
  const geometry = together(new KmlReader(root).entries.flatMap(({ geometries }) => geometries));
  if (!geometry) throw fault(root, "the KML holds no geometry; overlays, models and network links are not read");
  return geometry;
}

/** The placemarks of a KML file that have a geometry, with their names and data. Throws a GeometryError. */
export function readKmlFeatures(text: string, warn?: Warn): FeatureCollection {
  const root = parseXml(text);
  const { entries, warnings } = new KmlReader(root);
  if (entries.length === 0 && !["kml", "Document", "Folder", "Placemark"].some((name) => isNamed(root, name))) {
    throw fault(root, `expected KML, found <${root.name}>`);
  }
  warnings.report(warn);
  return { type: "FeatureCollection", features: entries.map(toFeature) };
}

class KmlReader {
  readonly entries: Entry[] = [];
  readonly warnings = new Warnings();
  readonly #budget = new Budget();
  /** The types of each schema's fields, by the schema's id. */
  readonly #schemas = new Map<string, Map<string | undefined, string | undefined>>();

  constructor(root: XmlElement) {
    this.#findSchemas(root);
    this.#visit(root);
  }

  #findSchemas(element: XmlElement): void {
    if (isNamed(element, "Schema")) {
      const fields = childrenNamed(element, "SimpleField").map(({ attributes }) => attributes);
      const { id, name } = element.attributes;
      this.#schemas.set(id ?? name ?? "", new Map(fields.map((field) => [field.name, field.type])));
    } else if (!isNamed(element, "Placemark")) for (const child of element.children) this.#findSchemas(child);
  }

  #visit(element: XmlElement): void {
    const key = element.name.toLowerCase();
    if (OPAQUE.has(key)) return;
    if (key === "placemark") {
      this.#placemark(element);
      return;
    }
    const geometry = this.#geometry(element, 0);
    if (geometry) this.entries.push({ geometries: [geometry], properties: {} });
    else if (!PASSED_OVER.has(key)) for (const child of element.children) this.#visit(child);
  }

  #placemark(element: XmlElement): void {
    const geometries = this.#geometries(element, 0);
    if (geometries.length === 0) this.warnings.add(element, "a placemark without a geometry is passed over");
    else this.entries.push({ geometries, properties: this.#properties(element), id: element.attributes.id });
  }

  #geometries(parent: XmlElement, depth: number): Geometry[] {
    return parent.children.flatMap((child) => {
      const geometry = this.#geometry(child, depth);
      if (geometry) return [geometry];
      const key = child.name.toLowerCase();
      if (!OPAQUE.has(key) && !PASSED_OVER.has(key) && holdsCoordinates(child)) {
        throw fault(child, `<${child.name}> holds coordinates, but is not a KML geometry`);
      }
      return [];
    });
  }

  #geometry(element: XmlElement, depth: number): Geometry | undefined {
    const key = element.name.toLowerCase();
    switch (key) {
      case "point":
        return { type: "Point", coordinates: asPoint(this.#coordinates(element), element) };
      case "linestring":
        return { type: "LineString", coordinates: asLine(this.#coordinates(element), element) };
      case "linearring":
        return { type: "LineString", coordinates: asRing(this.#coordinates(element), element) };
      case "polygon":
        return { type: "Polygon", coordinates: this.#rings(element) };
      case "track":
        return { type: "LineString", coordinates: this.#track(element) };
      case "multitrack":
        return { type: "MultiLineString", coordinates: childrenNamed(element, "Track").map((t) => this.#track(t)) };
      // All but the first are older spellings, which some programs still write.
      case "multigeometry":
      case "geometrycollection":
      case "multipoint":
      case "multilinestring":
      case "multipolygon":
        this.#budget.addPart(depth + 1, element);
        return { type: "GeometryCollection", geometries: this.#geometries(element, depth + 1) };
      default: {
        const reason = PASSED_OVER.get(key);
        if (reason) this.warnings.add(element, reason);
        return undefined;
      }
    }
  }

  #rings(polygon: XmlElement): Position[][] {
    const isBoundary = (child: XmlElement): boolean => /^(?:outer|inner)BoundaryIs$/i.test(child.name);
    const stray = polygon.children
      .flatMap((child) => (isBoundary(child) ? child.children.filter((ring) => !isNamed(ring, "LinearRing")) : child))
      .find(holdsCoordinates);
    if (stray) throw fault(stray, "a polygon's coordinates belong in a <LinearRing> of its outer or inner boundary");
    if (!polygon.children.some(isBoundary)) return [];
    const shell = onlyChild(onlyChild(polygon, "outerBoundaryIs"), "LinearRing");
    const holes = childrenNamed(polygon, "innerBoundaryIs").flatMap((inner) => childrenNamed(inner, "LinearRing"));
    return [shell, ...holes].map((ring) => asRing(this.#coordinates(ring), ring));
  }

  #coordinates(geometry: XmlElement): Position[] {
    const element = onlyChild(geometry, "coordinates");
    const positions = readTuples(plainText(element), element);
    this.#budget.addVertices(positions.length, element);
    for (const position of positions) checkLatitude(position, element);
    return positions;
  }

  #track(track: XmlElement): Position[] {
    // An empty coord marks a time without a fix.
    const positions = childrenNamed(track, "coord")
      .filter((coord) => plainText(coord).trim() !== "")
      .map((coord) => checkLatitude(readPosition(coord.text, coord), coord));
    this.#budget.addVertices(positions.length, track);
    return positions.length === 1 ? [positions[0]!, [...positions[0]!]] : positions;
  }

  #properties(placemark: XmlElement): Record<string, unknown> {
    const properties = new Map<string, unknown>();
    for (const key of ["name", "description", "address"]) {
      const text = childText(placemark, key);
      if (text) properties.set(key, text);
    }
    const add = (key: string | undefined, value: unknown): void => {
      if (key === undefined) return;
      if (!properties.has(key)) properties.set(key, value);
      else if (properties.get(key) !== value)
        this.warnings.add(placemark, "a property has two values; the first holds");
    };
    for (const data of childrenNamed(placemark, "ExtendedData").flatMap(({ children }) => children)) {
      if (isNamed(data, "Data")) add(data.attributes.name, childText(data, "value") ?? "");
      else if (isNamed(data, "SchemaData")) {
        const types = this.#schemas.get(data.attributes.schemaUrl?.replace(/^#/, "") ?? "");
        for (const { attributes, text } of childrenNamed(data, "SimpleData")) {
          add(attributes.name, typedValue(text, types?.get(attributes.name)));
        }
      } else if (data.children.length === 0) add(data.name, data.text.trim());
      else this.warnings.add(data, "nested custom data is passed over");
    }
    return Object.fromEntries(properties);
  }
}

function holdsCoordinates(element: XmlElement): boolean {
  return isNamed(element, "coordinates") || element.children.some(holdsCoordinates);
}
