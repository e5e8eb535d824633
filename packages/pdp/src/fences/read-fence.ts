import { extname } from "node:path";
import type { Data, Json } from "@geosapl/engine";
import { GeometryError, readFeatureCollection } from "@geosapl/geometry";
import { type Diagnostic, diagnoseFile, PolicyError } from "@geosapl/language";
import { decodeText } from "../loading/decode.ts";
import { parseJsonSource } from "../loading/json-file.ts";

/** A fence file as a FeatureCollection. Throws a PolicyError. */
export function readFenceFile(bytes: Uint8Array, file: string, warnings: Diagnostic[]): Json {
  if (!/^\.(geo)?json$/i.test(extname(file))) refuse(file, "a fence file ends in .geojson or .json");
  return checkFence(parseJsonSource({ file, text: decodeText(bytes, file) }, "INVALID_FENCE"), file, warnings);
}

/** GeoJSON that the caller owns, as a FeatureCollection. Throws a PolicyError. */
export function checkFence(geoJson: Data, file: string, warnings: Diagnostic[]): Json {
  try {
    const collection = readFeatureCollection(geoJson);
    if (collection.features.length === 0) {
      warnings.push(diagnoseFile(file, { code: "INVALID_FENCE", message: "it has no features, so it holds no point" }));
    }
    return collection as unknown as Json;
  } catch (cause) {
    if (!(cause instanceof GeometryError)) throw cause;
    return refuse(file, cause.message);
  }
}

function refuse(file: string, message: string): never {
  throw new PolicyError([diagnoseFile(file, { code: "INVALID_FENCE", message })]);
}
