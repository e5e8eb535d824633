import type { Feature, FeatureCollection, Geometry, Position } from "geojson";
import { type Crs, resolveCrs } from "../crs/crs.ts";
import { asLine, asRing, Budget, parseNumber, samePlace, toFeature } from "./positions.ts";
import { reproject } from "./reproject.ts";
import { at, checkSource, fault, type Place, type Warn, Warnings } from "./source.ts";

const TYPE =
  /^((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|TRIANGLE|TIN|POLYHEDRALSURFACE|GEOM(?:ETRY)?COLLECTION)(ZM|Z|M)?$/;
const CURVED_TYPE = /^(CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE|CIRCLE)(?:ZM|Z|M)?$/;

/** Reads one geometry of WKT or EWKT, or throws a GeometryError. With `SRID=` the result is in longitude and latitude. */
export function wktToGeoJSON(text: string): Geometry {
  const reader = new WktReader(text, false);
  const geometry = reader.statement();
  if (!reader.atEnd) throw fault(reader.place, "expected the end of the text after the geometry");
  return geometry;
}

/** Reads a file of WKT geometries, each starting on a new line, and closes open rings. Throws a GeometryError. */
export function readWktFeatures(text: string, warn?: Warn): FeatureCollection {
  const reader = new WktReader(text, true);
  const warnings = new Warnings();
  const features: Feature[] = [];
  do {
    const { place } = reader;
    if (!reader.startsLine) throw fault(place, "expected a new line after the geometry");
    const geometry = reader.statement();
    reader.accept(";");
    if (isEmptyPoint(geometry)) warnings.add(place, "an empty point is passed over");
    else features.push(toFeature({ geometries: [geometry], properties: {} }));
  } while (!reader.atEnd);
  warnings.report(warn);
  return { type: "FeatureCollection", features };
}

function isEmptyPoint(geometry: Geometry): boolean {
  return geometry.type === "Point" && geometry.coordinates.length === 0;
}

class WktReader {
  readonly #pattern = /[(),;=]|[^\s(),;=]+/g;
  readonly #budget = new Budget();
  readonly #source: string;
  readonly #lenient: boolean;
  #token = "";
  #offset = 0;
  #previousEnd = 0;
  #crs: Crs | undefined;
  /** "Z", "M", "ZM" or nothing, as the current geometry declares. */
  #tag = "";
  /** Numbers in each position of the current geometry, or 0 while that is unknown. */
  #size = 0;

  constructor(source: string, lenient: boolean) {
    checkSource(source);
    this.#source = source;
    this.#lenient = lenient;
    this.#advance();
  }

  get place(): Place {
    return { source: this.#source, offset: this.#offset };
  }

  get atEnd(): boolean {
    return this.#token === "";
  }

  get startsLine(): boolean {
    return this.#previousEnd === 0 || /[\r\n]/.test(this.#source.slice(this.#previousEnd, this.#offset));
  }

  accept(token: string): boolean {
    if (this.#token !== token && this.#token.toUpperCase() !== token) return false;
    this.#advance();
    return true;
  }

  /** ("SRID" "=" code ";")? geometry */
  statement(): Geometry {
    this.#crs = undefined;
    if (this.accept("SRID")) {
      this.#expect("=");
      const code = this.#token;
      if (!/^\d{1,9}$/.test(code)) throw this.#expected("an EPSG code");
      // 0 is how PostGIS says that it knows no system.
      if (Number(code) !== 0) this.#crs = at(this.place, () => resolveCrs(`EPSG:${code}`));
      this.#advance();
      this.#expect(";");
    }
    return this.#geometry(0, "");
  }

  /** type ("Z" | "M" | "ZM")? ("EMPTY" | "(" ... ")") */
  #geometry(depth: number, outerTag: string): Geometry {
    const word = this.#token.toUpperCase();
    const [, type, suffix] = TYPE.exec(word) ?? [];
    if (!type) {
      const curved = CURVED_TYPE.exec(word)?.[1];
      if (curved) throw fault(this.place, `${curved} is not supported; convert curves to straight lines first`);
      throw this.#expected("a geometry type such as POINT or POLYGON");
    }
    this.#budget.addPart(type.endsWith("COLLECTION") ? depth + 1 : depth, this.place);
    this.#advance();
    const tag = suffix ?? ["Z", "M", "ZM"].find((letters) => this.accept(letters)) ?? outerTag;
    this.#tag = tag;
    this.#size = tag ? 2 + tag.length : 0;
    switch (type) {
      case "POINT":
        return { type: "Point", coordinates: this.#point() };
      case "LINESTRING":
        return { type: "LineString", coordinates: this.#line() };
      case "LINEARRING":
        return { type: "LineString", coordinates: this.accept("EMPTY") ? [] : this.#ring() };
      case "POLYGON":
      case "TRIANGLE":
        return { type: "Polygon", coordinates: this.#polygon() };
      case "MULTIPOINT":
        return { type: "MultiPoint", coordinates: this.#list(() => this.#member()).filter(({ length }) => length > 0) };
      case "MULTILINESTRING":
        return { type: "MultiLineString", coordinates: this.#list(() => this.#line()) };
      case "MULTIPOLYGON":
      case "POLYHEDRALSURFACE":
      case "TIN":
        return { type: "MultiPolygon", coordinates: this.#list(() => this.#polygon()) };
      default: {
        const members = this.#list(() => this.#geometry(depth + 1, tag));
        const geometries = this.#lenient ? members.filter((member) => !isEmptyPoint(member)) : members;
        return { type: "GeometryCollection", geometries };
      }
    }
  }

  #member(): Position {
    return parseNumber(this.#token) === undefined ? this.#point() : this.#position();
  }

  #point(): Position {
    if (this.accept("EMPTY")) return [];
    this.#expect("(");
    const position = this.#position();
    this.#expect(")");
    return position;
  }

  #line(): Position[] {
    const { place } = this;
    this.#budget.addPart(0, place);
    return asLine(
      this.#list(() => this.#position()),
      place,
    );
  }

  #polygon(): Position[][] {
    this.#budget.addPart(0, this.place);
    return this.#list(() => this.#ring());
  }

  #ring(): Position[] {
    const { place } = this;
    const ring = this.#line();
    if (!this.#lenient && ring[0] && !samePlace(ring[0], ring.at(-1)!)) {
      throw fault(place, "the ring is not closed: its last position must repeat its first");
    }
    return asRing(ring, place);
  }

  /** x y z? m? */
  #position(): Position {
    const { place } = this;
    const numbers = [this.#number(), this.#number()];
    while (numbers.length < 4 && !this.atEnd && this.#token !== "," && this.#token !== ")")
      numbers.push(this.#number());
    this.#size ||= numbers.length;
    if (numbers.length !== this.#size) {
      throw fault(place, `expected ${this.#size} numbers in this position, found ${numbers.length}`);
    }
    this.#budget.addVertices(1, place);
    const position = numbers.slice(0, this.#tag === "M" ? 2 : 3);
    if (this.#crs) reproject([position], this.#crs, false, place);
    return position;
  }

  #number(): number {
    const value = parseNumber(this.#token);
    if (value === undefined) throw this.#expected("a finite number");
    this.#advance();
    return value;
  }

  /** "EMPTY" | "(" item ("," item)* ")" */
  #list<T>(item: () => T): T[] {
    if (this.accept("EMPTY")) return [];
    this.#expect("(");
    const items = [item()];
    while (this.accept(",")) items.push(item());
    if (!this.accept(")")) throw this.#expected('"," or ")"');
    return items;
  }

  #expect(token: string): void {
    if (!this.accept(token)) throw this.#expected(`"${token}"`);
  }

  #expected(what: string): Error {
    return fault(this.place, `expected ${what}${this.atEnd ? ", but the text ends" : ""}`);
  }

  #advance(): void {
    this.#previousEnd = this.#offset + this.#token.length;
    const match = this.#pattern.exec(this.#source);
    this.#token = match?.[0] ?? "";
    this.#offset = match?.index ?? this.#source.length;
  }
}
