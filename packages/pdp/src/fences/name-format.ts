import { diagnoseFile, PolicyError } from "@geosapl/language";
import type { FeatureCollection, Geometry } from "geojson";
import { nameFormat } from "../loading/other-formats.ts";
import type { Report } from "./report.ts";

/** Reads a fence. If that fails or finds no area, and the file is of another known format, it says which. */
export function namingFormat(bytes: Uint8Array, report: Report, read: () => FeatureCollection): FeatureCollection {
  let fence: FeatureCollection;
  try {
    fence = report.guard(read);
  } catch (cause) {
    const named = cause instanceof PolicyError && nameFormat(bytes, "fence");
    if (!named) throw cause;
    const { message, hint, line } = named;
    throw new PolicyError([{ ...diagnoseFile(report.file, { code: "INVALID_FENCE", message, hint }), line }]);
  }
  const named = !fence.features.some(({ geometry }) => hasArea(geometry)) && nameFormat(bytes, "fence", true);
  if (named) report.warn(named.message, named.hint);
  return fence;
}

function hasArea(geometry: Geometry | null): boolean {
  if (geometry?.type === "GeometryCollection") return geometry.geometries.some(hasArea);
  return geometry?.type === "Polygon" || geometry?.type === "MultiPolygon";
}
