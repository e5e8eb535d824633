import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { type Cancel, type Json, messageOf, parseJson } from "@geosapl/engine";
import { createParser } from "eventsource-parser";
import type { Settings } from "./options.ts";

export interface Call {
  readonly route: string;
  readonly body: string;
  readonly isStream: boolean;
}

export interface Receiver {
  /** A throw fails the call. */
  onAnswer(answer: Json): void;
  /** The last thing heard of a call. The end of a stream is a failure too. */
  onFailure(reason: string): void;
}

const CAUSES = new Map([
  ["ECONNREFUSED", "the connection was refused"],
  ["ECONNRESET", "the connection was lost"],
  ["EPIPE", "the connection was lost"],
  ["ENOTFOUND", "the host name is unknown"],
  ["ERR_ENCODING_INVALID_ENCODED_DATA", "the answer is not UTF-8"],
]);

/** Below the 5 s after which Node's servers drop an idle connection. */
const IDLE_MS = 4000;

export function createAgent({ base, secureContext, ignoreCertificates }: Settings): http.Agent {
  const pooling = { keepAlive: true, timeout: IDLE_MS };
  if (base.protocol === "http:") return new http.Agent(pooling);
  return new https.Agent({ ...pooling, secureContext, rejectUnauthorized: !ignoreCertificates });
}

/** Makes one request. The receiver hears nothing before this returns, and nothing once it is cancelled. */
export function send(call: Call, receiver: Receiver, agent: http.Agent, settings: Settings): Cancel {
  const exchange = new Exchange(call, receiver, agent, settings);
  return () => exchange.stop();
}

class Exchange {
  #request: http.ClientRequest | undefined;
  #timer: NodeJS.Timeout;
  #isOver = false;

  constructor(
    private readonly call: Call,
    private readonly receiver: Receiver,
    private readonly agent: http.Agent,
    private readonly settings: Settings,
  ) {
    const { timeoutMs, authorize } = settings;
    this.#timer = setTimeout(() => this.#fail(`no answer within ${timeoutMs} ms`), timeoutMs);
    Promise.resolve(authorize?.())
      .then((authorization) => this.#post(authorization))
      .catch((cause: unknown) => this.#fail(cause));
  }

  stop(): void {
    this.#isOver = true;
    clearTimeout(this.#timer);
    this.#request?.destroy();
  }

  #fail(cause: unknown): void {
    if (this.#isOver) return;
    this.stop();
    this.receiver.onFailure(CAUSES.get(codeOf(cause)) ?? messageOf(cause).trim());
  }

  #post(authorization: string | undefined): void {
    if (this.#isOver) return;
    const { route, body, isStream } = this.call;
    const url = new URL(route, this.settings.base);
    const accept = isStream ? "text/event-stream" : "application/json";
    const headers = { accept, "content-type": "application/json", ...(authorization && { authorization }) };
    const request = (url.protocol === "https:" ? https : http).request(url, {
      method: "POST",
      agent: this.agent,
      headers,
    });
    this.#request = request;
    let isAnswered = false;
    request.on("error", (cause) => {
      // The server closed an idle connection just as it was used again. Asking twice changes nothing.
      const wasStale = request.reusedSocket && !isAnswered && ["ECONNRESET", "EPIPE"].includes(codeOf(cause));
      if (wasStale) this.#post(authorization);
      else this.#fail(cause);
    });
    request.on("response", (response) => {
      isAnswered = true;
      response.on("error", (cause) => this.#fail(cause));
      const refusal = refusalOf(response, accept);
      if (refusal) this.#fail(refusal);
      else if (isStream) this.#readEvents(response);
      else this.#readBody(response);
    });
    request.end(body);
  }

  #readBody(response: IncomingMessage): void {
    let body = "";
    this.#readText(response, (text) => this.#checkLength((body += text)));
    response.on("end", () => {
      // Its connection now belongs to the pool.
      this.#request = undefined;
      this.#deliver(body);
      this.stop();
    });
  }

  #readEvents(response: IncomingMessage): void {
    const { silenceMs, maxAnswerLength } = this.settings;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#fail(`the stream was silent for ${silenceMs} ms`), silenceMs);
    const parser = createParser({
      maxBufferSize: maxAnswerLength,
      // Only whole events and comments count as life: a trickle of bytes may be a DENY that is stuck.
      onComment: () => this.#isOver || this.#timer.refresh(),
      onEvent: ({ event, data }) => {
        if (this.#isOver) return;
        this.#timer.refresh();
        if (event === "shutdown") this.#fail("the server is shutting down");
        this.#checkLength(data);
        this.#deliver(data);
      },
      onError: ({ type }) => type === "max-buffer-size-exceeded" && this.#failAsTooLong(),
    });
    this.#readText(response, (text) => parser.feed(text));
    response.on("end", () => this.#fail("the server ended the stream"));
  }

  #readText(response: IncomingMessage, onText: (text: string) => void): void {
    const decoder = new TextDecoder("utf-8", { fatal: true });
    response.on("data", (chunk: Buffer) => {
      try {
        if (!this.#isOver) onText(decoder.decode(chunk, { stream: true }));
      } catch (cause) {
        this.#fail(cause);
      }
    });
  }

  #checkLength(text: string): void {
    if (text.length > this.settings.maxAnswerLength) this.#failAsTooLong();
  }

  #failAsTooLong(): void {
    this.#fail(`an answer is longer than ${this.settings.maxAnswerLength} characters (maxAnswerLength)`);
  }

  #deliver(text: string): void {
    try {
      if (!this.#isOver) this.receiver.onAnswer(parseJson(text));
    } catch (cause) {
      this.#fail(`the answer cannot be read: ${messageOf(cause)}`);
    }
  }
}

/** The server's own words stay out, since they may echo a secret or a position. */
function refusalOf({ statusCode = 0, headers }: IncomingMessage, expectedType: string): string | undefined {
  if (statusCode !== 200) {
    const status = `HTTP ${statusCode} ${http.STATUS_CODES[statusCode] ?? ""}`.trimEnd();
    return statusCode >= 300 && statusCode < 400 ? `${status}; redirects are not followed` : status;
  }
  const type = headers["content-type"]?.split(";")[0]?.trim().toLowerCase();
  return type === expectedType ? undefined : `the answer is not ${expectedType}`;
}

function codeOf(cause: unknown): string {
  return cause instanceof Error && "code" in cause ? String(cause.code) : "";
}
