import { pipeline, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from "node:zlib";
import type { ResponseHeaders } from "./retry-after.ts";

export const ACCEPTED_CODINGS = "gzip, deflate, br";
/** Each costs a decoder's memory. */
const MOST_CODINGS = 2;

type Decoder = (firstByte: number) => Transform;

const DECODERS = new Map<string, Decoder>([
  ["gzip", () => createGunzip()],
  ["x-gzip", () => createGunzip()],
  // Some servers leave out the zlib wrapper (RFC 9110 §8.4.1.2), whose first byte names method 8.
  ["deflate", (firstByte) => ((firstByte & 0x0f) === 8 ? createInflate() : createInflateRaw())],
  ["br", () => createBrotliDecompress()],
]);

/** Undoes the Content-Encoding. It unpacks only as far as it is read, so the reader's limit bounds the work. */
export function unpacked(body: AsyncIterable<Buffer>, headers: ResponseHeaders): AsyncIterable<Buffer> {
  const codings = String(headers["content-encoding"] ?? "")
    .split(",")
    .map((coding) => coding.trim().toLowerCase())
    .filter((coding) => coding !== "" && coding !== "identity" && !isNoCoding(coding));
  if (codings.length > MOST_CODINGS || !codings.every((coding) => DECODERS.has(coding))) {
    throw new Error("the answer has a Content-Encoding that is not supported");
  }
  return codings.reduceRight((packed, coding) => decode(packed, DECODERS.get(coding)!), body);
}

/** Misconfigured servers put these in the header of a plain body. */
function isNoCoding(coding: string): boolean {
  return /^(?:none|utf-?8)$/.test(coding);
}

async function* decode(packed: AsyncIterable<Buffer>, decoderFor: Decoder): AsyncGenerator<Buffer> {
  const chunks = packed[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) throw new Error("the answer cannot be unpacked: it is empty");
  const decoder = decoderFor(first.value[0]!);
  decoder.write(first.value);
  // A failure on either side destroys the decoder, and so reaches its reader.
  pipeline({ [Symbol.asyncIterator]: () => chunks }, decoder, () => undefined);
  try {
    yield* decoder as AsyncIterable<Buffer>;
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw /^(?:Z_|ERR__)/.test(code) ? new Error(`the answer cannot be unpacked: ${message}`, { cause }) : cause;
  }
}
