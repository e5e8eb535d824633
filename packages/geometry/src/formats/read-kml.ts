import type { FeatureCollection, Geometry, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { mendTuples } from "./kml-tuples.ts";
import { parseLooseKml } from "./mend-kml.ts";
import { asLine, asPoint, asRing, Budget, checkLatitude, type Entry } from "./positions.ts";
import { readPosition, readTuples, samePlace, toFeature, together } from "./positions.ts";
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
  const geometry = together(new KmlReader(root, false).entries.flatMap(({ geometries }) => geometries));
  if (!geometry) throw fault(root, "the KML holds no geometry; overlays, models and network links are not read");
  return geometry;
}

/** The placemarks of a KML file that have a geometry, with their names and data. Throws a GeometryError. */
export function readKmlFeatures(text: string, warn?: Warn): FeatureCollection {
  const root = parseLooseKml(text, warn);
  const { entries, warnings } = new KmlReader(root, true);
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

  /** `isLenient`: the usual faults of exports are mended, with a warning. */
  constructor(
    root: XmlElement,
    private readonly isLenient: boolean,
  ) {
    this.#findSchemas(root);
    this.#visit(root, undefined);
  }

  #findSchemas(element: XmlElement): void {
    if (isNamed(element, "Schema")) {
      const fields = childrenNamed(element, "SimpleField").map(({ attributes }) => attributes);
      const { id, name } = element.attributes;
      this.#schemas.set(id ?? name ?? "", new Map(fields.map((field) => [field.name, field.type])));
    } else if (!isNamed(element, "Placemark")) for (const child of element.children) this.#findSchemas(child);
  }

  /** A feature without a time of its own has that of its folder. */
  #visit(element: XmlElement, outerTime: XmlElement | undefined): void {
    const key = element.name.toLowerCase();
    if (OPAQUE.has(key)) return;
    const time = element.children.find(({ name }) => /^Time(?:Span|Stamp)$/i.test(name)) ?? outerTime;
    if (key === "placemark") {
      this.#placemark(element, time);
      return;
    }
    const geometry = this.#geometry(element, 0);
    if (geometry) this.entries.push({ geometries: [geometry], properties: {} });
    else if (geometry === undefined && !PASSED_OVER.has(key)) {
      for (const child of element.children) this.#visit(child, time);
    }
  }

  #placemark(element: XmlElement, time: XmlElement | undefined): void {
    const geometries = this.#geometries(element, 0);
    if (geometries.length === 0) this.warnings.add(element, "a placemark without a geometry is passed over");
    else this.entries.push({ geometries, properties: this.#properties(element, time), id: element.attributes.id });
  }

  #geometries(parent: XmlElement, depth: number): Geometry[] {
    return parent.children.flatMap((child) => {
      const geometry = this.#geometry(child, depth);
      if (geometry !== undefined) return geometry ?? [];
      const key = child.name.toLowerCase();
      if (!OPAQUE.has(key) && !PASSED_OVER.has(key) && holdsCoordinates(child)) {
        throw fault(child, `<${child.name}> holds coordinates, but is not a KML geometry`);
      }
      return [];
    });
  }

  /** Undefined for an element that is no geometry, and null for one that is passed over. */
  #geometry(element: XmlElement, depth: number): Geometry | null | undefined {
    const key = element.name.toLowerCase();
    switch (key) {
      case "point": {
        const positions = this.#coordinates(element);
        if (this.#passesOver(positions.length === 0, element, "a point without a position")) return null;
        return { type: "Point", coordinates: asPoint(positions, element) };
      }
      case "linestring": {
        const positions = this.#coordinates(element);
        if (this.#passesOver(positions.length === 1, element, "a line of one position")) return null;
        return { type: "LineString", coordinates: asLine(positions, element) };
      }
      case "linearring": {
        const coordinates = this.#ring(element, "a ring");
        return coordinates && { type: "LineString", coordinates };
      }
      case "polygon":
        return this.#polygon(element);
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

  #passesOver(isFaulty: boolean, element: XmlElement, what: string): boolean {
    if (isFaulty && this.isLenient) this.warnings.add(element, `${what} is passed over`);
    return isFaulty && this.isLenient;
  }

  #ring(element: XmlElement, what: string): Position[] | null {
    const positions = this.#coordinates(element);
    const corners = positions.length - Number(positions.length > 1 && samePlace(positions[0]!, positions.at(-1)!));
    const isSliver = this.#passesOver(corners < 3, element, `${what} with fewer than 3 corners has no area, and`);
    return isSliver ? null : asRing(positions, element);
  }

  #polygon(polygon: XmlElement): Geometry | null {
    const isBoundary = (child: XmlElement): boolean => /^(?:outer|inner)BoundaryIs$/i.test(child.name);
    const isBare = (boundary: XmlElement): boolean =>
      this.isLenient && boundary.children.length === 1 && isNamed(boundary.children[0]!, "coordinates");
    const ringsOf = (name: string): XmlElement[] =>
      childrenNamed(polygon, name).flatMap((each) => (isBare(each) ? each : childrenNamed(each, "LinearRing")));
    const stray = polygon.children
      .filter((child) => !(isBoundary(child) && isBare(child)))
      .flatMap((child) => (isBoundary(child) ? child.children.filter((ring) => !isNamed(ring, "LinearRing")) : child))
      .find(holdsCoordinates);
    if (stray) throw fault(stray, "a polygon's coordinates belong in a <LinearRing> of its outer or inner boundary");
    if (!polygon.children.some(isBoundary)) return { type: "Polygon", coordinates: [] };
    const [outer, inner] = [ringsOf("outerBoundaryIs"), ringsOf("innerBoundaryIs")];
    // With several outlines, nothing says to which of them a hole belongs.
    if (!this.isLenient || outer.length === 0 || (outer.length > 1 && inner.length > 0)) {
      onlyChild(onlyChild(polygon, "outerBoundaryIs"), "LinearRing");
    }
    const shells = outer.map((ring) => this.#ring(ring, "an outline")).filter((ring) => ring !== null);
    const holes = inner.map((ring) => this.#ring(ring, "a hole")).filter((ring) => ring !== null);
    if (shells.length === 0 && holes.length > 0) throw fault(outer[0]!, "a ring needs at least 3 corners");
    if (shells.length < 2) return shells[0] ? { type: "Polygon", coordinates: [shells[0], ...holes] } : null;
    this.warnings.add(polygon, "a polygon has several outlines, and each is read as a polygon");
    return { type: "GeometryCollection", geometries: shells.map((ring) => ({ type: "Polygon", coordinates: [ring] })) };
  }

  #coordinates(geometry: XmlElement): Position[] {
    if (this.isLenient && geometry.children.length === 0 && geometry.text.trim() === "") return [];
    const element = onlyChild(geometry, "coordinates");
    const positions = this.#tuples(plainText(element), element);
    this.#budget.addVertices(positions.length, element);
    for (const position of positions) checkLatitude(position, element);
    return positions;
  }

  #tuples(text: string, element: XmlElement): Position[] {
    try {
      return readTuples(text, element);
    } catch (cause) {
      const isMendable = this.isLenient && cause instanceof GeometryError && !cause.message.includes("in all");
      const mended = isMendable ? mendTuples(text) : undefined;
      if (!mended) throw cause;
      this.warnings.add(element, mended.warning);
      return mended.positions;
    }
  }

  #track(track: XmlElement): Position[] {
    // An empty coord marks a time without a fix.
    const positions = childrenNamed(track, "coord")
      .filter((coord) => plainText(coord).trim() !== "")
      .map((coord) => checkLatitude(readPosition(coord.text, coord), coord));
    this.#budget.addVertices(positions.length, track);
    return positions.length === 1 ? [positions[0]!, [...positions[0]!]] : positions;
  }

  #properties(placemark: XmlElement, time: XmlElement | undefined): Record<string, unknown> {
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
    const span = ["begin", "end"].flatMap((key) => {
      const text = time && childText(time, key);
      return text ? { key, text } : [];
    });
    for (const { key, text } of span) add(key, text);
    if (span.length > 0) {
      const message = 'a TimeSpan is not applied: the zone holds at all times, and has "begin" and "end" as properties';
      this.warnings.add(time!, message);
    }
    const mode = extrudedMode(placemark);
    if (mode) {
      add("altitudeMode", mode);
      this.warnings.add(placemark, "the height of an extruded shape is not applied: the zone holds at any altitude");
    }
    return Object.fromEntries(properties);
  }
}

/** The altitude mode of a polygon that is drawn as a block from the ground up to its positions. */
function extrudedMode(element: XmlElement): string | undefined {
  if (!isNamed(element, "Polygon")) {
    return element.children.reduce<string | undefined>((found, child) => found ?? extrudedMode(child), undefined);
  }
  const mode = childText(element, "altitudeMode") ?? "";
  return /^(?:1|true)$/.test(childText(element, "extrude") ?? "") && /^(?:absolute|relative)/.test(mode)
    ? mode
    : undefined;
}

function holdsCoordinates(element: XmlElement): boolean {
  return isNamed(element, "coordinates") || element.children.some(holdsCoordinates);
}
