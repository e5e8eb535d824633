import type { Data, Parameter } from "@geosapl/engine";
import {
  type FeatureSet,
  type FeaturesInput,
  prepareFeatures,
  readPlainPoint,
  readShape,
  type Shape,
  sharedShape,
} from "@geosapl/geometry";

function read(value: Data, stable: boolean): Shape {
  return stable ? sharedShape(value) : readShape(value);
}
read.unchecked = readPlainPoint;

/** A parameter that takes a GeoJSON geometry, Feature or FeatureCollection. */
export function geometry(name: string, description: string): Parameter<Shape> {
  return { name, description, type: "geometry", read };
}

const featureSets = new WeakMap<object, FeatureSet>();

function readFeatures(value: Data, stable: boolean): FeatureSet {
  const isKept = stable && typeof value === "object" && value !== null;
  const set = (isKept ? featureSets.get(value) : undefined) ?? prepareFeatures(value as unknown as FeaturesInput);
  if (isKept) featureSets.set(value, set);
  return set;
}

/** A parameter that takes a FeatureCollection, and keeps its features apart. */
export function featureCollection(name: string, description: string): Parameter<FeatureSet> {
  return { name, description, type: "FeatureCollection", read: readFeatures };
}
