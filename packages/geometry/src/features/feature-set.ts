import type { Feature, GeoJSON } from "geojson";
import { GeometryError } from "../error.ts";
import { isPlainPoint, readFigure } from "../geojson/read-figure.ts";
import { type GeometryInput, prepareArgument, Shape } from "../shape.ts";
import { FeatureLocator } from "./feature-locator.ts";

/** Plain GeoJSON, which is read anew by each call, or the result of `prepareFeatures`. */
export type FeaturesInput = GeoJSON | FeatureSet;

/** Features with their geometries checked and copied. Get one from `prepareFeatures`. */
export class FeatureSet {
  #locator: FeatureLocator | undefined;
  /** @internal */
  readonly features: readonly Feature[];
  /** @internal */
  readonly shapes: readonly Shape[];

  /** @internal */
  constructor(features: readonly Feature[], shapes: readonly Shape[]) {
    this.features = features;
    this.shapes = shapes;
  }

  /** @internal The features that hold a point, in order. */
  at(x: number, y: number): Feature[] {
    return (this.#locator ??= new FeatureLocator(this.features, this.shapes)).at(x, y);
  }
}

/**
 * Checks a FeatureCollection once, for use in many calls. A Feature or a geometry counts as a collection of one.
 * The geometries are copied; the features that calls return are the caller's own objects. Throws a GeometryError.
 */
export function prepareFeatures(input: FeaturesInput): FeatureSet {
  if (input instanceof FeatureSet) return input;
  const figure = readFigure(input);
  if (input.type === "FeatureCollection" && "members" in figure) {
    return new FeatureSet(
      [...input.features],
      figure.members.map((member) => new Shape(member)),
    );
  }
  const feature = input.type === "Feature" ? input : ({ type: "Feature", geometry: input, properties: {} } as Feature);
  return new FeatureSet([feature], [new Shape(figure)]);
}

/** The features that hold a point, inside or on their boundary, in the order of the collection. */
export function featuresAt(collection: FeaturesInput, point: GeometryInput): Feature[] {
  const set = prepareFeatures(collection);
  if (isPlainPoint(point)) return set.at(point.coordinates[0], point.coordinates[1]);
  const { figure } = prepareArgument(point, 2);
  if (figure.type !== "Point") throw new GeometryError("argument 2: expected a Point");
  return set.at(figure.x, figure.y);
}
