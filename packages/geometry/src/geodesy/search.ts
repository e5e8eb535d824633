import { GeometryError } from "../error.ts";
import { arcDistance, arcsMeet, SHORT_SPAN } from "./arc-distance.ts";
import type { ArcTree } from "./arc-tree.ts";
import { type Arc, chordGap, squaredBoxGap } from "./arc.ts";
import { EQUATORIAL_RADIUS, FLATTENING, POLAR_RADIUS } from "./ellipsoid.ts";

/** In metres; far more than the rounding of any bound. */
const SLACK = 1e-5;
/** The surface is nowhere as flat as a sphere of this radius. */
const FLATTEST_RADIUS = 6_410_000;

// Work is counted in comparisons of bounds.
const WORK_OF_A_WAY = 30;
const WORK_OF_A_SPLIT = 10;
const FREE_WORK = 10_000_000;
const WORK_PER_EDGE = 300;

/** The chord of a great circle's arc of the given length. */
function chordOf(metres: number, radius: number): number {
  return 2 * radius * Math.sin(Math.min(metres / (2 * radius), Math.PI / 2));
}

/**
 * Finds the shortest geodesic between edges by branch and bound. Chords rule out nearly all, and GeographicLib measures
 * the rest. Given a limit, it stops at the first edge within it, and `metres` is then no more than that limit.
 */
export class Search {
  metres = Infinity;
  /** The owner of the nearest edge in the tree; the first of those equally near. */
  owner = -1;
  #done = false;
  /** Nothing farther than this in the stretched space can matter. */
  #reach = Infinity;
  /** Anything nearer than this in the stretched space is within the limit. */
  readonly #surelyWithin: number = -1;
  readonly #limit: number;
  #workLeft: number;

  /** A negative limit never ends the search. */
  constructor(edges: number, limit: number, { bounded }: { bounded: boolean }) {
    this.#workLeft = FREE_WORK + WORK_PER_EDGE * edges;
    this.#limit = limit;
    if (!bounded) return;
    this.#narrow(limit);
    this.#surelyWithin = chordOf(limit, EQUATORIAL_RADIUS) - SLACK;
  }

  /** Looks only for what beats a known distance. */
  startFrom(metres: number, owner: number): void {
    this.#found(metres, owner);
  }

  treeToTree(tree: ArcTree, other: ArcTree): void {
    if (this.#skips(squaredBoxGap(tree, other))) return;
    if (other.isLeaf) {
      for (const { arc } of other.arcs) this.treeToArc(tree, arc);
      return;
    }
    if (!tree.isLeaf && tree.width > other.width) {
      for (const child of nearerFirst(tree, other)) this.treeToTree(child, other);
    } else {
      for (const child of nearerFirst(other, tree)) this.treeToTree(tree, child);
    }
  }

  treeToArc(tree: ArcTree, probe: Arc, squaredGap = squaredBoxGap(tree, probe)): void {
    if (this.#skips(squaredGap)) return;
    if (tree.isLeaf) {
      for (const { arc, owner } of tree.arcs) {
        if (!this.#skips(squaredBoxGap(arc, probe))) this.#arcToArc(arc, probe, owner, true);
      }
      return;
    }
    const { children } = tree;
    const first = squaredBoxGap(children[0], probe);
    const second = squaredBoxGap(children[1], probe);
    this.treeToArc(children[first <= second ? 0 : 1], probe, Math.min(first, second));
    this.treeToArc(children[first <= second ? 1 : 0], probe, Math.max(first, second));
  }

  #skips(squaredGap: number): boolean {
    this.#spend(1);
    return this.#done || squaredGap > this.#reach * this.#reach;
  }

  #arcToArc(p: Arc, q: Arc, owner: number, whole: boolean): void {
    if (this.#done) return;
    const gap = chordGap(p, q, 1);
    const sag = p.sag + q.sag;
    if (gap - sag > this.#reach) return;
    if (gap + sag < this.#surelyWithin) {
      this.#found(this.#limit, owner);
    } else if (whole && gap - sag <= SLACK && arcsMeet(p, q)) {
      this.#found(0, owner);
    } else if (chordGap(p, q, 1 - FLATTENING) - sag <= chordOf(this.metres, FLATTEST_RADIUS) + SLACK) {
      // The true chord is the closer bound up to some thousands of kilometres.
      this.#measure(p, q, owner);
    }
  }

  #measure(p: Arc, q: Arc, owner: number): void {
    if (p.span <= SHORT_SPAN && q.span <= SHORT_SPAN) {
      const onWay = (): void => {
        this.#spend(WORK_OF_A_WAY);
      };
      this.#found(arcDistance(p, q, onWay), owner);
      return;
    }
    this.#spend(WORK_OF_A_SPLIT);
    const [long, other] = p.span >= q.span ? [p, q] : [q, p];
    const halves = long.halves();
    if (chordGap(halves[0], other, 1) > chordGap(halves[1], other, 1)) halves.reverse();
    for (const half of halves) this.#arcToArc(half, other, owner, false);
  }

  #found(metres: number, owner: number): void {
    if (metres > this.metres || (metres === this.metres && owner > this.owner)) return;
    this.metres = metres;
    this.owner = owner;
    this.#done = metres <= this.#limit;
    this.#narrow(metres);
  }

  #narrow(metres: number): void {
    this.#reach = Math.min(this.#reach, (chordOf(metres, POLAR_RADIUS) * EQUATORIAL_RADIUS) / POLAR_RADIUS + SLACK);
  }

  #spend(work: number): void {
    if ((this.#workLeft -= work) < 0) {
      throw new GeometryError("the distance takes too much work: too many edges are almost equally near");
    }
  }
}

function nearerFirst({ children }: ArcTree, other: ArcTree): readonly ArcTree[] {
  return squaredBoxGap(children[0], other) <= squaredBoxGap(children[1], other) ? children : [children[1], children[0]];
}
