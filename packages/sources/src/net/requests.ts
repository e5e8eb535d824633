import type { Clock, Host, Service } from "@geosapl/engine";
import type { Dispatcher } from "undici";
import { Agents } from "./agents.ts";
import { ACCEPTED_CODINGS, unpacked } from "./codings.ts";
import { type Access, isForwarded, proxyHeaders } from "./connect.ts";
import { failureAt } from "./failure.ts";
import { originOf, withinOrigin } from "./origin.ts";
import { Pauses } from "./pauses.ts";

export const USER_AGENT = "geosapl";

const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const WITHOUT_CONTENT = [204, 205];
const PARTIAL_CONTENT = 206;
// APIs also send it with a 200, and count items in place of bytes.
const CONTENT_RANGE = /^(?:\w+[ =])?(\d+)-(\d+)\/(\d+)/;

/** The names are in lower case. */
export type Headers = Record<string, string | string[]>;

export interface Target extends Access {
  readonly url: URL;
  /** GET if absent. */
  readonly method?: string | undefined;
  readonly headers?: Headers | undefined;
  readonly body?: string | undefined;
  /** The caller can do with an answer that the server marks as a part. */
  readonly takesPart?: boolean | undefined;
}

export interface HttpRequest extends Target {
  /** For all of it: connecting, redirects and the body. */
  readonly timeoutMs: number;
  /** Of the body when it is unpacked. */
  readonly maxBytes: number;
  readonly signal?: AbortSignal | undefined;
}

export interface HttpResponse<Body = Buffer> {
  /** Where the answer came from, after redirects. */
  readonly url: URL;
  readonly status: number;
  readonly headers: Dispatcher.ResponseData["headers"];
  readonly body: Body;
}

/** The HTTP requests of one PDP: `host.service(Requests)`. */
export class Requests implements Service {
  readonly #clock: Clock;
  readonly #agents: Agents;
  readonly #pauses: Pauses;

  constructor(host: Host) {
    this.#clock = host.clock;
    this.#agents = new Agents(host.clock);
    this.#pauses = host.service(Pauses);
  }

  /** Gives a whole 2xx answer. Rejects with a `StatusError` for any other, or else with the cause of the failure. */
  send(request: HttpRequest): Promise<HttpResponse> {
    return this.limited(request, (read) => read(request.url));
  }

  /** Lets `work` send the request to several URLs in turn, with its limits of time and size for them all. */
  async limited<T>(request: HttpRequest, work: (read: (url: URL) => Promise<HttpResponse>) => Promise<T>): Promise<T> {
    const { timeoutMs, maxBytes, signal } = request;
    const abort = new AbortController();
    const cancel = (): void => abort.abort(new Error("the request was cancelled"));
    const cancelTimer = this.#clock.schedule(timeoutMs, () => {
      abort.abort(new Error(`no answer within ${timeoutMs} ms`));
    });
    if (signal?.aborted) cancel();
    signal?.addEventListener("abort", cancel);

    let size = 0;
    const read = async (url: URL): Promise<HttpResponse> => {
      const response = await this.open({ ...request, url }, abort.signal, request);
      const chunks: Buffer[] = [];
      for await (const chunk of response.body) {
        size += chunk.length;
        if (size > maxBytes) throw new Error(`the answer is over the limit of ${maxBytes} bytes`);
        chunks.push(chunk);
      }
      return { ...response, body: Buffer.concat(chunks) };
    };
    try {
      return await work(read);
    } catch (cause) {
      // This frees the connection of a body that was not read to its end.
      cancel();
      throw failureAt(request.url, cause);
    } finally {
      cancelTimer();
      signal?.removeEventListener("abort", cancel);
    }
  }

  /**
   * Gives a 2xx answer whose body is still to come. Time and size are the caller's to limit, through `signal`, which it
   * must also abort after a failure. A pause that the server asks for holds back `first`, the request that led here.
   */
  async open(target: Target, signal: AbortSignal, first = target): Promise<HttpResponse<AsyncIterable<Buffer>>> {
    const held = this.#pauses.holding(first);
    if (held) throw held;
    let { url, method = "GET", body } = target;
    for (let redirects = 0; ; redirects++) {
      signal.throwIfAborted();
      const options = { ...headOf(url, target), method, body: body ?? null, signal };
      const response = await untilAborted(this.#agents.for(target).request(options), signal);
      const { statusCode: status, headers } = response;
      // Its reader gets the error too, but there may be none.
      response.body.on("error", () => undefined);
      if (status >= 200 && status < 300) {
        if (!target.takesPart && isPart(response)) throw new Error("the answer is only a part of the resource");
        const content = WITHOUT_CONTENT.includes(status) ? response.body : unpacked(response.body, headers);
        return { url, status, headers, body: content };
      }

      response.body.destroy();
      if (!REDIRECTS.includes(status) || typeof headers.location !== "string") {
        throw this.#pauses.refusal(first, status, headers);
      }
      if (redirects === MOST_REDIRECTS) throw new Error(`more than ${MOST_REDIRECTS} redirects`);
      url = withinOrigin(url, headers.location, "a redirect");
      if (status === 303 || (status < 303 && method === "POST")) [method, body] = ["GET", undefined];
    }
  }

  close(): Promise<void> {
    return this.#agents.close();
  }
}

function headOf(url: URL, target: Target): { origin: string; path: string; headers: Headers } {
  const [origin, path] = [originOf(url), url.pathname + url.search];
  const headers = { "user-agent": USER_AGENT, "accept-encoding": ACCEPTED_CODINGS, ...target.headers };
  if (!isForwarded(url, target)) return { origin, path, headers };
  // The proxy could otherwise answer from its cache, long after the facts have changed.
  return { origin, path: origin + path, headers: { "cache-control": "no-cache", ...headers, ...proxyHeaders(target) } };
}

function isPart({ statusCode, headers }: Dispatcher.ResponseData): boolean {
  if (statusCode === PARTIAL_CONTENT) return true;
  const [, first, last, total] = CONTENT_RANGE.exec(String(headers["content-range"])) ?? [];
  return Number(last) - Number(first) + 1 < Number(total);
}

// undici heeds a signal only once it has a connection.
function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener("abort", abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
