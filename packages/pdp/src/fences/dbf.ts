import { type Json, LIMITS } from "@geosapl/engine";
import { readNumber } from "@geosapl/language";
import { type Decode, decoderFor } from "./encoding.ts";
import type { Report } from "./report.ts";

/** Code pages by the header's language driver. */
const DRIVERS: Readonly<Record<number, string>> = {
  0x03: "1252",
  0x13: "932",
  0x26: "866",
  0x4d: "936",
  0x4e: "949",
  0x4f: "950",
  0x57: "1252",
  0x58: "1252",
  0x59: "1252",
  0x65: "866",
  0xc8: "1250",
  0xc9: "1251",
  0xca: "1254",
  0xcb: "1253",
};
const DELETED = 0x2a;
const END_OF_FIELDS = 0x0d;

/**
 * The rows of a dBASE table, with undefined for a deleted one. shpjs has a reader, but it revives deleted rows, rounds
 * long identifiers, gives dates in local time and guesses at encodings.
 */
export function readDbf(
  table: Buffer,
  codePage: string | undefined,
  report: Report,
): (Record<string, Json> | undefined)[] {
  const damaged = (): never => report.refuse("the .dbf is damaged or cut short");
  if (table.length < 32) damaged();
  const [count, start, width] = [table.readUInt32LE(4), table.readUInt16LE(8), table.readUInt16LE(10)];
  if (width === 0 || start + count * width > table.length) damaged();

  // Many writers put UTF-8 under a language driver that says otherwise.
  const decoders: Decode[] = (codePage ? [codePage] : ["utf-8", DRIVERS[table[29]!] ?? "utf-8"]).map(decoderFor);
  const textAt = (from: number, length: number): string => {
    const raw = table.toString("latin1", from, from + length).split("\0", 1)[0]!;
    if (!/[\x80-\xff]/.test(raw)) return raw.trim();
    for (const decode of decoders) {
      const text = decode(table.subarray(from, from + raw.length));
      if (text !== undefined) return text.trim();
    }
    const message = `the text in the .dbf cannot be read as ${codePage ?? "UTF-8"}`;
    return report.refuse(message, "name its encoding in a .cpg file, or export it as UTF-8");
  };

  const fields: { name: string; type: string; offset: number; length: number }[] = [];
  for (let at = 32, offset = 1; at + 32 <= start && table[at] !== END_OF_FIELDS; at += 32) {
    const length = table[at + 16]!;
    fields.push({ name: textAt(at, 11), type: String.fromCharCode(table[at + 11]!), offset, length });
    if (length === 0 || (offset += length) > width) damaged();
  }
  if (count * Math.max(1, fields.length) > LIMITS.valueCount) {
    report.refuse(`the .dbf holds more than ${LIMITS.valueCount} values`, undefined, "LIMIT");
  }
  return Array.from({ length: count }, (_, row) => {
    const at = start + row * width;
    if (table[at] === DELETED) return undefined;
    return Object.fromEntries(
      fields.map(({ name, type, offset, length }) => [name, valueOf(type, textAt(at + offset, length))]),
    );
  });
}

function valueOf(type: string, text: string): Json {
  if (text === "") return null;
  if (type === "N" || type === "F") {
    const number = Number(text.replace(",", "."));
    if (!Number.isFinite(number)) return null;
    return /^-?[1-9]\d*$/.test(text) ? (readNumber(text) ?? number) : number;
  }
  if (type === "L") return text === "?" ? null : /^[ty]/i.test(text);
  if (type === "D") return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  return text;
}
