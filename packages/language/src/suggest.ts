import { createRequire } from "node:module";
import type * as Levenshtein from "fastest-levenshtein";

let levenshtein: typeof Levenshtein | undefined;

/** A hint that names the candidate nearest to a misspelt name, if one is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  // Loaded on first need: it adds to the start of every program.
  const { distance } = (levenshtein ??= createRequire(import.meta.url)("fastest-levenshtein") as typeof Levenshtein);
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  let least = Math.min(4, Math.max(2, Math.floor(name.length / 3)), name.length - 1) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest === undefined ? undefined : `did you mean ${nearest}?`;
}
