// One conditional GET of a bundle. Not `fetch`, which adds headers that keep some servers from answering 304.
import { get as getHttp, type IncomingMessage } from "node:http";
import { get as getHttps } from "node:https";
import { MOST_BUNDLE_BYTES, tooLarge } from "./refusal.ts";

export interface Request {
  readonly url: URL;
  /** For messages. */
  readonly name: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly followRedirects: boolean;
  readonly etag: string | undefined;
  /** The longest silence. */
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
}

export interface Download {
  readonly bytes: Uint8Array;
  /** Absent if there is none, or if the next version could have the same. */
  readonly etag: string | undefined;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;
const MOST_DOWNLOAD_MS = 600_000;

/** Undefined if the bundle is still that of `etag`. No error quotes a URL, whose query may be a credential. */
export async function download(request: Request): Promise<Download | undefined> {
  let { url } = request;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await send(url, request);
    try {
      const { statusCode: status = 0, headers } = response;
      if (status === 200) return { bytes: await readBody(response, request.name), etag: trustedEtag(response) };
      if (status === 304 && request.etag !== undefined) return undefined;
      if (!REDIRECTS.includes(status) || !request.followRedirects) throw new Error(`the server answered ${status}`);
      url = nextUrl(headers.location, url);
    } finally {
      response.destroy();
    }
  }
  throw new Error(`it is redirected more than ${MOST_REDIRECTS} times`);
}

function send(url: URL, { url: first, headers: own, etag, timeoutMs, signal }: Request): Promise<IncomingMessage> {
  const headers = {
    accept: "application/octet-stream",
    ...(etag !== undefined && { "if-none-match": etag }),
    ...(url.origin === first.origin && own),
  };
  return new Promise((resolve, reject) => {
    let response: IncomingMessage | undefined;
    const get = url.protocol === "https:" ? getHttps : getHttp;
    const sent = get(url, { headers, signal, agent: false, timeout: timeoutMs }, (got) => resolve((response = got)));
    const giveUp = (why: string): void => void (response ?? sent).destroy(new Error(why));
    // A server that sends a byte now and then must not hold back every later bundle.
    const deadline = setTimeout(giveUp, timeoutMs + MOST_DOWNLOAD_MS, "the download takes too long");
    sent.on("timeout", () => giveUp(`the server was silent for ${timeoutMs} ms`));
    sent.on("error", reject).on("close", () => clearTimeout(deadline));
  });
}

function nextUrl(location: string | undefined, from: URL): URL {
  const next = location !== undefined && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (next?.protocol === "https:" || (next?.protocol === "http:" && from.protocol === "http:")) return next;
  throw new Error("it is redirected to no address, or to one that is less secure");
}

async function readBody(response: IncomingMessage, name: string): Promise<Buffer> {
  if (Number(response.headers["content-length"]) > MOST_BUNDLE_BYTES) throw tooLarge(name);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MOST_BUNDLE_BYTES) throw tooLarge(name);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** nginx makes its ETag of a file's size and the second of its change, which two versions of one second may share. */
function trustedEtag({ headers }: IncomingMessage): string | undefined {
  const ageMs = Date.parse(headers.date ?? "") - Date.parse(headers["last-modified"] ?? "");
  return Math.abs(ageMs) <= 1000 ? undefined : headers.etag;
}
