import { decodeText, sniffEncoding } from "../loading/decode.ts";
import type { Report } from "./report.ts";

/** Gives undefined for bytes that are not text in its encoding. */
export type Decode = (bytes: Uint8Array) => string | undefined;

const CODE_PAGES = new Map([
  ["65001", "utf-8"],
  ["866", "ibm866"],
  ["932", "shift_jis"],
  ["936", "gbk"],
  ["949", "euc-kr"],
  ["950", "big5"],
]);

/** By a name as XML or a .cpg file spells it. Of an unknown encoding, only ASCII is read. */
export function decoderFor(name: string): Decode {
  const bare = name.trim().replace(/^(ansi|oem|cp|windows)[ _-]?(?=\d)/i, "");
  const label =
    CODE_PAGES.get(bare) ??
    bare
      .replace(/^(?:iso)?[ _-]?8859[ _-]?(?=\d)/i, "iso-8859-")
      .replace(/^latin-/i, "latin")
      .replace(/^utf[ _]8$/i, "utf-8")
      .replace(/^\d+$/, "windows-$&");
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  try {
    decoder = new TextDecoder(label, { fatal: true });
  } catch {
    return (bytes) => (bytes.every((byte) => byte < 0x80) ? Buffer.from(bytes).toString() : undefined);
  }
  return (bytes) => {
    try {
      // Without `stream`, some versions of Node read windows-1252 as Latin-1 and lose the euro sign.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      return undefined;
    }
  };
}

/** What the first bytes show counts for more than the declaration, which editors leave as it was. */
export function decodeXml(bytes: Uint8Array, report: Report): string {
  const start = Buffer.from(bytes.subarray(0, 256)).toString("latin1");
  const declared = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/i.exec(start)?.[1];
  if (declared === undefined || /^(utf|ucs|unicode)/i.test(declared) || sniffEncoding(bytes) !== "utf-8") {
    return decodeText(bytes, report.file);
  }
  const message = `this cannot be read as ${declared}, the encoding that it declares`;
  return decoderFor(declared)(bytes) ?? report.refuse(message, "save the file as UTF-8", "UNREADABLE");
}
