import type { Socket } from "node:net";
import type { Clock, Host, Service } from "@geosapl/engine";
import { Agent, buildConnector, type Dispatcher } from "undici";
import { failureAt, StatusError } from "./failure.ts";
import { originOf } from "./origin.ts";

const CONNECT_TIMEOUT_MS = 10_000;
const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

type Connector = (...args: Parameters<buildConnector.connector>) => Socket;

export type Headers = Record<string, string | string[]>;

export interface Target {
  readonly url: URL;
  /** GET if absent. */
  readonly method?: string | undefined;
  readonly headers?: Headers | undefined;
  readonly body?: string | undefined;
  /** PEM certificates to trust instead of the usual ones. */
  readonly ca?: string | undefined;
}

export interface HttpRequest extends Target {
  /** For all of it: connecting, redirects and the body. */
  readonly timeoutMs: number;
  readonly maxBytes: number;
  readonly signal?: AbortSignal | undefined;
}

export interface HttpResponse {
  readonly status: number;
  readonly headers: Dispatcher.ResponseData["headers"];
  readonly body: Buffer;
}

/** The HTTP connections of one PDP: `host.service(Requests)`. */
export class Requests implements Service {
  readonly #clock: Clock;
  readonly #agents = new Map<string | undefined, Agent>();
  readonly #connecting = new Set<Socket>();
  #isClosed = false;

  constructor(host: Host) {
    this.#clock = host.clock;
  }

  /** Gives a whole 2xx answer. Rejects with a `StatusError` for any other, or else with the cause of the failure. */
  async send(request: HttpRequest): Promise<HttpResponse> {
    const { url, timeoutMs, maxBytes, signal } = request;
    const abort = new AbortController();
    const cancel = (): void => abort.abort(new Error("the request was cancelled"));
    const cancelTimer = this.#clock.schedule(timeoutMs, () => {
      abort.abort(new Error(`no answer within ${timeoutMs} ms`));
    });
    if (signal?.aborted) cancel();
    signal?.addEventListener("abort", cancel);
    try {
      const { statusCode, headers, body } = await this.open(request, abort.signal);
      return { status: statusCode, headers, body: await readAtMost(body, maxBytes) };
    } catch (cause) {
      throw failureAt(url, cause);
    } finally {
      cancelTimer();
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** Gives a 2xx answer whose body is still to come. Time and size are the caller's to limit, through `signal`. */
  async open(target: Target, signal: AbortSignal): Promise<Dispatcher.ResponseData> {
    let { url, method = "GET", body } = target;
    for (let redirects = 0; ; redirects++) {
      signal.throwIfAborted();
      const path = url.pathname + url.search;
      const options = {
        origin: originOf(url),
        path,
        method,
        headers: target.headers ?? {},
        body: body ?? null,
        signal,
      };
      const response = await untilAborted(this.#agentFor(target.ca).request(options), signal);
      const { statusCode: status, headers } = response;
      if (status >= 200 && status < 300) return response;

      response.body.on("error", () => undefined).destroy();
      if (!REDIRECTS.includes(status) || typeof headers.location !== "string") throw new StatusError(url, status);
      if (redirects === MOST_REDIRECTS) throw new Error(`more than ${MOST_REDIRECTS} redirects`);
      url = redirected(url, headers.location);
      if (status === 303 || (status < 303 && method === "POST")) [method, body] = ["GET", undefined];
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const closing = [...this.#agents.values()].map((agent) => agent.destroy());
    for (const socket of this.#connecting) socket.destroy(new Error("the PDP is closed"));
    await Promise.all(closing);
  }

  #agentFor(ca: string | undefined): Agent {
    if (this.#isClosed) throw new Error("the PDP is closed");
    let agent = this.#agents.get(ca);
    if (!agent) {
      agent = new Agent({ connect: this.#connector(ca), headersTimeout: 0, bodyTimeout: 0 });
      this.#agents.set(ca, agent);
    }
    return agent;
  }

  // undici does not end a socket that is still connecting, neither on abort nor on destroy.
  #connector(ca: string | undefined): buildConnector.connector {
    // It returns the socket, though its type does not say so.
    const connect = buildConnector({ timeout: 0, ...(ca !== undefined && { ca }) }) as Connector;
    return (options, callback) => {
      const cancelTimer = this.#clock.schedule(CONNECT_TIMEOUT_MS, () => {
        socket.destroy(new Error(`no connection within ${CONNECT_TIMEOUT_MS} ms`));
      });
      const socket = connect(options, (...result) => {
        cancelTimer();
        this.#connecting.delete(socket);
        callback(...result);
      });
      this.#connecting.add(socket);
    };
  }
}

/** Another origin is never followed: the headers, the query and the body may all hold secrets. */
function redirected(from: URL, location: string): URL {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (!to || originOf(to) !== originOf(from)) throw new Error("a redirect to another origin is not followed");
  return to;
}

// undici heeds a signal only once it has a connection.
function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener("abort", abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

async function readAtMost(body: AsyncIterable<Buffer>, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > maxBytes) throw new Error(`the answer is over the limit of ${maxBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}
