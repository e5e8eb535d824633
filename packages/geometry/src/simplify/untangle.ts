import Flatbush from "flatbush";
import { boundsOf } from "../bounds.ts";
import type { Chain } from "./chain.ts";
import { collide, isShortcut, type Span, sweepsOver, winding } from "./contact.ts";
import { farthest, farthestNearMiddle } from "./farthest.ts";

/** After so many rounds, splits go near the middle, which bounds the number of rounds. */
const PATIENT_ROUNDS = 8;

/** Applies the method anew to an edge that a split has made, since it may stray farther than the one before. */
export type Refine = (chain: Chain, first: number, last: number) => void;

/** Gives a closed chain the three corners that a ring needs. */
export function keepRing(chain: Chain, refine: Refine): void {
  if (!chain.isClosed) return;
  while (chain.indices().length < 4) split(widest(spansOf(chain))!, farthest, refine);
}

/**
 * Puts vertices back until no shortcut touches another edge and, for rings, none has turned over or passed another.
 * Then rings meet only where and as the originals do, and nest as they do, so a valid area has stayed valid.
 */
export function untangle(chains: readonly Chain[], areRings: boolean, refine: Refine): void {
  if (chains.length === 0) return;
  const starts = areRings && chains.length > 1 ? indexOf(chains.map((chain) => ({ chain, first: 0, last: 0 }))) : null;
  const windings = areRings ? chains.map((ring) => winding(ring, everyVertex(ring))) : [];
  // For each vertex, where the edge from it ended in the round before. Two unchanged edges need no second look.
  const seen = new Map(chains.map((chain) => [chain, new Int32Array(chain.last)]));

  const passesRing = (span: Span): boolean => {
    if (!starts) return false;
    const { minX, minY, maxX, maxY } = boundsOf([span.chain.path.subarray(2 * span.first, 2 * span.last + 2)]);
    return starts
      .search(minX, minY, maxX, maxY)
      .some((at) => chains[at] !== span.chain && sweepsOver(span, chains[at]!));
  };

  for (let round = 0; ; round++) {
    const spans = chains.flatMap(spansOf);
    if (!spans.some(isShortcut)) return;
    const edges = indexOf(spans);
    const faulty = new Set<Span>();
    for (const span of spans) {
      const ends = seen.get(span.chain)!;
      if (ends[span.first] === span.last) continue;
      ends[span.first] = span.last;
      // In the first round every shortcut looks for itself.
      if (round === 0 && !isShortcut(span)) continue;
      for (const at of edges.search(...boxOf(span))) {
        const other = spans[at]!;
        if (other === span || !(isShortcut(span) || isShortcut(other)) || !collide(span, other)) continue;
        if (isShortcut(span)) faulty.add(span);
        if (isShortcut(other)) faulty.add(other);
      }
      if (isShortcut(span) && !faulty.has(span) && passesRing(span)) faulty.add(span);
    }
    // Only a ring that does not cross itself has a direction.
    if (faulty.size === 0) {
      windings.forEach((original, at) => {
        const ring = chains[at]!;
        const span = winding(ring, ring.indices()) === original ? undefined : widest(spansOf(ring));
        if (span) faulty.add(span);
      });
    }
    if (faulty.size === 0) return;
    for (const span of faulty) split(span, round < PATIENT_ROUNDS ? farthest : farthestNearMiddle, refine);
  }
}

function everyVertex({ last }: Chain): Int32Array {
  return new Int32Array(last + 1).map((_, index) => index);
}

function spansOf(chain: Chain): Span[] {
  const indices = chain.indices();
  return indices.slice(1).map((last, at) => ({ chain, first: indices[at]!, last }));
}

/** The shortcut that strays farthest. */
function widest(spans: readonly Span[]): Span | undefined {
  let best: Span | undefined;
  let most = -1;
  for (const span of spans.filter(isShortcut)) {
    const { squared } = farthest(span.chain, span.first, span.last);
    if (squared > most) [best, most] = [span, squared];
  }
  return best;
}

function split({ chain, first, last }: Span, choose: typeof farthestNearMiddle, refine: Refine): void {
  const { index } = choose(chain, first, last);
  chain.kept[index] = 1;
  refine(chain, first, index);
  refine(chain, index, last);
}

function boxOf({ chain: { path }, first, last }: Span): [number, number, number, number] {
  const [ax, ay, bx, by] = [path[2 * first]!, path[2 * first + 1]!, path[2 * last]!, path[2 * last + 1]!];
  return [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
}

function indexOf(spans: readonly Span[]): Flatbush {
  const index = new Flatbush(spans.length);
  for (const span of spans) index.add(...boxOf(span));
  index.finish();
  return index;
}
