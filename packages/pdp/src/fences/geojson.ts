import { type Json, LIMITS } from "@geosapl/engine";
import { diagnoseFile, PolicyError, positionAt, type Source } from "@geosapl/language";
import { countValues } from "../loading/count-values.ts";
import { parseJsonSource } from "../loading/json-file.ts";

// No single JSON value has one object straight after another, and no string holds a line break.
const NEXT_OBJECT = /\}[ \t]*[\r\n]\s*\{/;
const FILLED_LINE = /\S[^\r\n]*/g;
const RECORD_SEPARATOR = "\x1e";

/** One GeoJSON text, or one on each line (RFC 8142 too) as a FeatureCollection. Throws a PolicyError. */
export function parseGeoJson({ file, text: written }: Source): Json {
  const text = written.replaceAll(RECORD_SEPARATOR, " ");
  const isLines = /^\s*\{[^\r\n]*\}[ \t]*[\r\n]/.test(text) && NEXT_OBJECT.test(text);
  if (!isLines) return parseJsonSource({ file, text }, "INVALID_FENCE");
  const features: Json[] = [];
  let values = 0;
  for (const { 0: line, index } of text.matchAll(FILLED_LINE)) {
    try {
      for (const feature of featuresOf(parseJsonSource({ file, text: line }, "INVALID_FENCE"))) {
        features.push(feature);
        values += countValues(feature, LIMITS.valueCount);
      }
      if (values > LIMITS.valueCount) {
        const message = `the data holds more than ${LIMITS.valueCount} values`;
        throw new PolicyError([diagnoseFile(file, { code: "LIMIT", message })]);
      }
    } catch (cause) {
      if (!(cause instanceof PolicyError)) throw cause;
      const start = positionAt({ file, text }, index);
      throw new PolicyError(
        cause.diagnostics.map((fault) => ({ ...fault, line: start.line, column: start.column + fault.column - 1 })),
      );
    }
  }
  return { type: "FeatureCollection", features };
}

function featuresOf(value: Json): Json[] {
  const { type, features, crs } = (value ?? {}) as Record<string, Json | undefined>;
  if (type === "Feature") return [value];
  if (type !== "FeatureCollection" || !Array.isArray(features)) {
    return [{ type: "Feature", geometry: value, properties: {} }];
  }
  const members = features as Record<string, Json>[];
  return crs ? members.map((feature) => ({ crs, ...feature })) : members;
}
