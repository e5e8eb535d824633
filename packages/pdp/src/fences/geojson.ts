import type { Json } from "@geosapl/engine";
import { PolicyError, type Source } from "@geosapl/language";
import { parseJsonSource } from "../loading/json-file.ts";

// No single JSON value has one object straight after another, and no string holds a line break.
const NEXT_OBJECT = /\}[ \t]*[\r\n]\s*\{/;
const RECORD_SEPARATOR = "\x1e";

/** One GeoJSON text, or one on each line (RFC 8142 too) as a FeatureCollection. Throws a PolicyError. */
export function parseGeoJson({ file, text: written }: Source): Json {
  const text = written.replaceAll(RECORD_SEPARATOR, " ");
  const isLines = /^\s*\{[^\r\n]*\}[ \t]*[\r\n]/.test(text) && NEXT_OBJECT.test(text);
  if (!isLines) return parseJsonSource({ file, text }, "INVALID_FENCE");
  const features = text.split(/\r\n?|\n/).flatMap((line, index) => {
    try {
      return line.trim() === "" ? [] : featuresOf(parseJsonSource({ file, text: line }, "INVALID_FENCE"));
    } catch (cause) {
      if (!(cause instanceof PolicyError)) throw cause;
      throw new PolicyError(cause.diagnostics.map((diagnostic) => ({ ...diagnostic, line: index + 1 })));
    }
  });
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
