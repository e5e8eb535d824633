import { GeometryError, placed } from "../error.ts";
import type { Figure, Path } from "../figure.ts";
import { GEOMETRY_LIMITS } from "../limits.ts";

type Fields = Readonly<Record<string, unknown>>;

const GEOMETRY_TYPES = [
  "Point",
  "MultiPoint",
  "LineString",
  "MultiLineString",
  "Polygon",
  "MultiPolygon",
  "GeometryCollection",
];
const GEOJSON_TYPES = [...GEOMETRY_TYPES, "Feature", "FeatureCollection"];

const NOWHERE: Figure = { type: "GeometryCollection", members: [] };

/**
 * Reads any GeoJSON of RFC 7946, or throws a GeometryError. Coordinates may be any finite numbers, rings may run in
 * either direction, and foreign members are ignored. Rings that cross are not looked for.
 */
export function readFigure(value: unknown): Figure {
  const fields = readObject(value, "a GeoJSON object");
  // A position is read for nearly every decision, so it skips the bookkeeping of limits.
  return fields.type === "Point" ? readPoint(fields.coordinates) : new Reader().geoJson(fields);
}

/** Whether it is a Point of two finite numbers, as most positions are. `readFigure` has the last word on the rest. */
export function isPlainPoint(value: unknown): value is { readonly coordinates: readonly [number, number] } {
  if (typeof value !== "object" || value === null || (value as Fields).type !== "Point") return false;
  const { coordinates } = value as Fields;
  return (
    Array.isArray(coordinates) &&
    coordinates.length === 2 &&
    Number.isFinite(coordinates[0]) &&
    Number.isFinite(coordinates[1]) &&
    !Array.isArray(value)
  );
}

/** Reads one value, and counts it against the limits as it goes. */
class Reader {
  #vertices = 0;
  #parts = 0;

  geoJson(fields: Fields): Figure {
    if (fields.type === "FeatureCollection") {
      const features = readArray(fields.features, '"features"');
      const members = this.#each(features, (feature, index) => {
        try {
          return this.#feature(readObject(feature, "a Feature")) ?? NOWHERE;
        } catch (cause) {
          throw placed(cause, `feature ${index}`);
        }
      });
      return { type: "GeometryCollection", members };
    }
    if (fields.type !== "Feature") return this.#geometry(fields, 0, GEOJSON_TYPES);

    // Alone, such a feature is a thing whose place is unknown, and that must not pass for "outside".
    const figure = this.#feature(fields);
    if (!figure) throw new GeometryError("the Feature has no geometry");
    return figure;
  }

  #feature({ type, geometry, properties }: Fields): Figure | undefined {
    if (type !== "Feature") throw wrongType(type, ["Feature"]);
    if (properties !== undefined && properties !== null) readObject(properties, '"properties" to be an object or null');
    if (geometry === null) return undefined;
    return this.#geometry(readObject(geometry, '"geometry" to be an object or null'), 0, GEOMETRY_TYPES);
  }

  #geometry(fields: Fields, depth: number, allowed: readonly string[]): Figure {
    const { type } = fields;
    switch (type) {
      case "Point":
        this.#countVertices(1);
        return readPoint(fields.coordinates);
      case "MultiPoint":
        return { type, path: this.#path(readCoordinates(fields)) };
      case "LineString":
        return { type, path: this.#line(readCoordinates(fields), "the line") };
      case "MultiLineString":
        return { type, paths: this.#each(readCoordinates(fields), (line, index) => this.#line(line, `line ${index}`)) };
      case "Polygon":
        return this.#polygon(readCoordinates(fields));
      case "MultiPolygon":
        return { type, members: this.#polygons(readCoordinates(fields)) };
      case "GeometryCollection":
        return { type, members: this.#geometries(readArray(fields.geometries, '"geometries"'), depth + 1) };
      default:
        throw wrongType(type, allowed);
    }
  }

  #geometries(geometries: readonly unknown[], depth: number): Figure[] {
    if (depth > GEOMETRY_LIMITS.nesting) {
      throw new GeometryError(`collections are nested more than ${GEOMETRY_LIMITS.nesting} deep`);
    }
    return this.#each(geometries, (geometry, index) => {
      try {
        return this.#geometry(readObject(geometry, "a geometry"), depth, GEOMETRY_TYPES);
      } catch (cause) {
        throw placed(cause, `geometry ${index}`);
      }
    });
  }

  #polygons(polygons: readonly unknown[]): Figure[] {
    return this.#each(polygons, (rings, index) => {
      try {
        return this.#polygon(readArray(rings, "its rings"));
      } catch (cause) {
        throw placed(cause, `polygon ${index}`);
      }
    });
  }

  #polygon(rings: readonly unknown[]): Figure {
    return { type: "Polygon", paths: this.#each(rings, (ring, index) => this.#ring(ring, `ring ${index}`)) };
  }

  #ring(value: unknown, name: string): Path {
    const ring = this.#path(readArray(value, name), name);
    const count = ring.length / 2;
    if (count < 4) throw new GeometryError(`${name} has ${counted(count, "position")}; a ring needs at least 4`);
    if (ring[0] !== ring[ring.length - 2] || ring[1] !== ring[ring.length - 1]) {
      throw new GeometryError(`${name} is not closed: its last position must repeat its first`);
    }
    return ring;
  }

  #line(value: unknown, name: string): Path {
    const line = this.#path(readArray(value, name), name);
    if (line.length === 2) throw new GeometryError(`${name} has 1 position; a line needs at least 2`);
    return line;
  }

  #path(positions: readonly unknown[], name?: string): Path {
    const count = positions.length;
    this.#countVertices(count);
    const path = new Float64Array(2 * count);
    for (let index = 0; index < count; index++) {
      const position = positions[index];
      if (!isPosition(position)) {
        throw new GeometryError(`position ${index}${name ? ` of ${name}` : ""} ${faultOf(position)}`);
      }
      path[2 * index] = Number(position[0]);
      path[2 * index + 1] = Number(position[1]);
    }
    return path;
  }

  /** Like `map`, but it counts the items and does not skip the holes of a sparse array. */
  #each<T>(items: readonly unknown[], read: (item: unknown, index: number) => T): T[] {
    this.#parts += items.length;
    if (this.#parts > GEOMETRY_LIMITS.parts) {
      throw new GeometryError(`more than ${GEOMETRY_LIMITS.parts} features, geometries and rings in all`);
    }
    const results = new Array<T>(items.length);
    for (let index = 0; index < results.length; index++) results[index] = read(items[index], index);
    return results;
  }

  #countVertices(count: number): void {
    this.#vertices += count;
    if (this.#vertices > GEOMETRY_LIMITS.vertices) {
      throw new GeometryError(`more than ${GEOMETRY_LIMITS.vertices} positions in all`);
    }
  }
}

function readPoint(position: unknown): Figure {
  if (!isPosition(position)) throw pointFault(position);
  return { type: "Point", x: Number(position[0]), y: Number(position[1]) };
}

function pointFault(position: unknown): GeometryError {
  const missing = position === undefined || (Array.isArray(position) && position.length === 0);
  return new GeometryError(missing ? "the Point has no coordinates" : `the Point's position ${faultOf(position)}`);
}

function isPosition(value: unknown): value is readonly (number | bigint)[] {
  if (!Array.isArray(value) || value.length < 2) return false;
  for (let index = 0; index < value.length; index++) {
    if (!isCoordinate(value[index])) return false;
  }
  return true;
}

function isCoordinate(value: unknown): boolean {
  return Number.isFinite(value) || (typeof value === "bigint" && Number.isFinite(Number(value)));
}

/** Why a value is no position, as the end of a sentence. */
function faultOf(position: unknown): string {
  if (!Array.isArray(position)) return `is ${describe(position)}, not an array of numbers`;
  const index = position.findIndex((coordinate) => !isCoordinate(coordinate));
  if (index < 0) return `has ${counted(position.length, "number")}; a position needs at least 2`;
  const coordinate: unknown = position[index];
  if (typeof coordinate === "number" || typeof coordinate === "bigint") return "holds a number that is not finite";
  return `holds ${describe(coordinate)} where a number belongs`;
}

function readCoordinates(fields: Fields): readonly unknown[] {
  return readArray(fields.coordinates, '"coordinates"');
}

function readArray(value: unknown, name: string): readonly unknown[] {
  if (!Array.isArray(value)) throw new GeometryError(`expected ${name} to be an array, got ${describe(value)}`);
  return value;
}

function readObject(value: unknown, expected: string): Fields {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new GeometryError(`expected ${expected}, got ${describe(value)}`);
  }
  return value as Fields;
}

/** Repeats the given type only if it is one of GeoJSON's: any other text may be personal. */
function wrongType(type: unknown, allowed: readonly string[]): GeometryError {
  if (typeof type !== "string") return new GeometryError(`expected "type" to be a string, got ${describe(type)}`);
  const meant = allowed.find((name) => name.toLowerCase() === type.toLowerCase());
  if (meant) return new GeometryError(`"type" is case-sensitive: write "${meant}"`);
  const found = GEOJSON_TYPES.includes(type) ? `, not ${type}` : "";
  return new GeometryError(`"type" must be ${allowed.length > 1 ? "one of " : ""}${allowed.join(", ")}${found}`);
}

function describe(value: unknown): string {
  if (value === undefined) return "nothing";
  if (value === null) return "null";
  if (typeof value === "object") return Array.isArray(value) ? "an array" : "an object";
  return typeof value === "bigint" ? "a number" : `a ${typeof value}`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
