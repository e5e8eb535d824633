import { diagnoseFile, PolicyError } from "@geosapl/language";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** By byte-order mark, or else by the zero bytes around a first character that is ASCII. The longest comes first. */
const SIGNATURES: readonly [RegExp, Encoding][] = [
  [/^(fffe|..00)0000/, "utf-32le"],
  [/^0000(feff|00)/, "utf-32be"],
  [/^(fffe|..00)/, "utf-16le"],
  [/^(feff|00)/, "utf-16be"],
];

/** The Unicode encoding that the first bytes of a file show. */
export function sniffEncoding(bytes: Uint8Array): Encoding {
  const start = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1] ?? "utf-8";
}

/** The text of a file in any Unicode encoding, without its byte-order mark. Throws a PolicyError: it guesses no code page. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = sniffEncoding(bytes);
  try {
    return decode(bytes, encoding, true).replace(/^\uFEFF+/, "");
  } catch {
    const lines = decode(bytes, encoding, false)
      .split("\uFFFD", 1)[0]!
      .split(/\r\n?|\n/);
    const problem = {
      code: "UNREADABLE",
      message: `this is not valid ${encoding.toUpperCase()}, and its encoding cannot be known`,
      hint: "save the file as UTF-8",
    } as const;
    throw new PolicyError([{ ...diagnoseFile(file, problem), line: lines.length, column: lines.at(-1)!.length + 1 }]);
  }
}

function decode(bytes: Uint8Array, encoding: Encoding, fatal: boolean): string {
  if (!encoding.startsWith("utf-32")) return new TextDecoder(encoding, { fatal }).decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    const point = at + 4 <= bytes.length ? view.getUint32(at, encoding === "utf-32le") : Infinity;
    text += String.fromCodePoint(fatal || point <= 0x10ffff ? point : 0xfffd);
  }
  return text;
}
