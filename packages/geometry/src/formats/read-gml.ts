import type { FeatureCollection, Geometry } from "geojson";
import { BOXES, GmlGeometries, isGeometry, isGml, linked, NUMBERS } from "./gml-geometry.ts";
import { enter, type Scope } from "./gml-positions.ts";
import { type Entry, toFeature, together } from "./positions.ts";
import { typedValue } from "./property-types.ts";
import { fault, type Warn, Warnings } from "./source.ts";
import { signOfMore } from "./wfs.ts";
import { parseXml, type XmlElement } from "./xml.ts";

/** The geometry of GML 2 or 3: the only one, or a GeometryCollection in document order. Throws a GeometryError. */
export function gmlToGeoJSON(text: string): Geometry {
  const root = parseXml(text);
  const geometry = together(new GmlReader(root, false).entries.flatMap(({ geometries }) => geometries));
  if (!geometry) throw fault(root, `<${root.name}> holds no GML geometry`);
  return geometry;
}

/** The features of a GML file that have a geometry, with their properties. Throws a GeometryError. */
export function readGmlFeatures(text: string, warn?: Warn): FeatureCollection {
  return readFeatures(text, warn, false);
}

/** Like `readGmlFeatures`, but a circle is a Point with an `extent`, and a truncated response is only warned of. */
export function readGmlFence(text: string, warn: Warn): FeatureCollection {
  return readFeatures(text, warn, true);
}

function readFeatures(text: string, warn: Warn | undefined, isFence: boolean): FeatureCollection {
  const root = parseXml(text);
  const { entries, warnings, featureCount } = new GmlReader(root, isFence);
  const sign = signOfMore(root, featureCount);
  if (sign) warnings.add(root, `this download is incomplete: ${sign}, so the server left features out`);
  // Such as the exception report that a server sent in place of the features.
  if (entries.length === 0 && !root.name.endsWith("Collection")) {
    throw fault(root, `<${root.name}> holds no GML geometry`);
  }
  warnings.report(warn);
  return { type: "FeatureCollection", features: entries.map(toFeature) };
}

/** Finds features without their application schema, by the members that hold them or the geometries that they hold. */
class GmlReader {
  readonly entries: Entry[] = [];
  readonly warnings = new Warnings();
  /** With those that have no geometry. */
  featureCount = 0;
  readonly #geometries: GmlGeometries;
  /** The one that is warned of. */
  readonly #truncation: XmlElement | undefined;
  readonly #geometryIds = new Set<string>();

  constructor(root: XmlElement, isFence: boolean) {
    this.#geometries = new GmlGeometries(isFence && root.source.includes("CircleByCenterPoint"));
    const truncation = root.children.find(({ name }) => name === "truncatedResponse");
    this.#truncation = isFence ? truncation : undefined;
    this.#findIds(root);
    this.#visit(root, {}, false);
  }

  #findIds(element: XmlElement): void {
    const { id } = element.attributes;
    if (id !== undefined && isGeometry(element)) this.#geometryIds.add(`#${id}`);
    for (const child of element.children) this.#findIds(child);
  }

  #visit(element: XmlElement, outer: Scope, inMember: boolean): void {
    if (isBounds(element) || element === this.#truncation) return;
    const { children, attributes } = element;
    if (element.name === "truncatedResponse") throw fault(element, "the server cut this response short");
    if (isGeometry(element) || isNumbers(element)) {
      const geometries = this.#collect(element, outer, []);
      this.featureCount++;
      const name = children.find((child) => child.name === "name")?.text.trim();
      this.entries.push({ geometries, properties: name ? { name } : {} });
    } else if (isFeature(element, inMember)) {
      const geometries = this.#collect(element, outer, []);
      this.featureCount++;
      if (geometries.length === 0) this.warnings.add(element, "a feature without a geometry is passed over");
      else
        this.entries.push({
          geometries,
          properties: named(propertiesOf(element)),
          id: attributes.id ?? attributes.fid,
        });
    } else {
      if (/members?$/i.test(element.name) && children.length === 0 && attributes.href?.startsWith("#") === false) {
        this.warnings.add(element, "a link to a feature elsewhere is not followed");
      }
      const scope = scopeOf(element, outer);
      for (const child of children) this.#visit(child, scope, isMember(element));
    }
  }

  #collect(element: XmlElement, outer: Scope, found: Geometry[]): Geometry[] {
    if (isGeometry(element)) found.push(this.#geometries.read(element, outer));
    else if (isNumbers(element)) throw fault(element, `<${element.name}> stands in no geometry that is supported`);
    else if (!isBounds(element)) {
      const { href } = element.attributes;
      const isLink = href !== undefined && element.children.length === 0;
      if (isLink && (this.#geometryIds.has(href) || /geom(?:etry)?(?:Property)?$/i.test(element.name))) {
        throw linked(element);
      }
      const scope = scopeOf(element, outer);
      for (const child of element.children) this.#collect(child, scope, found);
    }
    return found;
  }
}

/** A geometry without an `srsName` takes that of the nearest `boundedBy` around it. */
function scopeOf(element: XmlElement, outer: Scope): Scope {
  const box = element.children.find(isBounds)?.children[0];
  const scope = element.attributes.srsName ? enter(outer, element) : outer;
  return box ? enter(scope, box) : scope;
}

function isBounds({ name, children }: XmlElement): boolean {
  return name === "boundedBy" && children.every((child) => BOXES.has(child.name) || /^null$/i.test(child.name));
}

function isNumbers(element: XmlElement): boolean {
  return NUMBERS.has(element.name) && isGml(element) && (element.prefix !== "" || Boolean(element.namespace));
}

function isMember({ name, children }: XmlElement): boolean {
  return /^members?$|Members?$/.test(name) && children.length > 0;
}

function isFeature(element: XmlElement, inMember: boolean): boolean {
  if (isMember(element)) return false;
  const { children, name } = element;
  if (!children.some(isMember)) return inMember || children.some(holdsGeometry);
  // A property such as `boardMember` does not make a feature a collection.
  const holdsAny = (child: XmlElement): boolean => isGeometry(child) || child.children.some(holdsAny);
  return !name.endsWith("Collection") && children.some(holdsGeometry) && !children.filter(isMember).some(holdsAny);
}

function holdsGeometry(property: XmlElement): boolean {
  return !isBounds(property) && (isGeometry(property) || property.children.some(isGeometry));
}

/** A property that repeats is an array, and one with elements of its own is an object. */
function propertiesOf(element: XmlElement): Record<string, unknown> {
  const values = new Map<string, unknown[]>();
  for (const child of element.children) {
    if (isBounds(child) || holdsGeometry(child)) continue;
    const key = child.name.replace(/_x([0-9A-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    if (!values.has(key)) values.set(key, []);
    values.get(key)!.push(valueOf(child));
  }
  return Object.fromEntries([...values].map(([key, list]) => [key, list.length === 1 ? list[0] : list]));
}

function valueOf(property: XmlElement): unknown {
  const { nil, href, type } = property.attributes;
  if (nil === "true" || nil === "1") return null;
  if (property.children.length > 0) return propertiesOf(property);
  if (type?.endsWith(":string")) return property.text;
  return typedValue(property.text.trim() || (href ?? ""), type);
}

/** Tables often call the column NAME. */
function named(properties: Record<string, unknown>): Record<string, unknown> {
  const key = Object.keys(properties).find((candidate) => candidate.toLowerCase() === "name");
  return key === undefined || "name" in properties ? properties : { ...properties, name: properties[key] };
}
