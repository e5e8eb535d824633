// Policies were written against Java's notions of space and case, which are not JavaScript's.

type Test = (unit: number) => boolean;

export const isControlOrSpace: Test = (unit) => unit <= 0x20;

const WIDE_SPACE = /[\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]/;

/** Unicode's spaces without the non-breaking ones, and ASCII's separators. */
export const isWhitespace: Test = (unit) =>
  (unit >= 0x09 && unit <= 0x0d) ||
  (unit >= 0x1c && unit <= 0x20) ||
  (unit >= 0x1680 && WIDE_SPACE.test(String.fromCharCode(unit)));

export function dropLeading(text: string, drops: Test): string {
  let start = 0;
  while (start < text.length && drops(text.charCodeAt(start))) start++;
  return text.slice(start);
}

export function dropTrailing(text: string, drops: Test): string {
  let end = text.length;
  while (end > 0 && drops(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

/** One character stays one, so that ß is not SS. */
function fold(character: string): string {
  if (character === "İ") return "i";
  const upper = character.toUpperCase();
  return (upper.length === character.length ? upper : character).toLowerCase();
}

export function equalsIgnoringCase(first: string, second: string): boolean {
  if (first.length !== second.length) return false;
  let at = 0;
  for (const character of first) {
    const other = second.slice(at, (at += character.length));
    if (character !== other && fold(character) !== fold(other)) return false;
  }
  return true;
}
