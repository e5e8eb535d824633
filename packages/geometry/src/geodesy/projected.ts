import { type Crs, resolveCrs } from "../crs/crs.ts";
import { GeometryError } from "../error.ts";
import type { Figure, Path } from "../figure.ts";
import { type GeometryInput, prepareArgument, Shape } from "../shape.ts";
import { geodesicDistance } from "./distance.ts";
import { LONGEST_DEGREE, metresPerDegreeEast } from "./ellipsoid.ts";
import { remember } from "./remember.ts";

/** In metres: how far an edge may stray from the line that is straight on the grid. */
const TOLERANCE = 0.01;
const MOST_HALVINGS = 24;
const MOST_ADDED_VERTICES = 200_000;

type LonLat = readonly [number, number];

const versionsOf = remember<Shape, Map<string, Shape>>(() => new Map());

/** `geodesicDistance` for geometries in a coordinate reference system such as "EPSG:25832". x is the easting. */
export function geoDistance(a: GeometryInput, b: GeometryInput, crsName?: string): number {
  if (crsName === undefined) return geodesicDistance(a, b);
  const crs = resolveCrs(crsName);
  if (crs.isLonLat) return geodesicDistance(a, b);
  const inLonLat = (shape: Shape): Shape => {
    const versions = versionsOf(shape);
    let version = versions.get(crsName);
    if (!version) {
      versions.clear();
      versions.set(crsName, (version = new Shape(new Unprojection(crs).figure(shape.figure))));
    }
    return version;
  };
  return geodesicDistance(inLonLat(prepareArgument(a, 1)), inLonLat(prepareArgument(b, 2)));
}

/** Takes one figure to longitude and latitude, with vertices added so that its edges stay where the grid has them. */
class Unprojection {
  #added = 0;

  constructor(readonly crs: Crs) {}

  figure(figure: Figure): Figure {
    if ("members" in figure) return { ...figure, members: figure.members.map((member) => this.figure(member)) };
    if (figure.type === "Point") {
      const [x, y] = this.crs.toLonLat(figure.x, figure.y);
      return { type: "Point", x, y };
    }
    if ("path" in figure) {
      return { ...figure, path: figure.type === "MultiPoint" ? this.#points(figure.path) : this.#line(figure.path) };
    }
    if (figure.type === "MultiLineString") return { ...figure, paths: figure.paths.map((path) => this.#line(path)) };
    const rings: Path[] = [];
    for (const ring of figure.paths) rings.push(closeOverPole(this.#line(ring, rings[0] && middleLon(rings[0]))));
    return { ...figure, paths: rings };
  }

  #points(path: Path): Path {
    const result = new Float64Array(path.length);
    for (let at = 0; at < path.length; at += 2) result.set(this.crs.toLonLat(path[at]!, path[at + 1]!), at);
    return result;
  }

  /** Longitudes run on past ±180, so that no edge jumps round the Earth. */
  #line(path: Path, nearLon = 0): Path {
    if (path.length === 0) return path;
    const result = [...near(this.crs.toLonLat(path[0]!, path[1]!), nearLon)];
    const extend = (x0: number, y0: number, x1: number, y1: number, halvings: number): void => {
      const [lon0, lat0] = [result.at(-2)!, result.at(-1)!];
      const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
      const [lon, lat] = near(this.crs.toLonLat(x, y), lon0);
      const [lon1, lat1] = near(this.crs.toLonLat(x1, y1), lon);
      const scale = metresPerDegreeEast(lat) / LONGEST_DEGREE;
      const [east, north] = [(lon1 - lon0) * scale, lat1 - lat0];
      const length = Math.hypot(east, north);
      const stray = (LONGEST_DEGREE * Math.abs((lon - lon0) * scale * north - (lat - lat0) * east)) / (length || 1);
      // A long edge may bend both ways, and so pass through the middle.
      if (halvings === MOST_HALVINGS || (stray <= TOLERANCE && length < 0.1 && Math.abs(lon1 - lon0) < 10)) {
        result.push(lon1, lat1);
        return;
      }
      if (++this.#added > MOST_ADDED_VERTICES) throw new GeometryError("the projected edges are too long to measure");
      extend(x0, y0, x, y, halvings + 1);
      extend(x, y, x1, y1, halvings + 1);
    };
    for (let at = 2; at < path.length; at += 2) extend(path[at - 2]!, path[at - 1]!, path[at]!, path[at + 1]!, 0);
    // A line that winds round a pole may have run too far.
    const shift = nearLon === 0 ? 360 * Math.round(middleLon(result) / 360) : 0;
    return Float64Array.from(result, (value, at) => (at % 2 === 0 ? value - shift : value));
  }
}

function near([lon, lat]: LonLat, nearLon: number): LonLat {
  return [lon + 360 * Math.round((nearLon - lon) / 360), lat];
}

function middleLon(path: ArrayLike<number>): number {
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0; at < path.length; at += 2) [min, max] = [Math.min(min, path[at]!), Math.max(max, path[at]!)];
  return (min + max) / 2;
}

/** A ring round a pole ends a full turn from its start. */
function closeOverPole(ring: Path): Path {
  const [lon, lat, endLon] = [ring[0]!, ring[1]!, ring.at(-2)!];
  if (Math.abs(endLon - lon) < 180) return ring;
  const pole = lat < 0 ? -90 : 90;
  return Float64Array.from([...ring, endLon, pole, lon, pole, lon, lat]);
}
