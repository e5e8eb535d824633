import { createRequire } from "node:module";
import { GEOMETRY_LIMITS, GeometryError } from "@geosapl/geometry";
import type { Feature } from "geojson";
import { isRecord } from "../../rules.ts";
import type { Draft } from "../normalize.ts";
import type { Report } from "../report.ts";
import { collectionOf, listOf, mapObjects, type Members } from "./members.ts";
import { withPolarCaps } from "./polar-rings.ts";

interface TopoJsonClient {
  feature(topology: Members, object: Members): Members;
}

/** How deep the indexes of arcs lie in each type. */
const ARC_DEPTHS = new Map(Object.entries({ LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }));

export function readTopoJson(json: unknown, report: Report): Draft | undefined {
  if (!isRecord(json) || json.type !== "Topology") return undefined;
  if (!isRecord(json.objects)) throw new GeometryError('"objects" must be an object');
  const names = Object.keys(json.objects);
  const checker = new Checker(json);
  const client = createRequire(import.meta.url)("topojson-client") as TopoJsonClient;
  const topology = { ...json, arcs: json.arcs ?? [] };
  const features = mapObjects(Object.values(json.objects), "object", (object) => {
    checker.check(object, 0);
    const read = client.feature(topology, object);
    const found = (read.features ?? [read]) as Feature[];
    return json.crs ? found : found.map((feature) => ({ ...feature, geometry: withPolarCaps(feature.geometry) }));
  });
  if (names.length > 1) {
    const shown = names.slice(0, 2).map((name) => JSON.stringify(name.slice(0, 80)));
    const hint = "if only one of them is the fence, save it alone";
    report.warn(`the fence is the union of ${names.length} objects, among them ${shown.join(" and ")}`, hint);
  }
  return { geoJson: collectionOf(features.flat(), json.crs === undefined ? {} : { crs: json.crs }) };
}

/** The library trusts its input. It also reads an unknown type as no geometry, and an arc as often as it is named. */
class Checker {
  readonly #arcLengths: number[];
  #positions = 0;

  constructor({ arcs = [], transform }: Members) {
    const isPair = (value: unknown): boolean => isPosition(value) && value.length === 2;
    const isSound = isRecord(transform) && isPair(transform.scale) && isPair(transform.translate);
    if (transform !== undefined && transform !== null && !isSound) {
      throw new GeometryError('"transform" needs a scale and a translate of two numbers each');
    }
    this.#arcLengths = listOf(arcs, '"arcs"').map((arc, index) => {
      if (Array.isArray(arc) && arc.length >= 2 && arc.every(isPosition)) return arc.length;
      throw new GeometryError(`arc ${index} is not a list of two or more positions`);
    });
  }

  check({ type, arcs, coordinates, geometries }: Members, depth: number): void {
    const arcDepth = typeof type === "string" ? ARC_DEPTHS.get(type) : undefined;
    if (arcDepth !== undefined) {
      this.#checkArcs(arcs, arcDepth);
    } else if (type === "GeometryCollection") {
      const { nesting } = GEOMETRY_LIMITS;
      if (depth === nesting) throw new GeometryError(`collections are nested more than ${nesting} deep`);
      mapObjects(geometries, "geometry", (member) => this.check(member, depth + 1));
    } else if (type === "Point" || type === "MultiPoint") {
      const positions = type === "Point" ? [coordinates] : listOf(coordinates, '"coordinates"');
      if (!positions.every(isPosition)) throw new GeometryError("a position must be two numbers");
    } else if (type !== null) {
      throw new GeometryError('its "type" is no type of geometry');
    }
  }

  #checkArcs(arcs: unknown, depth: number): void {
    const list = listOf(arcs, '"arcs"');
    if (depth === 1 && list.length === 0) throw new GeometryError("a line or ring has no arc");
    for (const item of list) {
      if (depth > 1) {
        this.#checkArcs(item, depth - 1);
        continue;
      }
      const length = typeof item === "number" ? this.#arcLengths[item < 0 ? -1 - item : item] : undefined;
      if (length === undefined) throw new GeometryError("it names an arc that is not there");
      if ((this.#positions += length - 1) > GEOMETRY_LIMITS.vertices) {
        throw new GeometryError(`more than ${GEOMETRY_LIMITS.vertices} positions in all`);
      }
    }
  }
}

function isPosition(value: unknown): value is number[] {
  return Array.isArray(value) && value.length >= 2 && typeof value[0] === "number" && typeof value[1] === "number";
}
