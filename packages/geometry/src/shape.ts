import type { GeoJSON } from "geojson";
import { type Bounds, boundsOf } from "./bounds.ts";
import { placed } from "./error.ts";
import { type Figure, partsOf, pathsOf } from "./figure.ts";
import { isPlainPoint, readFigure } from "./geojson/read-figure.ts";
import { AreaLocator } from "./locate/area-locator.ts";
import { BoundsIndex } from "./locate/bounds-index.ts";
import { type JstsGeometry, toJsts } from "./topology/jsts.ts";

/** Plain GeoJSON, which is read anew by each call, or the result of `prepare`. */
export type GeometryInput = GeoJSON | Shape;

/** Apart from the shape, since nearly every decision makes one of a position and needs none of this. */
class Derived {
  bounds: Bounds | undefined;
  parts: readonly Shape[] | undefined;
  partIndex: BoundsIndex<Shape> | undefined;
  isArea: boolean | undefined;
  locator: AreaLocator | undefined;
  jsts: JstsGeometry | undefined;
}

/**
 * A checked geometry that never changes. What is derived from it is computed on first need and kept.
 * Get one from `prepare` and pass it to the functions.
 */
export class Shape {
  #kept: Derived | undefined;

  /** @internal */
  readonly figure: Figure;

  /** @internal */
  constructor(figure: Figure) {
    this.figure = figure;
  }

  private get derived(): Derived {
    return (this.#kept ??= new Derived());
  }

  /** @internal */
  get bounds(): Bounds {
    return (this.derived.bounds ??= boundsOf(pathsOf(this.figure)));
  }

  /** @internal What the shape is the union of. No part is empty, a collection or a MultiPolygon. */
  get parts(): readonly Shape[] {
    return (this.derived.parts ??= partsOf(this.figure).map((part) => (part === this.figure ? this : new Shape(part))));
  }

  /** @internal The parts whose bounds meet the given ones. */
  partsNear({ minX, minY, maxX, maxY }: Bounds): Shape[] {
    return (this.derived.partIndex ??= new BoundsIndex(this.parts)).search(minX, minY, maxX, maxY);
  }

  /** @internal Whether it has no lines or points, so that `locator` knows all of it. */
  get isArea(): boolean {
    return (this.derived.isArea ??= this.parts.every(isPolygon));
  }

  /** @internal Locates points in the union of the shape's polygons. */
  get locator(): AreaLocator {
    return (this.derived.locator ??= locatorOf(this.parts));
  }

  /** @internal */
  get jsts(): JstsGeometry {
    return (this.derived.jsts ??= toJsts(this.figure));
  }
}

export function isPolygon({ figure }: Shape): boolean {
  return figure.type === "Polygon";
}

/** The members of a collection, which for a FeatureCollection are its features. They share its coordinates. */
export function membersOf(shape: Shape): Shape[] {
  return "members" in shape.figure ? shape.figure.members.map((member) => new Shape(member)) : [shape];
}

export function shapeOfParts(parts: readonly Shape[]): Shape {
  return new Shape({ type: "GeometryCollection", members: parts.map(({ figure }) => figure) });
}

function locatorOf(parts: readonly Shape[]): AreaLocator {
  return new AreaLocator(parts.filter(isPolygon).map(({ figure }) => pathsOf(figure)));
}

/** Reads a geometry, Feature or FeatureCollection from a value of unknown type, or throws a GeometryError. */
export function readShape(value: unknown): Shape {
  if (isPlainPoint(value)) return new Shape({ type: "Point", x: value.coordinates[0], y: value.coordinates[1] });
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

/** The commonest argument by far, or undefined for any other. */
export function readPlainPoint(value: unknown): Shape | undefined {
  return isPlainPoint(value)
    ? new Shape({ type: "Point", x: value.coordinates[0], y: value.coordinates[1] })
    : undefined;
}
