/** Compares one character with one, so "ß" is not "SS". */
export function equalsIgnoreCase(first: string, second: string): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) {
    const left = first.codePointAt(at)!;
    const right = second.codePointAt(at)!;
    if (left !== right && fold(left) !== fold(right)) return false;
    if (left > 0xffff) at++;
  }
  return true;
}

function fold(code: number): number {
  if (code < 128) return code >= 0x41 && code <= 0x5a ? code + 32 : code;
  const letter = String.fromCodePoint(code);
  const upper = letter.toUpperCase();
  return (upper.length === letter.length ? upper : letter).toLowerCase().codePointAt(0)!;
}
