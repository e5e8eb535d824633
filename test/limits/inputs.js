import { closeSync, mkdirSync, openSync, writeFileSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";

export const KIB = 1024;
export const MIB = 1024 * KIB;

export const PERMIT = 'policy "p" permit ';

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const nest = (open, core, close, levels) => open.repeat(levels) + core + close.repeat(levels);

export function nestedArray(levels) {
  let value = [];
  for (let level = 1; level < levels; level++) value = [value];
  return value;
}

/** Distinct positions along a parallel, short to write. */
export const positionAt = (index) => [(index % 100_000) / 1000, Math.floor(index / 100_000) / 100];
export const line = (count) => ({ type: "LineString", coordinates: times(count, positionAt) });

/** A polygon with long thin teeth. Turned, it crosses the unturned one `teeth` squared times. */
export function comb(teeth, turned) {
  const ring = times(teeth, (n) => [
    [n / teeth, 0],
    [(n + 0.5) / teeth, 1],
  ]).flat();
  ring.push([1, 0], [0.5, -1], [0, 0]);
  return { type: "Polygon", coordinates: [turned ? ring.map(([x, y]) => [y, x]) : ring] };
}

/** Writes each file, a text or an iterable of texts, and gives the folder. */
export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === "string" || content instanceof Uint8Array) {
      writeFileSync(path, content);
    } else {
      const file = openSync(path, "w");
      for (const piece of content) writeSync(file, piece);
      closeSync(file);
    }
  }
  return folder;
}

/** The pieces of a text that spaces fill up to `bytes`. */
export function* padded(text, bytes) {
  yield text;
  for (let left = bytes - text.length; left > 0; left -= MIB) yield " ".repeat(Math.min(left, MIB));
}

/** The pieces of a long list, so that making it takes none of the memory that is being measured. */
export function* listed(head, count, item, separator, tail) {
  yield head;
  for (let start = 0; start < count; start += 10_000) {
    const items = times(Math.min(10_000, count - start), (offset) => item(start + offset));
    yield (start > 0 ? separator : "") + items.join(separator);
  }
  yield tail;
}
