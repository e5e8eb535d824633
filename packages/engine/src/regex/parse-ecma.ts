import { type Anchor, textEnd, textStart } from "./anchors.ts";
import { nativeSet } from "./char-set.ts";
import { checkDepth, PATTERN_LIMITS, PatternError } from "./pattern-error.ts";
import { combine, type ParsedPattern, type Tree } from "./tree.ts";

const TOKEN = new RegExp(
  [
    /\((?:\?(?:[:=!]|<[=!]|<[^>]*>)?)?/,
    /(?:[*+?]|\{[\d,]+\})\??/,
    /\[(?:[^\\\]]|\\[^])*\]/,
    /\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w/,
    /\\(?:[pPu]\{[^}]*\}|u\w{4}|x\w\w|c\w|[^])/,
    /[^]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})(\?)?$/;
/** Backreferences, and the flag groups that only newer runtimes accept. */
const LEFT_TO_JAVA = /^(?:\\[1-9k]|\(\?$)/;

const atBoundary = (text: string, at: number): boolean => /\w/.test(text.charAt(at - 1)) !== /\w/.test(text.charAt(at));
const ANCHORS = new Map<string, Anchor>([
  ["^", textStart],
  ["$", textEnd],
  ["\\b", atBoundary],
  ["\\B", (text, at) => !atBoundary(text, at)],
]);

/**
 * Reads ECMA-262's syntax in Unicode mode, or gives nothing if the pattern is not that or has a backreference.
 * The runtime checks the syntax and reads the single characters, so only the structure is parsed here.
 */
export function parseEcma(source: string): ParsedPattern | undefined {
  if (!isEcma(source)) return undefined;
  const tokens = [...source.matchAll(TOKEN)];
  if (tokens.some(([token]) => LEFT_TO_JAVA.test(token))) return undefined;
  let at = 0;

  // Also takes the ")" that ends it.
  function choice(depth: number): Tree {
    const options: Tree[][] = [[]];
    for (let next = tokens[at++]; next && next[0] !== ")"; next = tokens[at++]) {
      const parts = options.at(-1)!;
      const quantifier = QUANTIFIER.exec(next[0]);
      if (next[0] === "|") options.push([]);
      else if (quantifier) parts.push(repeat(parts.pop()!, quantifier, next.index));
      else parts.push(next[0].startsWith("(") ? group(next[0], next.index, depth + 1) : atom(next[0]));
    }
    const sequences = options.map((parts) => combine("sequence", parts));
    return combine("choice", sequences);
  }

  function group(opening: string, index: number, depth: number): Tree {
    checkDepth(depth, index);
    const body = choice(depth);
    if (!/[=!]$/.test(opening)) return body;
    return { kind: opening.includes("<") ? "behind" : "ahead", wanted: opening.endsWith("="), body };
  }

  return { tree: choice(0), referenced: new Set() };
}

function isEcma(source: string): boolean {
  const { schemaProperties } = PATTERN_LIMITS;
  const excess = [...source.matchAll(/\\p\{/gi)][schemaProperties];
  if (excess) throw new PatternError(`more than ${schemaProperties} Unicode properties`, excess.index);
  try {
    return new RegExp(source, "u").unicode;
  } catch {
    return false;
  }
}

function atom(token: string): Tree {
  const anchor = ANCHORS.get(token);
  if (anchor) return { kind: "anchor", anchor };
  if (/^[.[\\]/.test(token)) return { kind: "set", set: nativeSet(token) };
  return { kind: "literal", code: token.codePointAt(0)! };
}

function repeat(body: Tree, [, sign, least, comma, most, lazy]: RegExpExecArray, index: number): Tree {
  const min = Number(least ?? (sign === "+" ? 1 : 0));
  let max = Infinity;
  if (sign === "?") max = 1;
  else if (most) max = Number(most);
  else if (least && !comma) max = min;
  return { kind: "repeat", body, min, max, lazy: lazy !== undefined, endsEarly: false, index };
}
