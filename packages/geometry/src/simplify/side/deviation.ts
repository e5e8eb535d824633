import Flatbush from "flatbush";
import { type Path, pathsOf } from "../../figure.ts";
import { metresPerDegreeEast, metresPerDegreeNorth } from "../../geodesy/ellipsoid.ts";
import { prepareLonLat } from "../../geodesy/lon-lat.ts";
import { type GeometryInput, isPolygon, type Shape } from "../../shape.ts";
import { between, footOn, gapBetween, gapToEdge, type Place, type Scale } from "./plane.ts";

type Edge = readonly [Place, Place];

/** A place, and the edge of the other outline that is nearest to it. */
interface Probe extends Place {
  readonly nearest: Edge;
  readonly metres: number;
}

/** The search ends when nothing can exceed the result by more than this share of it, plus `SLACK_METRES`. */
const SLACK_SHARE = 1e-4;
const SLACK_METRES = 1e-4;
/** Over no more degrees of latitude, the ground is flat enough for distance along an edge to be convex. */
const FLAT_DEGREES = 0.5;

/**
 * How far, in metres, a point on the lines and rings of either geometry can be from those of the other: their Hausdorff
 * distance, along whole edges. Each gap is measured in the plane that touches the ellipsoid there, so this is for
 * outlines that are near each other. Infinity if just one of them has no edges.
 */
export function largestDeviation(a: GeometryInput, b: GeometryInput): number {
  const [first, second] = [edgesOf(prepareLonLat(a, 1)), edgesOf(prepareLonLat(b, 2))];
  if (first.length === 0 || second.length === 0) return first.length === second.length ? 0 : Infinity;
  return farthest(second, first, farthest(first, second, 0));
}

function edgesOf({ parts }: Shape): Edge[] {
  const drawn = parts.filter((part) => isPolygon(part) || part.figure.type.endsWith("LineString"));
  return drawn.flatMap(({ figure }) => pathsOf(figure)).flatMap(edgesOfPath);
}

function edgesOfPath(path: Path): Edge[] {
  const places = Array.from({ length: path.length / 2 }, (_, at) => ({ x: path[2 * at]!, y: path[2 * at + 1]! }));
  return places.slice(1).map((place, at) => [places[at]!, place]);
}

/** Halves each edge until it cannot hold a place that is farther than the farthest so far. */
function farthest(edges: readonly Edge[], others: readonly Edge[], known: number): number {
  const probeAt = proberOf(others);
  let most = known;
  let last: { place: Place; probe: Probe } | undefined;
  const probe = (place: Place): Probe => {
    if (last?.place !== place) last = { place, probe: probeAt(place) };
    most = Math.max(most, last.probe.metres);
    return last.probe;
  };
  const pieces = edges.map(([from, to]) => [probe(from), probe(to)] as const);
  for (let piece = pieces.pop(); piece; piece = pieces.pop()) {
    const [from, to] = piece;
    const bound = Math.min(
      Math.max(from.metres, metresTo(from.nearest, to)),
      Math.max(to.metres, metresTo(to.nearest, from)),
    );
    const isSettled = bound <= most * (1 + SLACK_SHARE) + SLACK_METRES && Math.abs(to.y - from.y) <= FLAT_DEGREES;
    if (isSettled || gapBetween(from, to, scaleAt(from.y)) <= SLACK_METRES) continue;
    const middle = probe(between(from, to, 0.5));
    pieces.push([from, middle], [middle, to]);
  }
  return most;
}

function proberOf(edges: readonly Edge[]): (place: Place) => Probe {
  const index = new Flatbush(edges.length);
  for (const [a, b] of edges) index.add(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y));
  index.finish();
  return (place) => {
    const { x, y } = place;
    const scale = scaleAt(y);
    let nearest = edges[index.neighbors(x, y, 1)[0]!]!;
    let least = gapToEdge(...nearest, place, scale);
    // The nearest box may be that of a long edge far away, so the search widens step by step.
    for (let reach = least / 256, isSure = least === 0; !isSure; reach *= 4) {
      const [dx, dy] = [Math.min(reach, least) / scale.east, Math.min(reach, least) / scale.north];
      for (const found of index.search(x - dx, y - dy, x + dx, y + dy)) {
        const gap = gapToEdge(...edges[found]!, place, scale);
        if (gap < least) [nearest, least] = [edges[found]!, gap];
      }
      isSure = least <= reach;
    }
    return { x, y, nearest, metres: metresTo(nearest, place) };
  };
}

function metresTo([a, b]: Edge, place: Place): number {
  const foot = between(a, b, footOn(a, b, place, scaleAt(place.y)));
  return gapBetween(place, foot, scaleAt((place.y + foot.y) / 2));
}

function scaleAt(lat: number): Scale {
  return { east: metresPerDegreeEast(lat), north: metresPerDegreeNorth(lat) };
}
