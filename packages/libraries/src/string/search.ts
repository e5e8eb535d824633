// The built-in searches can take length × length steps. Past a small size, Knuth-Morris-Pratt keeps them linear.
const BUILT_IN_STEPS = 100_000;

const isSmall = (text: string, part: string): boolean => text.length * part.length <= BUILT_IN_STEPS;

/** Where a part that is not empty starts, from left to right, overlapping places included. */
export function* placesOf(text: string, part: string): Generator<number, undefined> {
  if (part.length > text.length) return;
  if (isSmall(text, part)) {
    for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) yield at;
    return;
  }
  const borders = new Int32Array(part.length);
  const extend = (matched: number, unit: number): number => {
    while (matched > 0 && part.charCodeAt(matched) !== unit) matched = borders[matched - 1]!;
    return part.charCodeAt(matched) === unit ? matched + 1 : 0;
  };
  for (let at = 1; at < part.length; at++) borders[at] = extend(borders[at - 1]!, part.charCodeAt(at));
  for (let at = 0, matched = 0; at < text.length; at++) {
    matched = extend(matched, text.charCodeAt(at));
    if (matched < part.length) continue;
    yield at + 1 - matched;
    matched = borders[matched - 1]!;
  }
}

export function indexOf(text: string, part: string): number {
  return isSmall(text, part) ? text.indexOf(part) : (placesOf(text, part).next().value ?? -1);
}

export function lastIndexOf(text: string, part: string): number {
  if (isSmall(text, part)) return text.lastIndexOf(part);
  let last = -1;
  for (const at of placesOf(text, part)) last = at;
  return last;
}
