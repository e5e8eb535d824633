import type { Path } from "../figure.ts";
import { sagOf } from "./arc.ts";
import { Contour, wrap } from "./contour.ts";
import { azimuthOfEdge, LONGEST_DEGREE, type Pose, travel, wayBetween } from "./ellipsoid.ts";

// As shares of the radius: how far a drawn curve, and how far the line under it, may be off.
const DRAWING_TOLERANCE = 0.0025;
const LINE_TOLERANCE = 0.001;

/** In degrees: the longest step round a circle, and the longest piece of an edge. */
const ARC_STEP = 7.5;
const LONGEST_PIECE = 5;
/** Up to this share of the way to the nearer pole, a disc is convex on the map, and a strip does not fold. */
const NARROW = 0.1;

type Edge = readonly [lon0: number, lat0: number, lon1: number, lat1: number];

function disc(lon: number, lat: number, radius: number): Contour {
  const contour = new Contour(radius * DRAWING_TOLERANCE);
  contour.trace((azimuth) => travel(lon, lat, azimuth, radius), 0, 360, 360 / ARC_STEP);
  return contour;
}

/** Contours that together cover what lies within `radius` of a path. */
export function* stroke(path: Path, radius: number): Generator<Contour> {
  const edges = simplify(path, (radius * LINE_TOLERANCE) / LONGEST_DEGREE);
  if (edges.length === 0) yield disc(path[0]!, path[1]!, radius);
  let held: Edge | undefined;
  let isFirst = true;
  for (const edge of edges) {
    for (const piece of piecesOf(edge, radius)) {
      if (held) {
        yield capsule(held, radius, isFirst, piece);
        isFirst = false;
      }
      held = piece;
    }
  }
  if (held) yield capsule(held, radius, isFirst, undefined);
}

/** Douglas-Peucker, in runs of bounded length so that it cannot turn quadratic. Leaves no edge without a length. */
function simplify(path: Path, tolerance: number): Edge[] {
  const edges: Edge[] = [];
  const keep = (from: number, to: number): void => {
    const edge: Edge = [path[from]!, path[from + 1]!, path[to]!, path[to + 1]!];
    const [east, north] = [edge[2] - edge[0], edge[3] - edge[1]];
    let [farthest, greatest] = [0, tolerance];
    for (let at = from + 2; at < to; at += 2) {
      const [x, y] = [path[at]! - edge[0], path[at + 1]! - edge[1]];
      const t = Math.max(0, Math.min(1, (x * east + y * north) / (east * east + north * north) || 0));
      const stray = Math.hypot(x - t * east, y - t * north);
      if (stray > greatest) [farthest, greatest] = [at, stray];
    }
    if (farthest > 0) {
      keep(from, farthest);
      keep(farthest, to);
    } else if (east !== 0 || north !== 0) edges.push(edge);
  };
  for (let from = 0; from < path.length - 2; from += 512) keep(from, Math.min(from + 512, path.length - 2));
  return edges;
}

function isNarrow([, lat0, , lat1]: Edge, radius: number): boolean {
  return radius < NARROW * (90 - Math.max(Math.abs(lat0), Math.abs(lat1))) * LONGEST_DEGREE;
}

/** Pieces that are narrow, or else close enough to a geodesic to stand for it. */
function* piecesOf(edge: Edge, radius: number): Generator<Edge> {
  const [lon0, lat0, lon1, lat1] = edge;
  const isShort = Math.max(Math.abs(lon1 - lon0), Math.abs(lat1 - lat0)) <= LONGEST_PIECE;
  if (isShort && (isNarrow(edge, radius) || sagOf(...edge) <= radius * LINE_TOLERANCE)) {
    yield edge;
    return;
  }
  const [lon, lat] = [(lon0 + lon1) / 2, (lat0 + lat1) / 2];
  yield* piecesOf([lon0, lat0, lon, lat], radius);
  yield* piecesOf([lon, lat, lon1, lat1], radius);
}

function alongEdge([lon0, lat0, lon1, lat1]: Edge): (t: number) => Pose {
  return (t) => {
    const lat = lat0 + t * (lat1 - lat0);
    return { lon: lon0 + t * (lon1 - lon0), lat, azimuth: azimuthOfEdge(lat, lon1 - lon0, lat1 - lat0) };
  };
}

function alongGeodesic(edge: Edge): (t: number) => Pose {
  const { azi1, s12 } = wayBetween(...edge);
  return (t) => travel(edge[0], edge[1], azi1, t * s12);
}

/** A strip with a cap at each end. A cap is cut short where the neighbouring strips hide it, which spares the union. */
function capsule(edge: Edge, radius: number, isFirst: boolean, next: Edge | undefined): Contour {
  const narrow = isNarrow(edge, radius);
  const along = narrow ? alongEdge(edge) : alongGeodesic(edge);
  const contour = new Contour(radius * DRAWING_TOLERANCE);
  const beside = ({ lon, lat, azimuth }: Pose, angle: number): Pose => travel(lon, lat, azimuth + angle, radius);

  /** From `first` through half a turn; round between the angles `from` and `to` after it. */
  const cap = (centre: Pose, first: number, from: number, to: number): void => {
    const at = (angle: number): Pose => beside(centre, first + angle);
    if (from > 0) contour.add(at(0));
    if (from > 100) contour.add(at(90));
    if (to > from) contour.trace(at, from, to, Math.ceil((to - from) / ARC_STEP));
    if (to < 180) contour.add(at(to));
    if (to < 80) contour.add(at(90));
  };
  const [start, end] = [along(0), along(1)];
  const turn = next ? wrap(alongEdge(next)(0).azimuth - end.azimuth) : 0;

  contour.trace((t) => beside(along(t), -90), 0, 1, 1);
  if (!narrow || !next) cap(end, -90, 0, 180);
  else if (Math.abs(turn) < 1e-3) cap(end, -90, 0, 0);
  else if (turn > 0) cap(end, -90, 0, turn);
  else cap(end, -90, 180 + turn, 180);
  contour.trace((t) => beside(along(t), 90), 1, 0, 1);
  cap(start, 90, 0, !narrow || isFirst ? 180 : 0);
  return contour;
}
