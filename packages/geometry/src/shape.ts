import type { GeoJSON } from "geojson";
import { type Bounds, boundsOf } from "./bounds.ts";
import { placed } from "./error.ts";
import { type Figure, partsOf, pathsOf } from "./figure.ts";
import { readFigure } from "./geojson/read-figure.ts";
import { AreaLocator } from "./locate/area-locator.ts";
import { BoundsIndex } from "./locate/bounds-index.ts";
import { type JstsGeometry, toJsts } from "./topology/jsts.ts";

/** Plain GeoJSON, which is read anew by each call, or the result of `prepare`. */
export type GeometryInput = GeoJSON | Shape;

/**
 * A checked geometry that never changes. What is derived from it is computed on first need and kept.
 * Get one from `prepare` and pass it to the functions; its members serve those and are not a stable API.
 */
export class Shape {
  #bounds: Bounds | undefined;
  #parts: readonly Shape[] | undefined;
  #partIndex: BoundsIndex<Shape> | undefined;
  #isArea: boolean | undefined;
  #locator: AreaLocator | undefined;
  #jsts: JstsGeometry | undefined;

  constructor(readonly figure: Figure) {}

  get bounds(): Bounds {
    return (this.#bounds ??= boundsOf(pathsOf(this.figure)));
  }

  /** What the shape is the union of. No part is empty, a collection or a MultiPolygon. */
  get parts(): readonly Shape[] {
    return (this.#parts ??= partsOf(this.figure).map((part) => (part === this.figure ? this : new Shape(part))));
  }

  /** The parts whose bounds meet the given ones. */
  partsNear({ minX, minY, maxX, maxY }: Bounds): Shape[] {
    return (this.#partIndex ??= new BoundsIndex(this.parts)).search(minX, minY, maxX, maxY);
  }

  /** Whether it has no lines or points, so that `locator` knows all of it. */
  get isArea(): boolean {
    return (this.#isArea ??= this.parts.every(isPolygon));
  }

  /** Locates points in the union of the shape's polygons. */
  get locator(): AreaLocator {
    return (this.#locator ??= locatorOf(this.parts));
  }

  get jsts(): JstsGeometry {
    return (this.#jsts ??= toJsts(this.figure));
  }
}

export function isPolygon({ figure }: Shape): boolean {
  return figure.type === "Polygon";
}

function locatorOf(parts: readonly Shape[]): AreaLocator {
  return new AreaLocator(parts.filter(isPolygon).map(({ figure }) => pathsOf(figure)));
}

/** Reads a geometry, Feature or FeatureCollection from a value of unknown type, or throws a GeometryError. */
export function readShape(value: unknown): Shape {
  return new Shape(readFigure(value));
}

/**
 * Checks and copies GeoJSON once, for use in many calls; the copy indexes itself as it is used. Later changes to the
 * GeoJSON do not affect it. Throws a GeometryError.
 */
export function prepare(geometry: GeometryInput): Shape {
  return geometry instanceof Shape ? geometry : readShape(geometry);
}

/** Like `prepare`, for a function of several geometries: an error names the argument, counted from 1. */
export function prepareArgument(geometry: GeometryInput, ordinal: number): Shape {
  try {
    return prepare(geometry);
  } catch (cause) {
    throw placed(cause, `argument ${ordinal}`);
  }
}
