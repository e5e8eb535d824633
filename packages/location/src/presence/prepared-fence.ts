import { type Data, isArray, type JsonObject, type Parameter } from "@geosapl/engine";
import { checkLonLat, membersOf, readShape, type Shape, sharedShape } from "@geosapl/geometry";
import { withCircles } from "./circles.ts";
import { FenceList } from "./fence-list.ts";
import { ANY_HEIGHT, bandOf, type Fence, fenceOf } from "./fence.ts";

/** The GeoJSON that a policy gives as a fence, checked. It serves as one fence, or as one for each feature. */
export class PreparedFence {
  /** By `altitudeProperties`. */
  readonly #whole: (FenceList | undefined)[] = [];
  readonly #byFeature: (FenceList | undefined)[] = [];
  #features: readonly JsonObject[] | undefined;
  /** The GeoJSON with its circles drawn, and the shape of that. */
  readonly #drawn: JsonObject;
  readonly #shape: Shape;

  constructor(
    readonly geoJson: JsonObject,
    shape: Shape,
  ) {
    checkLonLat(shape);
    this.#drawn = shape.isArea ? geoJson : withCircles(geoJson, this.features);
    const { parts } = (this.#shape = this.#drawn === geoJson ? shape : readShape(this.#drawn));
    if (parts.length > 0 && !parts.some(({ figure }) => figure.type === "Polygon")) {
      throw new Error("a fence needs a polygon: geo.geodesicBuffer makes one around a point or a line");
    }
  }

  /** A Feature or a geometry counts as a collection of one. */
  get features(): readonly JsonObject[] {
    const { geoJson } = this;
    if (geoJson.type === "FeatureCollection" && isArray(geoJson.features)) return geoJson.features as JsonObject[];
    return (this.#features ??= [
      geoJson.type === "Feature" ? geoJson : { type: "Feature", geometry: geoJson, properties: {} },
    ]);
  }

  /** A list of one. Throws for a bad floor or ceiling. */
  whole(readsProperties: boolean): FenceList {
    const make = (): Fence => fenceOf(this.#drawn, this.#shape, ANY_HEIGHT, readsProperties);
    return (this.#whole[Number(readsProperties)] ??= new FenceList([make()]));
  }

  /** In the order of `features`. Throws for a bad floor or ceiling. */
  byFeature(readsProperties: boolean): FenceList {
    if (this.geoJson.type !== "FeatureCollection") return this.whole(readsProperties);
    const make = (): Fence[] => {
      const outer = bandOf(this.geoJson, ANY_HEIGHT, readsProperties);
      const features = this.#drawn.features as JsonObject[];
      return membersOf(this.#shape).map((shape, index) => fenceOf(features[index], shape, outer, readsProperties));
    };
    return (this.#byFeature[Number(readsProperties)] ??= new FenceList(make()));
  }
}

const prepared = new WeakMap<object, PreparedFence>();

/** `stable` promises that the value never changes. Throws what is wrong with it. */
export function prepareFence(value: Data, stable: boolean): PreparedFence {
  const geoJson = value as JsonObject;
  if (!stable) return new PreparedFence(geoJson, readShape(value));
  const fence = prepared.get(geoJson) ?? new PreparedFence(geoJson, sharedShape(value));
  prepared.set(geoJson, fence);
  return fence;
}

/** From now on this value is read as an equal one that was prepared before. */
export function prepareAs(value: JsonObject, equal: PreparedFence): void {
  prepared.set(value, equal);
}

export const fenceParameter: Parameter<PreparedFence> = {
  name: "fence",
  description:
    "GeoJSON with polygons or circles. Its edge is inside. `floor`, `ceiling` and `layer` bound the altitude.",
  type: "geometry",
  read: prepareFence,
};
