import type { Feature, FeatureCollection, GeoJSON, Geometry, GeometryCollection, Position } from "geojson";
import { GeometryError, placed } from "../error.ts";
import { type Figure, type Path, pathsOf } from "../figure.ts";
import { checkLonLat } from "../geodesy/lon-lat.ts";
import { writeFigure } from "../geojson/write-figure.ts";
import { type GeometryInput, prepare, Shape } from "../shape.ts";
import { withinTimeLimit } from "../topology/time-limit.ts";
import { Chain } from "./chain.ts";
import { checkSeries } from "./corridor.ts";
import { readSettings, type Settings, type SimplifyAmount, type SimplifyOptions } from "./options.ts";
import { boundingScales, localScales } from "./scales.ts";
import { type Group, keepsTopology, selectVertices } from "./select.ts";
import { simplifyToSide } from "./side/index.ts";

/** Distances are compared through fourth powers, which must not overflow. */
const LARGEST_COORDINATE = 1e60;

/** A Feature stays a Feature and a collection a collection. With `side`, a Polygon may become a MultiPolygon. */
export type Simplified<T> =
  T extends FeatureCollection<Geometry | null, infer P>
    ? FeatureCollection<Geometry, P>
    : T extends Feature<Geometry | null, infer P>
      ? Feature<Geometry, P>
      : T extends { type: "Polygon" }
        ? Extract<Geometry, { type: "Polygon" | "MultiPolygon" }>
        : T extends { type: infer Type }
          ? Extract<Geometry, { type: Type }>
          : Geometry;

/** A geometry of the result that still has the coordinates of the input. */
interface Leaf {
  readonly geometry: Exclude<Geometry, GeometryCollection>;
  readonly figure: Figure;
  readonly place: string;
}

/**
 * The geometry with fewer vertices. Those that stay keep their altitudes, and features their ids and properties.
 * In place of the tolerance, pass options with `maxVertices` or `quality`. Throws a GeometryError.
 */
export function simplify<T extends GeometryInput>(
  geometry: T,
  tolerance: SimplifyAmount,
  options?: SimplifyOptions,
): Simplified<T> {
  const settings = readSettings(tolerance, options);
  const shape = prepareFor(geometry, settings);
  const leaves: Leaf[] = [];
  const result = copyFrame(geometry instanceof Shape ? writeFigure(shape.figure) : geometry, shape.figure, "", leaves);
  const { side } = settings;
  if (side) {
    for (const leaf of leaves) inPlaceOf(leaf, () => Object.assign(leaf.geometry, toSide(leaf, side, settings)));
  } else {
    const groups = leaves.map((leaf) => inPlaceOf(leaf, () => groupOf(leaf.figure, settings)));
    select(shape, groups, settings);
    leaves.forEach(({ geometry: leaf }, at) => {
      const coordinates = hasEdges(leaf)
        ? mapKept(leaf, groups[at]!, (index, positions) => positions[index]!.map(Number))
        : copyOf(leaf.coordinates);
      Object.assign(leaf, { coordinates });
    });
  }
  return result as Simplified<T>;
}

/**
 * The indices of the positions that `simplify` keeps, nested as the coordinates are: a list for a LineString, and a
 * list for each ring of a Polygon. Throws a GeometryError for points and collections.
 */
export function simplifyIndices(
  geometry: GeometryInput,
  tolerance: SimplifyAmount,
  options?: SimplifyOptions,
): number[] | number[][] | number[][][] {
  const settings = readSettings(tolerance, options);
  if (settings.side) throw new GeometryError('"side" makes new vertices, which have no indices');
  const shape = prepareFor(geometry, settings);
  const source = geometry instanceof Shape ? writeFigure(shape.figure) : geometry;
  const leaf = source.type === "Feature" ? source.geometry : source;
  if (!hasEdges(leaf)) throw new GeometryError(`expected lines or polygons, got a ${leaf.type}`);
  const group = groupOf(shape.figure, settings);
  select(shape, [group], settings);
  return mapKept(leaf, group, (index) => index);
}

function prepareFor(geometry: GeometryInput, { unit }: Settings): Shape {
  const shape = prepare(geometry);
  if (unit === "metres") checkLonLat(shape);
  const { minX, minY, maxX, maxY } = shape.bounds;
  if (Math.max(-minX, -minY, maxX, maxY) > LARGEST_COORDINATE) {
    throw new GeometryError(`a coordinate is past ±${LARGEST_COORDINATE}`);
  }
  return shape;
}

/** Copies everything around the coordinates, but for `bbox`, which would be out of date, and lists the leaves. */
function copyFrame(source: GeoJSON, figure: Figure, place: string, leaves: Leaf[]): GeoJSON {
  const copy = { ...source };
  delete copy.bbox;
  const members = "members" in figure ? figure.members : [];
  const copyAll = <T extends GeoJSON>(items: readonly T[], noun: string): T[] =>
    items.map((item, at) => copyFrame(item, members[at]!, `${place && `${place}: `}${noun} ${at}`, leaves) as T);
  if (copy.type === "FeatureCollection") copy.features = copyAll(copy.features, "feature");
  else if (copy.type === "GeometryCollection") copy.geometries = copyAll(copy.geometries, "geometry");
  else if (copy.type !== "Feature") leaves.push({ geometry: copy, figure, place });
  else if (copy.geometry as Geometry | null)
    copy.geometry = copyFrame(copy.geometry, figure, place, leaves) as Geometry;
  return copy;
}

function inPlaceOf<T>({ place }: Leaf, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw place ? placed(cause, place) : cause;
  }
}

type Edged = Extract<Geometry, { type: "LineString" | "MultiLineString" | "Polygon" | "MultiPolygon" }>;

function hasEdges(geometry: { readonly type: string }): geometry is Edged {
  return geometry.type.endsWith("LineString") || geometry.type.endsWith("Polygon");
}

function groupOf(figure: Figure, settings: Settings): Group {
  const paths = figure.type.endsWith("Point") ? [] : pathsOf(figure).filter((path) => path.length > 0);
  const chains = paths.map((path) => new Chain(path, scalesOf(path, settings)));
  if (settings.method === "corridor") chains.forEach(checkSeries);
  return { chains, areRings: figure.type.endsWith("Polygon") };
}

function scalesOf(path: Path, { method, unit, goal, amount }: Settings): Float64Array | undefined {
  if (unit !== "metres") return undefined;
  return method === "douglas-peucker" && goal === "tolerance" ? boundingScales(path, amount) : localScales(path);
}

function select(shape: Shape, groups: readonly Group[], settings: Settings): void {
  // All else is O(n log n) whatever the input.
  const mayStall = settings.method === "corridor" || groups.some((group) => keepsTopology(group, settings));
  withinTimeLimit(mayStall ? [shape] : [], () => {
    for (const { chains } of groups) for (const chain of chains) chain.reset();
    selectVertices(groups, settings);
  });
}

function mapKept<T>(
  { type, coordinates }: Edged,
  { chains }: Group,
  map: (index: number, positions: readonly Position[]) => T,
): T[] | T[][] | T[][][] {
  let next = 0;
  const mapPath = (positions: readonly Position[]): T[] =>
    positions.length === 0 ? [] : chains[next++]!.indices().map((index) => map(index, positions));
  if (type === "LineString") return mapPath(coordinates);
  return type === "MultiPolygon" ? coordinates.map((rings) => rings.map(mapPath)) : coordinates.map(mapPath);
}

function copyOf(coordinates: readonly unknown[]): unknown[] {
  return coordinates.map((item) => (Array.isArray(item) ? copyOf(item) : Number(item)));
}

function toSide({ geometry }: Leaf, side: "inner" | "outer", { amount, unit }: Settings): object {
  const coordinates = copyOf(geometry.coordinates);
  if (!hasEdges(geometry)) return { coordinates };
  if (geometry.type.endsWith("LineString")) throw new GeometryError(`"side" is for polygons, not a ${geometry.type}`);
  const isSingle = geometry.type === "Polygon";
  const given = ((isSingle ? [coordinates] : coordinates) as Position[][][]).filter((rings) => rings.length > 0);
  if (given.length === 0) return { coordinates };
  const polygons = simplifyToSide(given, { side, tolerance: amount, unit });
  return isSingle && polygons.length === 1
    ? { coordinates: polygons[0] }
    : { type: "MultiPolygon", coordinates: polygons };
}
