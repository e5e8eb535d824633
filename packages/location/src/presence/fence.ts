import { type Data, ErrorValue, isArray, isObject, type JsonObject, messageOf } from "@geosapl/engine";
import { areaHolds, isWithinGeodesicDistance, layerOf, outlineOf, readShape, type Shape } from "@geosapl/geometry";
import { numberOf } from "../decoders/values.ts";
import { NO_ACCURACY, NO_ALTITUDE, ON_EDGE, OTHER_REFERENCE } from "../errors.ts";
import { pointOf, type Position } from "../fix.ts";

/** A range of altitude, in metres. Nothing below its floor or above its ceiling is in it. */
export interface Band {
  readonly floor: number;
  readonly ceiling: number;
  /** All between these is in it. They differ from the others where a limit is not measured from the sea. */
  readonly sureFloor: number;
  readonly sureCeiling: number;
}

/** All polygons of a fence that share a floor and a ceiling. */
export interface Volume extends Band {
  readonly shape: Shape;
}

/** A place that a device can be in: the union of its volumes. */
export type Fence = readonly Volume[];

export const ANY_HEIGHT: Band = { floor: -Infinity, ceiling: Infinity, sureFloor: -Infinity, sureCeiling: Infinity };

type Place = Pick<Position, "lon" | "lat" | "accuracy" | "altitude">;

/** Whether a fix is in the fence or within `marginM` beside it, or why that cannot be known. Never throws. */
export function locate(fence: Fence, fix: Place, marginM: number, certain: boolean): boolean | ErrorValue {
  if (certain && Number.isNaN(fix.accuracy)) return NO_ACCURACY;
  let answer: false | ErrorValue = false;
  try {
    for (const volume of fence) {
      const { shape, floor, ceiling } = volume;
      if (fix.altitude < floor || fix.altitude > ceiling) continue;
      if (certain && isNearEdge(shape, fix, fix.accuracy)) {
        answer = ON_EDGE;
      } else if (areaHolds(shape, fix.lon, fix.lat) || isNearEdge(shape, fix, marginM)) {
        if (holdsHeights(volume, fix.altitude, fix.altitude)) return true;
        answer = Number.isNaN(fix.altitude) ? NO_ALTITUDE : OTHER_REFERENCE;
      }
    }
  } catch (cause) {
    return new ErrorValue(`the fence cannot be measured: ${messageOf(cause)}`, "UNCERTAIN");
  }
  return answer;
}

/** Whether all these altitudes are surely in the band. NaN is one that was not stated. */
export function holdsHeights({ sureFloor, sureCeiling }: Band, lowest: number, highest: number): boolean {
  return (sureFloor === -Infinity && sureCeiling === Infinity) || (lowest >= sureFloor && highest <= sureCeiling);
}

function isNearEdge(shape: Shape, fix: Place, metres: number): boolean {
  if (metres === 0) return false;
  const outline = outlineOf(shape);
  return outline.parts.length > 0 && isWithinGeodesicDistance(outline, pointOf(fix), metres);
}

/** The fence of checked GeoJSON, whose shape is `whole`. Throws for a bad floor or ceiling. */
export function fenceOf(geoJson: Data, whole: Shape, outer: Band, readsProperties: boolean): Fence {
  const groups = new Map<string, { band: Band; geometries: JsonObject[] }>();
  const visit = (node: Data, around: Band): void => {
    if (!isObject(node)) return;
    const band = bandOf(node, around, readsProperties);
    const members = node.type === "FeatureCollection" ? node.features : node.geometries;
    if (node.type === "Feature") {
      visit(node.geometry, band);
    } else if (node.type === "FeatureCollection" || node.type === "GeometryCollection") {
      if (isArray(members)) for (const member of members) visit(member, band);
    } else if (node.type === "Polygon" || node.type === "MultiPolygon") {
      const key = `${band.floor} ${band.ceiling} ${band.sureFloor} ${band.sureCeiling}`;
      if (!groups.has(key)) groups.set(key, { band, geometries: [] });
      groups.get(key)!.geometries.push(node);
    }
  };
  visit(geoJson, outer);
  return Array.from(groups.values(), ({ band, geometries }) => ({
    ...band,
    shape: groups.size === 1 ? whole : readShape({ type: "GeometryCollection", geometries }),
  }));
}

export function bandOf(node: JsonObject, outer: Band, readsProperties: boolean): Band {
  const band = narrow(narrowToLayer(outer, node), node);
  return readsProperties ? narrow(band, node.properties) : band;
}

function narrow(band: Band, holder: Data): Band {
  if (!isObject(holder)) return band;
  const [floor, ceiling] = [boundOf(holder, "floor"), boundOf(holder, "ceiling")];
  return overlapOf(band, { floor, ceiling, sureFloor: floor, sureCeiling: ceiling });
}

function narrowToLayer(band: Band, node: JsonObject): Band {
  const layer = layerOf(node);
  if (!layer) return band;
  const [[floor, sureFloor], [sureCeiling, ceiling]] = [layer.lower, layer.upper];
  return overlapOf(band, { floor, ceiling, sureFloor, sureCeiling });
}

function overlapOf(first: Band, second: Band): Band {
  const floor = Math.max(first.floor, second.floor);
  const ceiling = Math.min(first.ceiling, second.ceiling);
  if (floor > ceiling) throw new Error("a fence's floor is above its ceiling");
  const sureFloor = Math.max(first.sureFloor, second.sureFloor);
  return { floor, ceiling, sureFloor, sureCeiling: Math.min(first.sureCeiling, second.sureCeiling) };
}

function boundOf(holder: JsonObject, key: "floor" | "ceiling"): number {
  const value = holder[key];
  if (value === undefined || value === null || value === "") return ANY_HEIGHT[key];
  const metres = numberOf(value);
  if (!Number.isNaN(metres)) return metres;
  throw new Error(
    `a fence's ${key} must be a number of metres; for a property that is none, set altitudeProperties to false`,
  );
}
