import Locator from "jsts/org/locationtech/jts/algorithm/locate/IndexedPointInAreaLocator.js";
import Coordinate from "jsts/org/locationtech/jts/geom/Coordinate.js";
import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import Location from "jsts/org/locationtech/jts/geom/Location.js";
import GeoJSONReader from "jsts/org/locationtech/jts/io/GeoJSONReader.js";

/** Whether `[x, y]` is inside, by jsts's indexed locator. */
export function jstsLocator(geometry) {
  const locator = new Locator(new GeoJSONReader(new GeometryFactory()).read(geometry));
  return (position) => locator.locate(new Coordinate(position[0], position[1])) === Location.INTERIOR;
}
