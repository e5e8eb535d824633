import { type Data, isArray, isObject, type JsonObject, type Parameter } from "@geosapl/engine";
import { areaHolds, checkLonLat, isWithinGeodesicDistance, outlineOf } from "@geosapl/geometry";
import { readShape, type Shape, sharedShape } from "@geosapl/geometry";
import { type Fix, pointOf } from "./fix.ts";
import { numberOf } from "./payload.ts";

interface Band {
  readonly floor: number;
  readonly ceiling: number;
}

/** All polygons of a fence that share a floor and a ceiling. */
interface Zone extends Band {
  readonly shape: Shape;
}

export type Fence = readonly Zone[];

const ANY_HEIGHT: Band = { floor: -Infinity, ceiling: Infinity };
const NO_ALTITUDE = new Error("the fence has a floor or a ceiling, and the device's fix has no altitude");
const NO_ACCURACY = new Error("certain is set, and the device's fix states no accuracy");
const ON_EDGE = new Error("the accuracy circle of the device's fix crosses the fence's edge");

/** Whether a fix is in the fence or within `marginM` beside it, or why that cannot be known. */
export function locate(fence: Fence, fix: Fix, marginM: number, certain: boolean): boolean | Error {
  if (certain && Number.isNaN(fix.accuracy)) return NO_ACCURACY;
  let answer: false | Error = false;
  for (const { shape, floor, ceiling } of fence) {
    if (fix.altitude < floor || fix.altitude > ceiling) continue;
    if (certain && isNearEdge(shape, fix, fix.accuracy)) {
      answer = ON_EDGE;
    } else if (areaHolds(shape, fix.lon, fix.lat) || isNearEdge(shape, fix, marginM)) {
      if (!Number.isNaN(fix.altitude) || (floor === -Infinity && ceiling === Infinity)) return true;
      answer = NO_ALTITUDE;
    }
  }
  return answer;
}

function isNearEdge(shape: Shape, fix: Fix, metres: number): boolean {
  if (metres === 0) return false;
  const outline = outlineOf(shape);
  return outline.parts.length > 0 && isWithinGeodesicDistance(outline, pointOf(fix), metres);
}

const fences = new WeakMap<JsonObject, Fence>();

export const fenceParameter: Parameter<Fence> = {
  name: "fence",
  description: "GeoJSON with polygons. Its edge is inside. `floor` and `ceiling` bound the altitude, in metres.",
  type: "geometry",
  read(value, stable) {
    const geoJson = value as JsonObject;
    const known = stable ? fences.get(geoJson) : undefined;
    if (known) return known;
    const fence = zonesOf(geoJson, stable ? sharedShape(value) : readShape(value));
    if (stable) fences.set(geoJson, fence);
    return fence;
  },
};

function zonesOf(geoJson: JsonObject, whole: Shape): Fence {
  checkLonLat(whole);
  if (whole.parts.length > 0 && !whole.parts.some(({ figure }) => figure.type === "Polygon")) {
    throw new Error("a fence needs a polygon: geo.geodesicBuffer makes one around a point or a line");
  }
  const groups = new Map<string, { band: Band; geometries: JsonObject[] }>();
  const visit = (node: Data, outer: Band): void => {
    if (!isObject(node)) return;
    const band = narrow(narrow(outer, node), node.properties);
    const members = node.type === "FeatureCollection" ? node.features : node.geometries;
    if (node.type === "Feature") {
      visit(node.geometry, band);
    } else if (node.type === "FeatureCollection" || node.type === "GeometryCollection") {
      if (isArray(members)) for (const member of members) visit(member, band);
    } else if (node.type === "Polygon" || node.type === "MultiPolygon") {
      const key = `${band.floor} ${band.ceiling}`;
      if (!groups.has(key)) groups.set(key, { band, geometries: [] });
      groups.get(key)!.geometries.push(node);
    }
  };
  visit(geoJson, ANY_HEIGHT);
  return [...groups.values()].map(({ band, geometries }) => ({
    ...band,
    shape: groups.size === 1 ? whole : readShape({ type: "GeometryCollection", geometries }),
  }));
}

function narrow(band: Band, holder: Data): Band {
  if (!isObject(holder)) return band;
  const floor = Math.max(band.floor, boundOf(holder, "floor"));
  const ceiling = Math.min(band.ceiling, boundOf(holder, "ceiling"));
  if (floor > ceiling) throw new Error("a fence's floor is above its ceiling");
  return { floor, ceiling };
}

function boundOf(holder: JsonObject, key: keyof Band): number {
  const value = holder[key];
  if (value === undefined || value === null || value === "") return ANY_HEIGHT[key];
  const metres = numberOf(value);
  if (Number.isNaN(metres)) throw new Error(`a fence's ${key} must be a number of metres`);
  return metres;
}
