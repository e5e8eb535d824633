import type { Anchor } from "./anchors.ts";
import type { CharSet } from "./char-set.ts";
import type { Folding } from "./letter-case.ts";

/** A parsed pattern. Flags are already applied, so a node means the same wherever it stands. */
export type Tree =
  | { readonly kind: "literal"; readonly code: number }
  | { readonly kind: "set"; readonly set: CharSet }
  | { readonly kind: "anchor"; readonly anchor: Anchor }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Tree[] }
  | { readonly kind: "capture"; readonly group: number; readonly body: Tree }
  | { readonly kind: "reference"; readonly group: number; readonly folding: Folding }
  | { readonly kind: "atomic"; readonly body: Tree }
  | { readonly kind: "ahead" | "behind"; readonly wanted: boolean; readonly body: Tree }
  | Repeat;

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Tree;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
  /** Whether a round that matches nothing ends the repeat even before `min` rounds, as in Java. */
  readonly endsEarly: boolean;
  /** Where the quantifier stands in the pattern. */
  readonly index: number;
}

export interface ParsedPattern {
  readonly tree: Tree;
  /** The groups that a backreference reads. */
  readonly referenced: ReadonlySet<number>;
}

/** The fewest and the most characters that a tree can match. */
export interface Width {
  readonly min: number;
  readonly max: number;
}

const widths = new WeakMap<Tree, Width>();

export function widthOf(tree: Tree): Width {
  let width = widths.get(tree);
  if (!width) widths.set(tree, (width = measure(tree)));
  return width;
}

function measure(tree: Tree): Width {
  switch (tree.kind) {
    case "literal":
    case "set":
      return { min: 1, max: 1 };
    case "anchor":
    case "ahead":
    case "behind":
      return { min: 0, max: 0 };
    case "reference":
      return { min: 0, max: Infinity };
    case "capture":
    case "atomic":
      return widthOf(tree.body);
    case "sequence":
      return tree.parts.map(widthOf).reduce((a, b) => ({ min: a.min + b.min, max: a.max + b.max }), { min: 0, max: 0 });
    case "choice":
      return tree.parts.map(widthOf).reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }));
    case "repeat": {
      const { min, max } = widthOf(tree.body);
      return { min: tree.min && min * tree.min, max: max && tree.max && max * tree.max };
    }
  }
}

/** A sequence or a choice; of one part, that part. */
export function combine(kind: "sequence" | "choice", parts: readonly Tree[]): Tree {
  return parts.length === 1 ? parts[0]! : { kind, parts };
}
