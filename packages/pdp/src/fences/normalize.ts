import { type Crs, GeometryError, readFeatureCollection, repairPolygon, resolveCrs } from "@geosapl/geometry";
import type { Feature, FeatureCollection, Geometry, Position } from "geojson";
import { cutLine, cutPolygon } from "./antimeridian.ts";
import { withCircles } from "./circles.ts";
import { warnIfCutShort } from "./cut-short.ts";
import { fromDialect } from "./dialects/index.ts";
import { fillOutlines, hasPolygon } from "./outlines.ts";
import { labelOf, type Report } from "./report.ts";
import { asGeometry, oriented, type Ring, withClosedRings } from "./rings.ts";
import { warnOfUnapplied } from "./unapplied.ts";
import { hasShortEdges, isOnWorldCopy, ontoWorld } from "./world-copies.ts";

/** What a file holds, not yet checked. */
export interface Draft {
  readonly geoJson: unknown;
  readonly crs?: Crs | undefined;
  /** The format is drawn on a globe, where every edge goes the short way round. */
  readonly isOnGlobe?: boolean;
  /** The format has circles of its own, so a Point with a radius is surely one. */
  readonly definesCircles?: boolean;
}

/** Rounding leaves values such as 180.00000000000006 in published data. This is about 10 cm. */
const SLACK_DEGREES = 1e-6;

/** The one form of a fence: WGS84, cut at the antimeridian, with rings closed, simple and directed as in RFC 7946. */
export function normalize(given: Draft, report: Report): FeatureCollection {
  const { geoJson, crs, isOnGlobe = false, definesCircles = false } = fromDialect(given, report);
  const collection = readFeatureCollection(withClosedRings(geoJson));
  warnIfCutShort({ ...collection }, report);
  const normalizer = new Normalizer(report, isOnGlobe);
  const [fence, declared] = normalizer.withoutCrs(collection, crs);
  const placed = collection.features.map((feature, index) => normalizer.feature(feature, index, declared));
  const moved =
    "its longitudes are past 180, and are moved by a multiple of 360, as from a copy of the world on a web map";
  report.warnOfFeatures([...normalizer.moved], placed, moved);

  const features = withCircles(placed, definesCircles, report);
  fillOutlines(features, collection.features, (feature, index) => normalizer.feature(feature, index, declared), report);
  if (features.length === 0) report.warn("it has no features, so it holds no point");
  else if (!features.some(({ geometry }) => hasPolygon(geometry))) {
    report.warn("it has no polygon, so no area is inside it", "draw a polygon, or test the distance to this fence");
  }
  warnOfUnapplied({ ...fence, features }, report);
  return { ...fence, features };
}

class Normalizer {
  /** The features that were drawn on a copy of the world. */
  readonly moved = new Set<number>();
  /** The feature in hand. */
  #index = 0;
  #label = "";
  readonly #systems = new Map<string, Crs>();

  constructor(
    private readonly report: Report,
    private readonly isOnGlobe: boolean,
  ) {}

  /** Takes off the `crs` member of GeoJSON from before RFC 7946, and a `bbox` that is in its units. */
  withoutCrs<T extends object>(object: T, inherited: Crs | undefined): [T, Crs | undefined] {
    if (!inherited && !("crs" in object)) return [object, undefined];
    const { crs: member, ...rest } = object as {
      crs?: { properties?: Record<string, unknown> } | null;
      bbox?: unknown;
    };
    let crs = inherited;
    if (member !== undefined && member !== null) {
      const { name, code } = member.properties ?? {};
      const named = typeof member === "string" ? member : (name ?? code);
      if (typeof named !== "string" && typeof named !== "number") {
        throw new GeometryError('"crs" does not name a coordinate system, such as EPSG:4326');
      }
      const key = String(named).replace(/^\d+$/, "EPSG:$&");
      this.#systems.set(key, (crs = this.#systems.get(key) ?? resolveCrs(key)));
    }
    if (crs && !crs.isLonLat) delete rest.bbox;
    return [rest as T, crs];
  }

  feature(given: Feature<Geometry | null>, index: number, inherited: Crs | undefined): Feature {
    [this.#index, this.#label] = [index, labelOf(given, index)];
    return this.report.guard(() => {
      const [feature, crs] = this.withoutCrs(given, inherited);
      return { ...feature, geometry: feature.geometry && this.#geometry(feature.geometry, crs) } as Feature;
    }, this.#label);
  }

  #geometry(given: Geometry, inherited: Crs | undefined): Geometry {
    const [geometry, crs] = this.withoutCrs(given, inherited);
    const path = (positions: Position[]): Position[] => this.#path(positions, crs);
    switch (geometry.type) {
      case "Point":
        return { ...geometry, coordinates: path([geometry.coordinates])[0]! };
      case "MultiPoint":
        return { ...geometry, coordinates: geometry.coordinates.flatMap((point) => path([point])) };
      case "LineString": {
        const lines = this.#line(path(geometry.coordinates));
        if (lines.length === 1) return { ...geometry, coordinates: lines[0]! };
        return { ...geometry, type: "MultiLineString", coordinates: lines };
      }
      case "MultiLineString":
        return { ...geometry, coordinates: geometry.coordinates.flatMap((line) => this.#line(path(line))) };
      case "Polygon":
        return { ...geometry, ...asGeometry(this.#polygon(geometry.coordinates.map(path))) };
      case "MultiPolygon":
        return { ...geometry, coordinates: geometry.coordinates.flatMap((rings) => this.#polygon(rings.map(path))) };
      case "GeometryCollection":
        return { ...geometry, geometries: geometry.geometries.map((member) => this.#geometry(member, crs)) };
    }
  }

  #path(positions: Position[], crs: Crs | undefined): Position[] {
    const isCopy = (position: Position): boolean => isOnWorldCopy(position, SLACK_DEGREES);
    if ((crs && !crs.isLonLat) || !positions.some(isCopy) || !hasShortEdges(positions)) {
      return positions.map((position) => toLonLat(position, crs));
    }
    this.moved.add(this.#index);
    return positions.map((position) => toLonLat(isCopy(position) ? ontoWorld(position) : position, crs));
  }

  /** Whether an edge of the feature in hand surely goes the short way round. */
  get #isShortWay(): boolean {
    return this.isOnGlobe || this.moved.has(this.#index);
  }

  #line(line: Position[]): Position[][] {
    const parts = cutLine(line, this.#isShortWay);
    if (parts) this.report.warn(`${this.#label}: a line jumps across the antimeridian, and is cut there`);
    return parts ?? [line];
  }

  #polygon(given: Ring[]): Ring[][] {
    if (given.length === 0) return [given];
    const rings = oriented(given);
    const parts = cutPolygon(rings, this.#isShortWay);
    if (parts) {
      const hint = "if it should go the long way round, add a position along the way";
      this.report.warn(`${this.#label}: a ring jumps across the antimeridian, and is cut there`, hint);
    }
    return (parts ?? [rings]).flatMap((part) => {
      const repair = repairPolygon(part);
      if (!repair) return [parts ? oriented(part) : part];
      const [x, y] = repair.crossing.map((degrees) => Number(degrees.toFixed(6)));
      if (!parts || Math.abs(x!) !== 180) {
        const place = `longitude ${x!}, latitude ${y!}`;
        this.report.warn(`${this.#label}: its outline crosses itself at ${place}, and is read by the even-odd rule`);
      }
      const { geometry } = repair;
      const repaired = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
      return repaired.filter((polygon) => polygon.length > 0).map(oriented);
    });
  }
}

function toLonLat(position: Position, crs: Crs | undefined): Position {
  // An integer too long for a double arrives as a bigint.
  const given: readonly unknown[] = position;
  let [x, y] = [Number(given[0]), Number(given[1])];
  if (crs && !crs.isLonLat) [x, y] = crs.toLonLat(x, y);
  else if (Math.abs(x) <= 180 && Math.abs(y) <= 90) return position;
  if (!(Math.abs(x) <= 180 + SLACK_DEGREES && Math.abs(y) <= 90 + SLACK_DEGREES)) {
    throw new GeometryError(`its coordinates are not longitude and latitude: ${whyNot(x, y)}`);
  }
  return [Math.max(-180, Math.min(180, x)), Math.max(-90, Math.min(90, y)), ...position.slice(2)];
}

function whyNot(x: number, y: number): string {
  if (Math.abs(x) <= 90 && Math.abs(y) <= 180) return "a latitude is past 90, so the axes may be swapped";
  if (Math.abs(x) <= 360 && Math.abs(y) <= 90)
    return "a longitude is past 180, and an edge spans half the world; write -180 to 180";
  return "they look projected; declare their coordinate system, or export the file in WGS84 (EPSG:4326)";
}
