import type { Feature, GeoJSON } from "geojson";
import { GeometryError } from "../error.ts";
import { readFigure } from "../geojson/read-figure.ts";
import { BoundsIndex } from "../locate/bounds-index.ts";
import { type GeometryInput, prepareArgument, Shape } from "../shape.ts";
import { intersects } from "../topology/intersects.ts";
import type { Bounds } from "../bounds.ts";

/** Plain GeoJSON, which is read anew by each call, or the result of `prepareFeatures`. */
export type FeaturesInput = GeoJSON | FeatureSet;

interface Member {
  readonly bounds: Bounds;
  readonly index: number;
}

/** Features with their geometries checked and copied. Get one from `prepareFeatures`; its members are not a stable API. */
export class FeatureSet {
  #parts: BoundsIndex<Member> | undefined;

  constructor(
    readonly features: readonly Feature[],
    readonly shapes: readonly Shape[],
  ) {}

  /** The features that may meet the bounds, as indices in ascending order. */
  near({ minX, minY, maxX, maxY }: Bounds): number[] {
    // By part, since the box around a zone that the antimeridian splits would span the world.
    this.#parts ??= new BoundsIndex(
      this.shapes.flatMap(({ parts }, index) => parts.map(({ bounds }) => ({ bounds, index }))),
    );
    const indices: number[] = [];
    for (const { index } of this.#parts.search(minX, minY, maxX, maxY))
      if (indices.at(-1) !== index) indices.push(index);
    return indices;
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
  const place = prepareArgument(point, 2);
  if (place.figure.type !== "Point") throw new GeometryError("argument 2: expected a Point");
  return set
    .near(place.bounds)
    .filter((index) => intersects(set.shapes[index]!, place))
    .map((index) => set.features[index]!);
}
