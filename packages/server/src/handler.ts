import type { IncomingMessage, ServerResponse } from "node:http";
import { messageOf } from "@geosapl/engine";
import type { Authenticator, Outcome } from "./auth/index.ts";
import { readBody } from "./body.ts";
import { createGate } from "./gate.ts";
import { type Logs, logsOf } from "./log/logs.ts";
import { SMALL_BYTES, weigh } from "./memory.ts";
import { checkHandlerOptions, type HandlerOptions } from "./options.ts";
import { Pipelines } from "./pipelines.ts";
import { Refusal, RETRY_SOON, sendJson } from "./respond.ts";
import { AUTHZEN_PATHS, type Route, ROUTES } from "./routes.ts";
import { assertValid } from "@geosapl/pdp/internal";
import { Service, shuttingDown } from "./service.ts";

export interface Handler {
  /** A path that is not the API's goes to `next`, or without one gets 404. */
  (request: IncomingMessage, response: ServerResponse, next?: () => void): void;
  /** Tells open streams INDETERMINATE, ends them, and lets waiting requests finish. New ones get 503. */
  close(): Promise<void>;
}

/** The HTTP API as a request handler, for node:http or as Express middleware. A wrong option is a TypeError. */
export function createHandler(options: HandlerOptions): Handler {
  assertValid(checkHandlerOptions, options, "createHandler");
  const router = new Router(options, logsOf(options));
  const handle = (request: IncomingMessage, response: ServerResponse, next?: () => void): void =>
    router.handle(request, response, next);
  return Object.assign(handle, { close: () => router.close() });
}

/** Takes a request through routing, authentication and its body, and turns whatever goes wrong into an answer. */
export class Router {
  readonly service: Service;
  readonly #gate: Authenticator;
  readonly #pipelines: Pipelines;
  #calls = 0;
  #closing: Promise<void> | undefined;

  constructor(options: HandlerOptions, logs: Logs) {
    this.service = new Service(options, logs);
    this.#pipelines = new Pipelines(this.service.memory, this.service.slicer);
    this.#gate = createGate(options, logs.logger);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.service.drain().then(() => this.#gate.close()));
  }

  handle(request: IncomingMessage, response: ServerResponse, next?: () => void): void {
    const url = request.url ?? "";
    const queryStart = url.indexOf("?");
    const path = queryStart < 0 ? url : url.slice(0, queryStart);
    const route = ROUTES.get(path);
    if (route === undefined && next) {
      next();
      return;
    }
    try {
      if (route === undefined) throw new Refusal(404, "there is no such endpoint");
      this.#admit(path, route, request, response);
    } catch (cause) {
      this.#refuse(response, cause);
    }
  }

  #admit(path: string, route: Route, request: IncomingMessage, response: ServerResponse): void {
    if (request.method !== route.method && (request.method !== "HEAD" || route.method !== "GET")) {
      throw new Refusal(405, `use ${route.method}`, { Allow: route.method === "GET" ? "GET, HEAD" : "POST" });
    }
    if (AUTHZEN_PATHS.has(path)) {
      const id = request.headers["x-request-id"];
      if (id) response.setHeader("X-Request-ID", id);
    }
    if (route.method === "GET" && route.credentials === "ignored")
      return void route.serve(this.service, response, false);
    if (route.method === "POST" && this.service.isClosing) throw shuttingDown();

    const outcome = this.#gate.authenticate(request);
    if (!(outcome instanceof Promise)) {
      this.#serve(path, route, outcome, response);
      return;
    }
    outcome
      .then((settled) => this.#serve(path, route, settled, response))
      .catch((cause: unknown) => this.#refuse(response, cause));
  }

  #serve(endpoint: string, route: Route, caller: Outcome, response: ServerResponse): void {
    const { service } = this;
    if (route.method === "GET") {
      if (!caller.ok && route.credentials === "required") throw refusalOf(caller);
      const serving = route.serve(service, response, caller.ok);
      if (serving) serving.catch((cause: unknown) => this.#refuse(response, cause));
      return;
    }
    if (!caller.ok) throw refusalOf(caller);
    const serve = (body: string): void => {
      try {
        // Parsing alone can fill a small heap.
        if (body.length > SMALL_BYTES) service.memory.check(weigh(body));
        if (caller.expiresAt !== undefined && caller.expiresAt <= Date.now()) {
          throw new Refusal(401, "the credentials have expired", {
            "WWW-Authenticate": 'Bearer error="invalid_token"',
          });
        }
        const serving = route.serve(service, { number: ++this.#calls, endpoint, caller, body, response });
        if (serving) serving.catch((cause: unknown) => this.#refuse(response, cause));
      } catch (cause) {
        this.#refuse(response, cause);
      }
    };
    readBody(response.req, service.limits, service.memory, (body) => {
      try {
        if (typeof body !== "string") throw body;
        this.#pipelines.admit(response, body, () => serve(body));
      } catch (cause) {
        this.#refuse(response, cause);
      }
    });
  }

  #refuse(response: ServerResponse, cause: unknown): void {
    if (!(cause instanceof Refusal)) this.service.logger.error(`a request failed: ${messageOf(cause)}`);
    if (response.headersSent) return void response.destroy();
    const { status, message, headers } = cause instanceof Refusal ? cause : new Refusal(500, "the server failed");
    this.service.metrics.countRefusal(status);
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    sendJson(response, status, JSON.stringify({ error: message }));
  }
}

function refusalOf({ status, reason, challenge }: Outcome & { ok: false }): Refusal {
  if (status !== 401) return new Refusal(status, reason, RETRY_SOON);
  return new Refusal(status, reason, challenge === undefined ? {} : { "WWW-Authenticate": challenge });
}
