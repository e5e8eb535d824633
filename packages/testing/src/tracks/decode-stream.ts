import { nameFormat, sniffEncoding } from "@geosapl/pdp/internal";
import type { Report } from "./report.ts";

/** Bounds a batch, however large the caller's chunks are. */
const PIECE_BYTES = 32_768;
const HEAD_BYTES = 256;

/** Without bytes, it gives what is left. */
type Decode = (bytes?: Uint8Array) => string;

/** The text of a file, with "\n" for every line end. Bytes that the encoding does not allow become U+FFFD. */
export async function* decodeStream(chunks: AsyncIterable<Uint8Array>, report: Report): AsyncGenerator<string> {
  let decode: Decode | undefined;
  let head: Uint8Array = new Uint8Array();
  let afterReturn = false;
  const unify = (text: string): string => {
    const rest = afterReturn && text.startsWith("\n") ? text.slice(1) : text;
    if (text !== "") afterReturn = text.endsWith("\r");
    return rest.replace(/\r\n?/g, "\n");
  };
  for await (let bytes of chunks) {
    if (!decode) {
      bytes = head = Buffer.concat([head, bytes]);
      if (head.length < HEAD_BYTES) continue;
      decode = decoderFor(head, report);
      head = new Uint8Array();
    }
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield unify(decode(bytes.subarray(at, at + PIECE_BYTES)));
  }
  decode ??= decoderFor(head, report);
  yield unify(decode(head) + decode());
}

function decoderFor(head: Uint8Array, report: Report): Decode {
  const start = Buffer.from(head.subarray(0, HEAD_BYTES));
  // Stored in an archive, a track's text may lie open between other bytes.
  const named = nameFormat(head, "track");
  if (named?.isBinary) throw report.error(1, named.message, named.hint);
  const sniffed = sniffEncoding(head);
  if (sniffed.startsWith("utf-32")) return utf32(sniffed === "utf-32le");
  // A declaration that can be read as ASCII is wrong if it names a wide encoding.
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(start.toString("latin1"))?.[1];
  try {
    const decoder = new TextDecoder(declared ?? sniffed);
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    throw report.error(1, `the encoding ${declared ?? sniffed} is not known`, "save the file as UTF-8");
  }
}

function utf32(littleEndian: boolean): Decode {
  let rest = Buffer.alloc(0);
  return (bytes) => {
    if (!bytes) return rest.length > 0 ? "\uFFFD" : "";
    const all = Buffer.concat([rest, bytes]);
    let text = "";
    let at = 0;
    for (; at + 4 <= all.length; at += 4) {
      const point = littleEndian ? all.readUInt32LE(at) : all.readUInt32BE(at);
      text += String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
    }
    rest = all.subarray(at);
    return text;
  };
}
