// SAPL's whitespace is Java's: unlike JavaScript's, it leaves out no-break spaces and the byte order mark.
const WHITESPACE = /[\t-\r \u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]/;

const isWhitespace = (unit: string): boolean => (unit >= "\x1c" && unit <= " ") || WHITESPACE.test(unit);
const isWhitespaceOrControl = (unit: string): boolean => unit <= " " || isWhitespace(unit);

export function trimStart(text: string, removes = isWhitespace): string {
  let start = 0;
  while (start < text.length && removes(text.charAt(start))) start++;
  return text.slice(start);
}

export function trimEnd(text: string, removes = isWhitespace): string {
  let end = text.length;
  while (end > 0 && removes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

export function trim(text: string): string {
  return trimEnd(trimStart(text, isWhitespaceOrControl), isWhitespaceOrControl);
}
