import Flatbush from "flatbush";
import { type Move, moveAfter } from "./moves.ts";
import { edgesTouch, type Place, triangleHolds } from "./plane.ts";
import type { Corner, Ring } from "./ring.ts";
import type { Space } from "./space.ts";

/** Shares of the tolerance. Small moves come first, so that detail does not use up what the large ones need. */
const STAGES = [1 / 16, 1 / 4, 1 / 2, 1];
/** A pass takes about a third of the vertices that can go, so real shapes need far fewer. */
const MOST_PASSES = 48;
/** A stage before the last ends once a pass saves less than this share of the vertices. */
const LEAST_GAIN = 0.05;

/** Moves the rings of a valid area to the right, by at most `tolerance`, so that they need fewer vertices. */
export function reduce(rings: readonly Ring[], space: Space, tolerance: number): void {
  for (const stage of STAGES) {
    const blocked = new Map<Corner, Corner>();
    for (let pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++) {
      const count = rings.reduce((sum, { size }) => sum + size, 0);
      const moves = rings.flatMap((ring) => plan(ring, space, stage * tolerance, blocked));
      if (moves.length === 0) break;
      const saved = applyFree(moves, rings, blocked);
      idle = saved > count * (stage < 1 ? LEAST_GAIN : LEAST_GAIN / 50) ? 0 : idle + 1;
    }
  }
}

/** Moves that share no edge. `blocked` holds the first edges of refused moves, so that their neighbours get a turn. */
function plan(ring: Ring, space: Space, reach: number, blocked: ReadonlyMap<Corner, Corner>): Move[] {
  const moves: Move[] = [];
  const corners = ring.corners();
  let [start, spare] = [Infinity, ring.size - 3];
  for (let index = 0; index < corners.length && spare > 0; index++) {
    const corner = corners[index]!;
    const move = blocked.get(corner) === corner.next ? undefined : moveAfter(corner, ring, space, reach);
    if (!move) continue;
    const end = index + move.before.length - 1;
    if (end > start + corners.length) break;
    moves.push(move);
    start = Math.min(start, index);
    index = end - 1;
    spare--;
  }
  return moves;
}

/** Makes each move that nothing is in the way of, and counts them. */
function applyFree(moves: readonly Move[], rings: readonly Ring[], blocked: Map<Corner, Corner>): number {
  // The index holds every edge that there is or may be during this pass.
  const starts = rings.flatMap((ring) => ring.corners());
  const ends = starts.map(({ next }) => next);
  for (const { after } of moves) {
    starts.push(...after.slice(0, -1));
    ends.push(...after.slice(1));
  }
  const index = new Flatbush(starts.length);
  starts.forEach((start, at) => index.add(...boxOf([start, ends[at]!])));
  index.finish();

  let saved = 0;
  for (const move of moves) {
    const { ring, before, after } = move;
    const isInTheWay = (at: number): boolean => {
      const start = starts[at]!;
      return !start.isRemoved && start.next === ends[at] && obstructs(start, move);
    };
    const isTooSmall = ring.size <= before.length;
    if (isTooSmall || index.search(...boxOf([...before, ...after])).some(isInTheWay)) {
      blocked.set(before[0]!, before[1]!);
    } else {
      ring.replace(before, after);
      saved++;
    }
  }
  return saved;
}

/** Whether the edge from `start` would touch a new edge, or be swept over. */
function obstructs(start: Corner, { before, after, swept }: Move): boolean {
  const end = start.next;
  if (before.includes(start)) {
    if (start !== before.at(-1)) return false;
  } else if (swept.some(([a, b, c]) => triangleHolds(a, b, c, start))) {
    return true;
  }
  return after.some((to, at) => {
    const from = after[at - 1];
    return from !== undefined && from !== end && to !== start && edgesTouch(from, to, start, end);
  });
}

function boxOf(places: readonly Place[]): [number, number, number, number] {
  const box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of places) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}
