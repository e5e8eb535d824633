import type { Feature, GeoJSON } from "geojson";
import { GeometryError, placed } from "../error.ts";
import { type FeatureSet, prepareFeatures } from "../features/feature-set.ts";
import { BoundsIndex } from "../locate/bounds-index.ts";
import { EXTERIOR } from "../locate/location.ts";
import type { GeometryInput } from "../shape.ts";
import { arcTreeOf, strandsOf } from "./arc-tree.ts";
import { Arc } from "./arc.ts";
import { checkLonLat, preparePoint, someTurn } from "./lon-lat.ts";
import { remember } from "./remember.ts";
import { Search } from "./search.ts";

const indexOf = remember(({ shapes }: FeatureSet) => {
  shapes.forEach((shape, index) => {
    try {
      checkLonLat(shape);
    } catch (cause) {
      throw placed(cause, `argument 1: feature ${index}`);
    }
  });
  return {
    areas: new BoundsIndex(shapes.map((shape, index) => ({ bounds: shape.bounds, shape, index }))),
    edges: arcTreeOf(shapes.map(({ figure }) => strandsOf(figure))),
  };
});

/**
 * The feature at the least geodesic distance from a Point; the first of several that are equally near.
 * Throws a GeometryError for bad input, and if no feature has a place.
 */
export function nearest(collection: GeoJSON | FeatureSet, point: GeometryInput): Feature {
  const set = prepareFeatures(collection);
  const { x, y } = preparePoint(point, 2);
  const { areas, edges } = indexOf(set);
  if (edges.size === 0) throw new GeometryError("argument 1 is empty, so nothing in it is nearest");

  let holder = Infinity;
  someTurn(x, -360, 360, (lon) => {
    const found = areas.search(lon, y, lon, y).find(({ shape }) => shape.locator.locate(lon, y) !== EXTERIOR);
    holder = Math.min(holder, found?.index ?? Infinity);
    return false;
  });
  // Inside an area, only an earlier line or point at the very place can still win.
  const inside = holder < Infinity;
  const search = new Search(edges.size, -1, { bounded: false });
  if (inside) search.startFrom(0, holder);
  search.treeToArc(edges, new Arc(x, y, x, y));
  return set.features[search.owner]!;
}
