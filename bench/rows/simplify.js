import assert from "node:assert/strict";
import { simplify } from "geosapl/geometry";
import simplifyJs from "simplify-js";
import { seededRandom } from "../support/data.js";
import { duration, faster } from "../support/row.js";
import { checkAgreement, race } from "../support/timing.js";

const POINTS = 200_000;

const lineOf = (position) => ({
  type: "LineString",
  coordinates: Array.from({ length: POINTS }, (_, index) => position(index)),
});

/** A wandering track in steps of 1. Each contender gets it in the form that it takes. */
function track(seed) {
  const random = seededRandom(seed);
  let [x, y, heading] = [0, 0, 0];
  const line = lineOf(() => {
    heading += (random() - 0.5) / 2;
    return [(x += Math.cos(heading)), (y += Math.sin(heading))];
  });
  return { line, points: line.coordinates.map(([x, y]) => ({ x, y })) };
}

function alone(work, line, tolerance) {
  const { ours } = race({ ours: (input) => simplify(input, tolerance) }, [line]);
  return { work, ours: duration(ours) };
}

export async function measure() {
  const tracks = [1, 2, 3].map(track);
  const ours = ({ line }) => simplify(line, 5).coordinates;
  const theirs = ({ points }) => simplifyJs(points, 5, true);
  checkAgreement({ ours, "simplify-js": (input) => theirs(input).map(({ x, y }) => [x, y]) }, tracks);
  assert(ours(tracks[0]).length < POINTS / 10);
  const times = race({ ours, theirs }, tracks);

  const spiral = lineOf((index) => [index * Math.cos(index / 10), index * Math.sin(index / 10)]);
  const zigzag = lineOf((index) => [index, (index % 2 ? 1 : -1) * (2 + index / POINTS)]);
  return [
    faster("Simplify a track of 200,000 points", times.ours, "simplify-js", times.theirs, 1),
    alone("Simplify a spiral of 200,000 points", spiral, 1000),
    alone("Simplify a zigzag of 200,000 points", zigzag, 0.1),
  ];
}
