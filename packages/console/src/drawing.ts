import { bbox, boxToPolygon, GeometryError, simplify } from "@geosapl/geometry";
import type { Feature, FeatureCollection, Geometry } from "geojson";
import { LIMITS } from "./limits.ts";
import type { FenceAnswer, LonLat } from "./protocol.ts";

const LEAST_VERTICES = 100;
const drawings = new WeakMap<FeatureCollection, { among: number; drawing: FenceAnswer }>();

/** As much of a fence as a browser draws at ease, when it is one `among` so many. */
export function drawFence(fence: FeatureCollection, among = 1): FenceAnswer {
  let known = drawings.get(fence);
  if (known?.among !== among) drawings.set(fence, (known = { among, drawing: thin(fence, among) }));
  return known.drawing;
}

function thin(fence: FeatureCollection, among: number): FenceAnswer {
  const warnings: string[] = [];
  const warn = (what: string): number => warnings.push(`${what}; decisions and distances use the whole fence`);
  const count = (number: number): string => number.toLocaleString("en-US");

  let features: FeatureCollection = {
    type: "FeatureCollection",
    features: fence.features.slice(0, LIMITS.drawnFeatures),
  };
  if (fence.features.length > LIMITS.drawnFeatures) {
    warn(`only the first ${count(LIMITS.drawnFeatures)} of its ${count(fence.features.length)} features are drawn`);
  }
  const maxVertices = Math.max(LEAST_VERTICES, Math.floor(LIMITS.drawnVertices / among));
  const vertices = sum(features.features, ({ geometry }) => countVertices(geometry));
  if (vertices <= maxVertices) return { features, warnings };
  try {
    features = simplify(features, { maxVertices, preserveTopology: false });
    warn(`its ${count(vertices)} vertices are thinned to ${count(maxVertices)} for drawing`);
  } catch (cause) {
    if (!(cause instanceof GeometryError)) throw cause;
    features = { ...features, features: features.features.map(boxed) };
    warn("it has too many rings to draw, so a box stands for each feature");
  }
  return { features, warnings };
}

function boxed(feature: Feature): Feature {
  return countVertices(feature.geometry) > 5 ? { ...feature, geometry: boxToPolygon(bbox(feature.geometry)) } : feature;
}

function countVertices(geometry: Geometry | null): number {
  if (!geometry) return 0;
  if (geometry.type === "GeometryCollection") return sum(geometry.geometries, countVertices);
  const within = (list: readonly unknown[]): number =>
    typeof list[0] === "number" ? 1 : sum(list as unknown[][], within);
  return within(geometry.coordinates);
}

function sum<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

/** A stretch of a track with `share` of its vertices, or both of its ends. */
export function drawPath(coordinates: LonLat[], share: number): LonLat[] {
  const maxVertices = Math.max(2, Math.floor(coordinates.length * share));
  if (coordinates.length <= maxVertices) return coordinates;
  return simplify({ type: "LineString", coordinates }, { maxVertices }).coordinates as LonLat[];
}
