import type { Geometry, Position } from "geojson";
import { metresIn } from "../geojson/lengths.ts";
import { enter, GmlPositions, type Scope } from "./gml-positions.ts";
import { asLine, asPoint, asRing, parseNumber } from "./positions.ts";
import { fault } from "./source.ts";
import { onlyChild, plainText, type XmlElement } from "./xml.ts";

const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

export const BOXES = names("Box Envelope EnvelopeWithTimePeriod");
export const NUMBERS = names("pos posList coordinates coord");
const LINES = names("LineString LineStringSegment LinearRing Ring Curve CompositeCurve OrientableCurve");
const POLYGONS = names("Polygon PolygonPatch Triangle Rectangle");
const SURFACES = names("Surface PolyhedralSurface TriangulatedSurface OrientableSurface");
const MULTI_SURFACES = names("MultiPolygon MultiSurface CompositeSurface");
const OTHERS = names("Point MultiPoint MultiLineString MultiCurve MultiGeometry GeometryCollection");
const CURVED = names(
  "Arc ArcString ArcByBulge ArcStringByBulge ArcByCenterPoint Circle CircleByCenterPoint Bezier BSpline " +
    "CubicSpline Clothoid Geodesic GeodesicString OffsetCurve",
);
const UNREAD = names("Solid MultiSolid CompositeSolid Tin GeometricComplex Grid RectifiedGrid");
const GEOMETRIES = new Set(
  [BOXES, LINES, POLYGONS, SURFACES, MULTI_SURFACES, OTHERS, CURVED, UNREAD].flatMap((set) => [...set]),
);
/** What any GML object may hold beside its content. */
const METADATA = names("name description descriptionReference identifier metaDataProperty beginPosition endPosition");

/** Units of length as EPSG and UCUM name them. */
const UNIT_CODES = new Map(
  Object.entries({ 9001: "m", 9002: "ft", 9030: "nmi", 9036: "km", 9093: "mi", 9096: "yd" }).concat(
    ["ft", "nmi", "mi", "yd"].map((unit) => [`[${unit}_i]`, unit]),
  ),
);

/** How far apart, in degrees, the ends of two pieces of one curve may lie: about a centimetre. */
const JOINT_TOLERANCE = 1e-7;

export function isGml({ namespace, prefix }: XmlElement): boolean {
  return namespace ? namespace.startsWith("http://www.opengis.net/gml") : prefix === "" || prefix === "gml";
}

export function isGeometry(element: XmlElement): boolean {
  return GEOMETRIES.has(element.name) && isGml(element);
}

/** Reads the geometry elements of GML 2 and 3. Whatever one holds is either read or refused. */
export class GmlGeometries {
  readonly #positions = new GmlPositions();

  /** `readsCircles`: a CircleByCenterPoint becomes a Point with an `extent`, which the caller must draw. */
  constructor(private readonly readsCircles: boolean) {}

  read(element: XmlElement, outer: Scope, depth = 0): Geometry {
    const { name } = element;
    const scope = enter(outer, element);
    this.#positions.budget.addPart(depth, element);
    if (this.readsCircles && holdsCircle(element)) return this.#withCircles(element, scope, depth);
    if (LINES.has(name)) return { type: "LineString", coordinates: this.#line(element, outer) };
    if (BOXES.has(name)) {
      return { type: "Polygon", coordinates: [this.#positions.box(contentOf(element), element, scope)] };
    }
    if (POLYGONS.has(name) || SURFACES.has(name) || MULTI_SURFACES.has(name)) {
      const polygons = this.#polygons(element, outer);
      const isOne = polygons.length === 1 && !MULTI_SURFACES.has(name);
      return isOne ? { type: "Polygon", coordinates: polygons[0]! } : { type: "MultiPolygon", coordinates: polygons };
    }
    switch (name) {
      case "Point":
        return { type: "Point", coordinates: this.#point(element, outer) };
      case "MultiPoint":
        return { type: "MultiPoint", coordinates: membersOf(element).map((point) => this.#point(point, scope)) };
      case "MultiLineString":
      case "MultiCurve":
        return { type: "MultiLineString", coordinates: membersOf(element).map((line) => this.#line(line, scope)) };
      case "MultiGeometry":
      case "GeometryCollection":
        return {
          type: "GeometryCollection",
          geometries: membersOf(element).map((member) => this.read(member, scope, depth + 1)),
        };
      default:
        throw unsupported(element, "a geometry");
    }
  }

  /** A circle stands in a curve, that in a ring, and that in a polygon. Each may hold nothing else. */
  #withCircles(element: XmlElement, scope: Scope, depth: number): Geometry {
    const { name } = element;
    if (name === "CircleByCenterPoint") return this.#circle(element, scope);
    const members = membersOf(element);
    const isHole = element.children.some((child) => /^(?:interior|innerBoundaryIs)$/.test(child.name));
    if (members.length === 1 && !isHole) return this.read(members[0]!, scope, depth);
    if (LINES.has(name) || POLYGONS.has(name)) {
      throw fault(
        element,
        "a circle with a hole, as a hole or in a longer curve is not supported; convert it to lines",
      );
    }
    return { type: "GeometryCollection", geometries: members.map((member) => this.read(member, scope, depth + 1)) };
  }

  #circle(element: XmlElement, scope: Scope): Geometry {
    const children = element.children.filter(({ name }) => !/^(?:radius|startAngle|endAngle)$/.test(name));
    const coordinates = asPoint(this.#path({ ...element, children }, scope), element);
    const given = onlyChild(element, "radius");
    const unit = (given.attributes.uom ?? "").trim().replace(/^[^]*[:/#]/, "");
    const metres = metresIn(UNIT_CODES.get(unit) ?? unit);
    if (metres === undefined) throw fault(given, "the radius needs a uom that is a length, such as m, km or [nmi_i]");
    const radius = (parseNumber(plainText(given).trim()) ?? NaN) * metres;
    if (!(radius > 0 && radius < Infinity)) throw fault(given, "the radius is not a number above 0");
    return { type: "Point", coordinates, ...{ extent: { subType: "Circle", radius } } };
  }

  #point(element: XmlElement, outer: Scope): Position {
    if (element.name !== "Point") throw unsupported(element, "a point");
    return asPoint(this.#path(element, enter(outer, element)), element);
  }

  #path(element: XmlElement, scope: Scope): Position[] {
    return contentOf(element).flatMap((child) => {
      if (NUMBERS.has(child.name)) return this.#positions.read(child, scope);
      if (child.name !== "pointProperty" && child.name !== "pointRep") throw unsupported(child, "coordinates");
      return valuesOf(child).map((point) => this.#point(point, scope));
    });
  }

  #line(element: XmlElement, outer: Scope): Position[] {
    const { name } = element;
    if (!LINES.has(name)) throw unsupported(element, "a line");
    const scope = enter(outer, element);
    const line = name.startsWith("Line") ? this.#path(element, scope) : this.#joined(element, scope);
    if (name === "OrientableCurve" && element.attributes.orientation === "-") line.reverse();
    return name.endsWith("Ring") ? asRing(line, element) : asLine(line, element);
  }

  #joined(element: XmlElement, scope: Scope): Position[] {
    const line: Position[] = [];
    for (const member of membersOf(element)) {
      const piece = this.#line(member, scope);
      const [end, start] = [line.at(-1), piece[0]];
      if (end && start && Math.hypot(end[0]! - start[0]!, end[1]! - start[1]!) > JOINT_TOLERANCE) {
        throw fault(member, `<${member.name}> does not start where the piece before it ends`);
      }
      for (let index = end ? 1 : 0; index < piece.length; index++) line.push(piece[index]!);
    }
    return line;
  }

  #polygons(element: XmlElement, outer: Scope): Position[][][] {
    const { name } = element;
    const scope = enter(outer, element);
    if (POLYGONS.has(name)) return [this.#rings(element, scope)];
    if (!SURFACES.has(name) && !MULTI_SURFACES.has(name)) throw unsupported(element, "a surface");
    return membersOf(element).flatMap((member) => this.#polygons(member, scope));
  }

  #rings(polygon: XmlElement, scope: Scope): Position[][] {
    const shells: XmlElement[] = [];
    const holes: XmlElement[] = [];
    for (const boundary of contentOf(polygon)) {
      const isShell = boundary.name === "exterior" || boundary.name === "outerBoundaryIs";
      if (!isShell && boundary.name !== "interior" && boundary.name !== "innerBoundaryIs") {
        throw unsupported(boundary, "a boundary");
      }
      for (const ring of valuesOf(boundary)) (isShell ? shells : holes).push(ring);
    }
    if (shells.length > 1 || (shells.length === 0 && holes.length > 0)) {
      throw fault(polygon, `<${polygon.name}> needs exactly one outer ring`);
    }
    return [...shells, ...holes].map((ring) => asRing(this.#line(ring, scope), ring));
  }
}

function holdsCircle(element: XmlElement): boolean {
  return element.name === "CircleByCenterPoint" || element.children.some(holdsCircle);
}

function contentOf(element: XmlElement): XmlElement[] {
  if (element.text.trim() !== "") throw fault(element, `<${element.name}> holds text where elements belong`);
  return element.children.filter(({ name }) => !METADATA.has(name));
}

/** GML puts a property such as `surfaceMember` or `segments` between an object and each of its parts. */
function membersOf(element: XmlElement): XmlElement[] {
  return contentOf(element).flatMap((child) => (isGeometry(child) ? [child] : valuesOf(child)));
}

function valuesOf(property: XmlElement): XmlElement[] {
  if (property.children.length === 0 && property.attributes.href !== undefined) throw linked(property);
  return contentOf(property);
}

export function linked(property: XmlElement): Error {
  return fault(property, `<${property.name}> gives its geometry by xlink:href, which is not followed`);
}

function unsupported(element: XmlElement, expected: string): Error {
  const { name } = element;
  if (CURVED.has(name)) return fault(element, `<${name}> is not supported; convert curves to straight lines first`);
  return fault(element, UNREAD.has(name) ? `<${name}> is not supported` : `expected ${expected}, found <${name}>`);
}
