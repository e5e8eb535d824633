import type { Meter } from "./meter.ts";

/** What one uncached test costs, in steps of the matcher. */
const TEST_STEPS = 4;

/** A set of code points. */
export class CharSet {
  readonly has: (code: number) => boolean;
  readonly steps: number;
  #ascii: (boolean | undefined)[] | undefined;

  constructor(has: (code: number) => boolean, steps = TEST_STEPS) {
    this.has = has;
    this.steps = steps;
  }

  /** As `has`, but remembers the answers for ASCII and pays for the others. */
  admits(code: number, meter: Meter): boolean {
    if (code < 128) {
      const known = this.#ascii?.[code];
      if (known !== undefined) return known;
    }
    meter.spend(this.steps);
    const answer = this.has(code);
    if (code < 128) (this.#ascii ??= new Array<boolean | undefined>(128))[code] = answer;
    return answer;
  }
}

export const ANY = new CharSet(() => true);

/** `source` is a native pattern for one character, so testing it cannot backtrack. */
export function nativeSet(source: string): CharSet {
  let native: RegExp | undefined;
  return new CharSet((code) => (native ??= new RegExp(source, "u")).test(String.fromCodePoint(code)));
}

export function complement(set: CharSet): CharSet {
  return new CharSet((code) => !set.has(code), set.steps + 1);
}

export function union(sets: readonly CharSet[]): CharSet {
  return new CharSet((code) => sets.some((set) => set.has(code)), totalSteps(sets));
}

export function intersection(sets: readonly CharSet[]): CharSet {
  return new CharSet((code) => sets.every((set) => set.has(code)), totalSteps(sets));
}

function totalSteps(sets: readonly CharSet[]): number {
  return sets.reduce((sum, set) => sum + set.steps, 1);
}

/** UTF-16 units of a code point. */
export function unitsOf(code: number): number {
  return code > 0xffff ? 2 : 1;
}

/** Where the character that ends at `at` begins. */
export function previousIndex(text: string, at: number): number {
  return at - unitsOf(text.codePointAt(at - 2) ?? 0);
}
