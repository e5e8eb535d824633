import type { IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { type Diagnostic, formatDiagnostic } from "@geosapl/language";
import { loadFenceThread } from "@geosapl/pdp/internal";
import type { FeatureCollection } from "geojson";
import { drawFence } from "./drawing.ts";
import { LIMITS } from "./limits.ts";
import type { FenceAnswer } from "./protocol.ts";

export interface Upload {
  readonly name: string;
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly query: URLSearchParams;
  /** Aborted when nobody waits for the answer any more. */
  readonly signal: AbortSignal;
}

const LONGEST_NAME = 255;
const TOO_LARGE = `the file is larger than ${LIMITS.uploadBytes / 2 ** 20} MiB`;

/** Throws if it has no name or is too large. */
export function uploadOf(request: IncomingMessage, query: URLSearchParams, signal: AbortSignal): Upload {
  const name = query.get("name") ?? "";
  if (name === "" || name.length > LONGEST_NAME)
    throw new Error(`a file needs a name of 1 to ${LONGEST_NAME} characters`);
  if (Number(request.headers["content-length"]) > LIMITS.uploadBytes) throw new Error(TOO_LARGE);
  return { name, query, signal, chunks: limited(request) };
}

async function* limited(request: IncomingMessage): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  // A refusal must leave the connection whole, or the browser would not show it.
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > LIMITS.uploadBytes) throw new Error(TOO_LARGE);
    yield chunk;
  }
}

/** Rejects with a PolicyError. */
export async function previewFence({ name, chunks }: Upload): Promise<FenceAnswer> {
  const thread = new (await loadFenceThread()).FenceThread();
  try {
    const found: Diagnostic[] = [];
    const fence = await thread.read(await buffer(chunks), name, found);
    const { features, warnings } = drawFence(fence as unknown as FeatureCollection);
    return { features, warnings: [...found.slice(0, LIMITS.diagnostics).map(formatDiagnostic), ...warnings] };
  } finally {
    thread.stop();
  }
}
