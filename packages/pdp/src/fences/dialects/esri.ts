// Esri JSON, as the ArcGIS REST API gives it: a feature set, a feature or a geometry.
import { type Crs, crsFromWkt, GEOMETRY_LIMITS, GeometryError, resolveCrs } from "@geosapl/geometry";
import type { Position } from "geojson";
import { isRecord } from "../../rules.ts";
import { refuseIfCutShort } from "../cut-short.ts";
import type { Draft } from "../normalize.ts";
import type { Report } from "../report.ts";
import { closed, nestRings } from "../rings.ts";
import { collectionOf, featureOf, firstOf, listOf, mapObjects, type Members } from "./members.ts";

const GEOMETRY_KEYS = ["rings", "paths", "points", "curveRings", "curvePaths", "xmin"];
/** Esri's own numbers for Web Mercator. */
const EPSG_CODES = new Map([102100, 102113, 900913].map((wkid) => [wkid, 3857]));

export function readEsri(json: unknown, report: Report): Draft | undefined {
  const set = featureSetOf(json) ?? wrappedSetOf(json, report);
  if (!set) return undefined;
  refuseIfCutShort(set, report);
  if (isRecord(set.transform)) {
    report.refuse("its coordinates are quantized for a screen", "ask for them without quantizationParameters");
  }
  const reader = new GeometryReader(set);
  const features = mapObjects(set.features, "feature", ({ attributes = {}, geometry = null }) => {
    const idField = set.objectIdFieldName;
    const id = isRecord(attributes) && typeof idField === "string" ? attributes[idField] : undefined;
    return featureOf(geometry === null ? null : reader.read(geometry), attributes, id);
  });
  if (reader.reference === undefined && features.length > 0) {
    report.warn("it has no spatialReference, so it is read as WGS84 longitude and latitude");
  }
  if (reader.slivers > 0) report.warn(`rings that are left out, since they have under 3 corners: ${reader.slivers}`);
  return { geoJson: collectionOf(features), crs: crsOf(reader.reference) };
}

function featureSetOf(json: unknown): Members | undefined {
  const isFeature = ({ geometry }: Members): boolean => isRecord(geometry) && isGeometry(geometry);
  if (Array.isArray(json)) return isFeature(firstOf(json)) ? { features: json } : undefined;
  if (!isRecord(json)) return undefined;
  if (isGeometry(json) && "spatialReference" in json === !("features" in json))
    return { features: [{ geometry: json }] };
  if (Array.isArray(json.rings) || Array.isArray(json.paths)) return { features: [{ geometry: json }] };
  if (isFeature(json)) return { features: [json] };
  const isSet = "geometryType" in json || "spatialReference" in json || isFeature(firstOf(json.features));
  return isSet && Array.isArray(json.features) ? json : undefined;
}

/** The feature collections of ArcGIS Online, the query of a whole service, and the answers of other operations. */
function wrappedSetOf(json: unknown, report: Report): Members | undefined {
  if (!isRecord(json)) return undefined;
  const { layers = [json] } = isRecord(json.featureCollection) ? json.featureCollection : json;
  const sets = (Array.isArray(layers) ? layers : []).filter(isRecord).flatMap((layer): Members[] => {
    const { featureSet, layerDefinition, geometries } = layer;
    const bare = Array.isArray(geometries) && isGeometry(firstOf(geometries));
    const features = bare
      ? geometries.map((geometry: unknown) => ({ geometry }))
      : (layer.results ?? (layer.feature && [layer.feature]));
    const set = featureSetOf(featureSet ?? layer) ?? featureSetOf({ ...layer, features });
    const { spatialReference } = isRecord(layerDefinition) ? layerDefinition : {};
    return set ? [{ ...json, ...(isRecord(spatialReference) && { spatialReference }), ...layer, ...set }] : [];
  });
  for (const set of sets) refuseIfCutShort(set, report);
  const filled = sets.filter(({ features }) => (features as unknown[]).length > 0);
  if (filled.length > 1) report.refuse(`it holds ${filled.length} layers`, "save each layer as a file of its own");
  return filled[0] ?? sets[0];
}

function isGeometry(members: Members): boolean {
  return GEOMETRY_KEYS.some((key) => key in members) || ("x" in members && "y" in members);
}

class GeometryReader {
  reference: unknown;
  /** Generalizing leaves rings that enclose nothing. */
  slivers = 0;
  #positions = 0;

  constructor(private readonly set: Members) {
    this.reference = set.spatialReference ?? undefined;
  }

  read(geometry: unknown): unknown {
    if (!isRecord(geometry) || !isGeometry(geometry)) throw new GeometryError("its geometry is none of Esri's");
    this.#noteReference(geometry.spatialReference);
    const { rings, paths, points, x, y, z, xmin, ymin, xmax, ymax } = geometry;
    const hasZ = (geometry.hasZ ?? this.set.hasZ) === true;
    const line = (positions: unknown): Position[] => this.#line(positions, hasZ);
    if ("curveRings" in geometry || "curvePaths" in geometry) {
      throw new GeometryError("it has true curves; ask for it with returnTrueCurves=false");
    }
    if (rings !== undefined) {
      const all = listOf(rings, "rings").map(line);
      const sound = all.filter((ring) => closed(ring).length >= 4);
      this.slivers += all.length - sound.length;
      return nestRings(sound);
    }
    if (paths !== undefined) return { type: "MultiLineString", coordinates: listOf(paths, "paths").map(line) };
    if (points !== undefined) return { type: "MultiPoint", coordinates: line(points) };
    // So Esri writes an empty point or envelope.
    if ([x, xmin].some((value) => value === null || value === "NaN")) return null;
    if (xmin === undefined) return { type: "Point", coordinates: this.#line([[x, y, z]], true)[0] };
    const corners = [xmin, xmax, xmax, xmin].map((side, corner) => [side, corner < 2 ? ymin : ymax]);
    return { type: "Polygon", coordinates: [line(corners)] };
  }

  /** The third number is a measure, unless the geometry has Z. */
  #line(positions: unknown, hasZ: boolean): Position[] {
    const list = listOf(positions, "a ring or path");
    if ((this.#positions += list.length) > GEOMETRY_LIMITS.vertices) {
      throw new GeometryError(`more than ${GEOMETRY_LIMITS.vertices} positions in all`);
    }
    return list.map((position) => {
      const [x, y, z] = listOf(position, "a position");
      if (typeof x !== "number" || typeof y !== "number") throw new GeometryError("a position must be two numbers");
      return hasZ && typeof z === "number" ? [x, y, z] : [x, y];
    });
  }

  #noteReference(own: unknown): void {
    if (!isRecord(own)) return;
    const other = (this.reference ??= own);
    if (nameOf(other) !== nameOf(own)) throw new GeometryError("its spatialReference differs from the others");
  }
}

/** An EPSG number, or WKT. */
function nameOf(reference: unknown): unknown {
  const { latestWkid, wkid, wkt, wkt2 } = isRecord(reference) ? reference : {};
  const number = latestWkid ?? wkid;
  return typeof number === "number" ? (EPSG_CODES.get(number) ?? number) : (wkt ?? wkt2);
}

function crsOf(reference: unknown): Crs | undefined {
  if (reference === undefined) return undefined;
  const name = nameOf(reference);
  if (typeof name === "number") return resolveCrs(`EPSG:${name}`);
  if (typeof name === "string") return crsFromWkt(name);
  throw new GeometryError("its spatialReference has neither wkid nor wkt");
}
