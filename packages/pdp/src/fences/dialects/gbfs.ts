// geofencing_zones.json of the General Bikeshare Feed Specification.
import { checkLonLat, difference, GeometryError, readFeatureCollection, readShape, union } from "@geosapl/geometry";
import type { Feature, Geometry, Polygon } from "geojson";
import { isRecord } from "../../rules.ts";
import type { Draft } from "../normalize.ts";
import { labelOf, type Report } from "../report.ts";
import { asDoubles, signedArea, withClosedRings } from "../rings.ts";

const WORLD: Polygon = {
  type: "Polygon",
  coordinates: [[-180, 180, 180, -180, -180].map((x, corner) => [x, corner === 2 || corner === 3 ? 90 : -90])],
};

export function readGbfs(json: unknown, report: Report): Draft | undefined {
  if (!isRecord(json) || !isRecord(json.data) || !("geofencing_zones" in json.data)) return undefined;
  const { geofencing_zones: zones, global_rules: globalRules } = json.data;
  const { version } = json;
  const major = typeof version === "string" || typeof version === "number" ? Number.parseInt(String(version)) : NaN;
  if (!(major >= 2)) throw new GeometryError('its "version" must be 2 or later, since it says what an outline means');
  const collection = readFeatureCollection(withClosedRings(zones));
  const features = major === 2 ? byDirection(collection.features, report) : collection.features;
  return { geoJson: { ...collection, features, ...(globalRules !== undefined && { global_rules: globalRules }) } };
}

/** In version 2, an outline that runs counterclockwise stands for all that is outside it. */
function byDirection(features: readonly Feature[], report: Report): Feature[] {
  const inverted: number[] = [];
  const read = features.map((feature, index) => {
    const polygons = polygonsOf(feature.geometry);
    const isOutside = ({ coordinates: [outline = []] }: Polygon): boolean => signedArea(asDoubles(outline)) > 0;
    if (!polygons.some(isOutside)) return feature;
    inverted.push(index);
    // What is off the map would leave the whole world.
    report.guard(() => checkLonLat(readShape(feature.geometry)), labelOf(feature, index));
    const outside = difference(WORLD, { type: "GeometryCollection", geometries: polygons.filter(isOutside) });
    const inside = polygons.filter((polygon) => !isOutside(polygon));
    const geometry =
      inside.length > 0 ? union({ type: "GeometryCollection", geometries: [outside, ...inside] }) : outside;
    return { ...feature, geometry };
  });
  report.warnOfFeatures(
    inverted,
    features,
    "an outline runs counterclockwise, so in GBFS version 2 the zone is all that lies outside it",
    "if the publisher means the inside, use the feed of version 3",
  );
  return read;
}

function polygonsOf(geometry: Geometry | null): Polygon[] {
  if (geometry?.type === "MultiPolygon")
    return geometry.coordinates.map((coordinates) => ({ type: "Polygon", coordinates }));
  return geometry?.type === "Polygon" ? [geometry] : [];
}
