import { GeometryError, placed } from "@geosapl/geometry";
import { isRecord } from "../../rules.ts";

/** An object in a file, not yet checked. */
export type Members = Readonly<Record<string, unknown>>;

export function listOf(value: unknown, name: string): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw new GeometryError(`${name} must be an array`);
}

/** Reads each object of a list. A fault names its place, as "zone 3". */
export function mapObjects<T>(list: unknown, noun: string, read: (members: Members) => T): T[] {
  return listOf(list, `the list of each ${noun}`).map((item, index) => {
    try {
      if (!isRecord(item)) throw new GeometryError("it is not an object");
      return read(item);
    } catch (cause) {
      throw placed(cause, `${noun} ${index}`);
    }
  });
}

/** Some programs put their numbers in quotes. Anything else is given back as it is. */
export function numberIfText(value: unknown): unknown {
  return typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value;
}

export function firstOf(list: unknown): Members {
  return Array.isArray(list) && isRecord(list[0]) ? list[0] : {};
}

export function featureOf(geometry: unknown, properties: unknown, id?: unknown): Members {
  const hasId = typeof id === "string" || typeof id === "number";
  return { type: "Feature", ...(hasId && { id }), geometry, properties };
}

export function collectionOf(features: readonly unknown[], members: Members = {}): Members {
  return { ...members, type: "FeatureCollection", features };
}

export function circleOf(center: unknown, radius: unknown): Members {
  return { type: "Point", coordinates: center, extent: { subType: "Circle", radius } };
}
