import type { Feature, FeatureCollection, Geometry, Position } from "geojson";
import { contains } from "../topology/contains.ts";
import { Budget, checkLatitude, parseNumber, samePlace, toFeature, together } from "./positions.ts";
import { fault, type Warn, Warnings } from "./source.ts";
import { childrenNamed, childText, isNamed, parseXml, type XmlElement } from "./xml.ts";

const PROPERTIES = { name: "name", desc: "description", cmt: "comment", type: "type", sym: "symbol", time: "time" };

/** The waypoints, routes and tracks of a GPX file. One that ends where it starts is a Polygon. */
export function readGpxFeatures(text: string, warn?: Warn): FeatureCollection {
  const budget = new Budget();
  const paths = new Map<XmlElement, Position[]>();
  const root = parseXml(text, (element, parent) => {
    if (!isNamed(element, "trkpt") && !isNamed(element, "rtept")) return false;
    if (!["trkseg", "trk", "rte"].some((name) => isNamed(parent, name))) {
      throw fault(element, `<${element.name}> stands outside a track or route`);
    }
    budget.addVertices(1, element);
    if (!paths.has(parent)) paths.set(parent, []);
    paths.get(parent)!.push(readGpxPosition(element));
    return true;
  });
  if (!isNamed(root, "gpx")) throw fault(root, `expected GPX, found <${root.name}>`);

  const warnings = new Warnings();
  const features: Feature[] = [];
  for (const element of root.children) {
    let geometry: Geometry | null;
    if (isNamed(element, "wpt")) {
      budget.addVertices(1, element);
      geometry = { type: "Point", coordinates: readGpxPosition(element) };
    } else if (isNamed(element, "rte") || isNamed(element, "trk")) {
      const segments = [element, ...childrenNamed(element, "trkseg")].map((segment) => paths.get(segment));
      geometry = geometryOf(
        segments.filter((segment) => segment !== undefined),
        () => warnings.add(element, "a closed segment inside the one before it is read as a hole"),
      );
    } else continue;
    if (geometry) features.push(toFeature({ geometries: [geometry], properties: propertiesOf(element) }));
    else warnings.add(element, "a track or route without points is passed over");
  }
  warnings.report(warn);
  return { type: "FeatureCollection", features };
}

/** The position of a `wpt`, `rtept` or `trkpt`, with its elevation if it has one. */
function readGpxPosition(point: XmlElement): Position {
  const number = (name: string, text = ""): number => {
    const value = parseNumber(text.trim());
    if (value === undefined) throw fault(point, `<${point.name}> needs a number as its ${name}`);
    return value;
  };
  const lon = number("lon", point.attributes.lon);
  const lat = number("lat", point.attributes.lat);
  const elevation = childText(point, "ele");
  return checkLatitude(elevation ? [lon, lat, number("ele", elevation)] : [lon, lat], point);
}

function geometryOf(segments: Position[][], onHole: () => void): Geometry | null {
  // A receiver starts a new segment after each pause, so one walk around a boundary may have several.
  const whole = segments.flat();
  if (!segments.every(isRing) && isRing(whole)) return { type: "Polygon", coordinates: [whole] };
  if (segments.length > 1 && segments.every((segment) => segment.length > 1 && !isRing(segment))) {
    return { type: "MultiLineString", coordinates: segments };
  }
  const geometries: Geometry[] = [];
  for (const geometry of segments.map(segmentGeometry)) {
    const last = geometries.at(-1);
    // GDAL writes a polygon as a track with one segment for each ring.
    if (last?.type === "Polygon" && geometry.type === "Polygon" && contains(last, geometry)) {
      last.coordinates.push(...geometry.coordinates);
      onHole();
    } else geometries.push(geometry);
  }
  return together(geometries);
}

function segmentGeometry(segment: Position[]): Geometry {
  if (segment.length === 1) return { type: "Point", coordinates: segment[0]! };
  return isRing(segment) ? { type: "Polygon", coordinates: [segment] } : { type: "LineString", coordinates: segment };
}

function isRing(path: Position[]): boolean {
  return path.length >= 4 && samePlace(path[0]!, path.at(-1)!);
}

function propertiesOf(element: XmlElement): Record<string, string> {
  const properties: Record<string, string> = {};
  for (const [tag, key] of Object.entries(PROPERTIES)) {
    const text = childText(element, tag);
    if (text) properties[key] = text;
  }
  return properties;
}
