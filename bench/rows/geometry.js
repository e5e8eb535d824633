import assert from "node:assert/strict";
import { booleanPointInPolygon } from "@turf/boolean-point-in-polygon";
import { pointToPolygonDistance } from "@turf/point-to-polygon-distance";
import { boundary, featuresAt, isWithinGeodesicDistance, prepare, prepareFeatures, within } from "geosapl/geometry";
import whichPolygon from "which-polygon";
import { brazil, BRAZIL_BOX, counties, positionsIn, seededRandom } from "../support/data.js";
import { jstsLocator } from "../support/peers.js";
import { faster } from "../support/row.js";
import { checkAgreement, race } from "../support/timing.js";

const INPUTS = 4096;
const METRES_IN_DEGREE = 111_700;
const CONTIGUOUS_STATES_BOX = [-125, 24.5, -67, 49.5];

/** Plain GeoJSON, which geosapl checks in each call. */
const asPoints = (positions) =>
  JSON.parse(JSON.stringify(positions.map((coordinates) => ({ type: "Point", coordinates }))));

/** Positions at most `metres` from a random place on a random edge of a MultiPolygon. */
function positionsNear({ coordinates }, metres) {
  const random = seededRandom(3);
  const edges = coordinates.flat().flatMap((ring) => ring.slice(1).map((end, index) => [ring[index], end]));
  return Array.from({ length: INPUTS }, () => {
    const [[x1, y1], [x2, y2]] = edges[Math.floor(random() * edges.length)];
    const [along, angle, degrees] = [random(), 2 * Math.PI * random(), (random() * metres) / METRES_IN_DEGREE];
    return [x1 + along * (x2 - x1) + degrees * Math.cos(angle), y1 + along * (y2 - y1) + degrees * Math.sin(angle)];
  });
}

function containment(geometry, spread, near) {
  const fence = prepare(geometry);
  const isInside = jstsLocator(geometry);
  // Given a bbox, turf skips what lies outside it.
  const [xs, ys] = [0, 1].map((axis) => geometry.coordinates.flat(2).map((position) => position[axis]));
  const boxed = { ...geometry, bbox: [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)] };
  const contenders = {
    ours: (point) => within(point, fence),
    jsts: (point) => isInside(point.coordinates),
    turf: (point) => booleanPointInPolygon(point.coordinates, boxed),
  };
  for (const points of [spread, near]) checkAgreement(contenders, points);
  const anywhere = race(contenders, spread);
  const atBorder = race({ ours: contenders.ours, jsts: contenders.jsts }, near);
  return [
    faster("Point in Brazil", anywhere.ours, "jsts", anywhere.jsts, 15),
    faster("Point in Brazil", anywhere.ours, "turf", anywhere.turf),
    faster("Point in Brazil, within 1 km of the border", atBorder.ours, "jsts", atBorder.jsts, 3),
  ];
}

function lookup() {
  const collection = counties();
  // which-polygon answers with properties alone.
  for (const county of collection.features) county.properties.id = county.id;
  const set = prepareFeatures(collection);
  const query = whichPolygon(collection);
  // Asked for its first match only, which is its quickest way. geosapl finds all.
  const contenders = {
    ours: (point) => featuresAt(set, point)[0]?.properties,
    theirs: (point) => query(point.coordinates) ?? undefined,
  };
  const points = asPoints(positionsIn(CONTIGUOUS_STATES_BOX, 16 * INPUTS));
  const idsBy = (find) => (point) => find(point)?.id;
  checkAgreement({ ours: idsBy(contenders.ours), theirs: idsBy(contenders.theirs) }, points);
  const times = race(contenders, points);
  return faster("`featuresAt` over all US counties", times.ours, "which-polygon", times.theirs, 3);
}

function proximity(geometry, where, points) {
  const border = prepare(boundary(geometry));
  const turfMetres = (point) => Math.abs(pointToPolygonDistance(point, geometry, { units: "meters" }));
  const contenders = {
    ours: (point) => isWithinGeodesicDistance(point, border, 500),
    turf: (point) => turfMetres(point) <= 500,
  };
  // turf is too slow for more than a sample, and measures on a sphere, so its distances agree only nearly.
  for (const point of points.slice(0, 24)) {
    const metres = turfMetres(point);
    const isWithin = (limit) => isWithinGeodesicDistance(point, border, limit);
    assert(isWithin(metres * 1.01 + 5) && !isWithin(metres * 0.99 - 5), `turf finds ${metres} m`);
  }
  const times = race(contenders, points);
  return faster(`Within 500 m of Brazil's border, ${where}`, times.ours, "turf", times.turf, 10_000);
}

export async function measure() {
  const { geometry } = brazil();
  const spread = asPoints(positionsIn(BRAZIL_BOX, INPUTS));
  const near = asPoints(positionsNear(geometry, 1000));
  return [
    ...containment(geometry, spread, near),
    lookup(),
    proximity(geometry, "from anywhere", spread),
    proximity(geometry, "from within 1 km", near),
  ];
}
