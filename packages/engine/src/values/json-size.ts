import { LIMITS } from "../limits.ts";

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,:[]{}');
const SPACE = 0x20;

/** Throws if a JSON text is past the limits on values. JSON.parse would run out of memory before they were counted. */
export function checkJsonSize(text: string): void {
  // A value takes two characters, and a key five. The depth of a shorter text is checked once it is parsed.
  if (text.length <= Math.min(2 * LIMITS.valueCount, 5 * LIMITS.objectKeys)) return;
  const outerKeys: number[] = [];
  let keys = 0;
  let values = 0;
  let startsValue = false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code <= SPACE) continue;
    const closes = code === CLOSE_ARRAY || code === CLOSE_OBJECT;
    const opens = code === OPEN_ARRAY || code === OPEN_OBJECT;
    if (startsValue && !closes && ++values > LIMITS.valueCount) {
      throw new Error(`the data holds more than ${LIMITS.valueCount} values`);
    }
    startsValue = opens || code === COMMA;
    if (code === QUOTE) {
      while (++index < text.length && text.charCodeAt(index) !== QUOTE) {
        if (text.charCodeAt(index) === BACKSLASH) index++;
      }
    } else if (opens) {
      if (outerKeys.push(keys) > LIMITS.valueDepth) {
        throw new Error(`the data is nested deeper than ${LIMITS.valueDepth} levels`);
      }
      keys = 0;
    } else if (closes) {
      keys = outerKeys.pop() ?? 0;
    } else if (code === COLON && ++keys > LIMITS.objectKeys) {
      throw new Error(`an object has more than ${LIMITS.objectKeys} keys`);
    }
  }
}
