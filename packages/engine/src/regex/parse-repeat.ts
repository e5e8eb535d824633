import { shorthandSet } from "./named-sets.ts";
import { PatternError } from "./pattern-error.ts";
import type { Scanner } from "./scanner.ts";
import type { Tree } from "./tree.ts";

/** `\R` */
export const LINE_BREAK: Tree = {
  kind: "choice",
  parts: [
    { kind: "sequence", parts: [0x0d, 0x0a].map((code) => ({ kind: "literal", code })) },
    { kind: "set", set: shorthandSet("v", false)! },
  ],
};

const LARGEST_COUNT = 2 ** 31 - 1;

export function startsQuantifier(token: string): boolean {
  return token === "*" || token === "+" || token === "?" || token === "{";
}

// quantifier: ("*" | "+" | "?" | "{" count ("," count?)? "}") ("?" | "+")?
export function parseRepeat(scanner: Scanner, atom: Tree): Tree {
  const { index } = scanner;
  const [min, max] = bounds(scanner, index);
  const lazy = scanner.accept("?");
  const repeat = (body: Tree): Tree => ({ kind: "repeat", body, min, max, lazy, endsEarly: true, index });
  if (!lazy && scanner.accept("+")) return atomic(repeat(atomic(atom)));
  // Java never goes back into a finished round of a body that it takes for rigid. That shows with \R and captures.
  const optionalGroup = min === 0 && max === 1 && atom !== LINE_BREAK;
  if (optionalGroup || !isRigid(atom)) return repeat(atom);
  return repeat(atom.kind === "capture" ? { ...atom, body: atomic(atom.body) } : atomic(atom));
}

function bounds(scanner: Scanner, index: number): [min: number, max: number] {
  if (scanner.accept("*")) return [0, Infinity];
  if (scanner.accept("+")) return [1, Infinity];
  if (scanner.accept("?")) return [0, 1];
  scanner.take();
  const least = scanner.takeWhile(/\d/);
  const most = scanner.accept(",") ? scanner.takeWhile(/\d/) : least;
  const [min, max] = [Number(least), most ? Number(most) : Infinity];
  if (!least || !scanner.accept("}") || max < min || Number(most || least) > LARGEST_COUNT) {
    throw new PatternError("invalid repeat count", index);
  }
  return [min, max];
}

function atomic(body: Tree): Tree {
  return body.kind === "literal" || body.kind === "set" ? body : { kind: "atomic", body };
}

/** Free of alternatives and of repeats with a choice of counts. */
function isRigid(tree: Tree): boolean {
  switch (tree.kind) {
    case "choice":
      return tree === LINE_BREAK;
    case "sequence":
      return tree.parts.every(isRigid);
    case "repeat":
      return tree.min === tree.max && isRigid(tree.body);
    case "capture":
    case "atomic":
      return isRigid(tree.body);
    default:
      return true;
  }
}
