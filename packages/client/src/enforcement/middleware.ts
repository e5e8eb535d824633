// The types name only what is used of each framework, so that none of them is a dependency.
import type { Decider } from "@geosapl/engine";
import { createCheck, type MiddlewareOptions, type SubscriptionOf } from "./requests.ts";

const JSON_TYPE = "application/json; charset=utf-8";

interface NodeRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
}

interface NodeResponse {
  readonly destroyed?: boolean;
  once(event: "close", listener: () => void): unknown;
}

interface ExpressResponse extends NodeResponse {
  statusCode: number;
  setHeader(name: string, value: string): unknown;
  end(body: string): unknown;
}

interface FastifyReply {
  readonly raw: NodeResponse;
  statusCode: number;
  type(contentType: string): unknown;
  // A route's schema narrows what `send` takes, and a refusal is outside any schema.
  send(...payload: never): unknown;
}

interface HonoContext {
  readonly req: {
    readonly raw: { readonly signal: AbortSignal };
    readonly method: string;
    readonly path: string;
    header(name: string): string | undefined;
  };
  newResponse(body: string, status: 200 | 403, headers: Record<string, string>): Response;
}

/** Express middleware that lets only a PERMIT through. */
export function expressGuard<Request extends object = NodeRequest>(
  pdp: Pick<Decider, "decideOnce">,
  subscriptionOf: SubscriptionOf<Request>,
  options: MiddlewareOptions = {},
): (request: NoInfer<Request>, response: ExpressResponse, next: (error?: unknown) => void) => void {
  const check = createCheck(pdp, subscriptionOf, options);
  return (request, response, next) => {
    check(request, signalOf(response))
      .then((answer) => {
        if (!answer) {
          next();
          return;
        }
        response.statusCode = answer.status;
        response.setHeader("content-type", JSON_TYPE);
        response.end(answer.body);
      })
      .catch(next);
  };
}

/** A Fastify `preHandler` or `onRequest` hook that lets only a PERMIT through. */
export function fastifyGuard<Request extends object = NodeRequest>(
  pdp: Pick<Decider, "decideOnce">,
  subscriptionOf: SubscriptionOf<Request>,
  options: MiddlewareOptions = {},
): (request: NoInfer<Request>, reply: FastifyReply, done: (error?: Error) => void) => void {
  const check = createCheck(pdp, subscriptionOf, options);
  // Not an async hook: with a callback, the route cannot run unless `done` is called, whatever becomes of the reply.
  return (request, reply, done) => {
    check(request, signalOf(reply.raw))
      .then((answer) => {
        if (!answer) {
          done();
          return;
        }
        reply.statusCode = answer.status;
        reply.type(JSON_TYPE);
        (reply as { send(body: string): unknown }).send(answer.body);
      })
      .catch(done);
  };
}

/** Hono middleware that lets only a PERMIT through. */
export function honoGuard<Context extends HonoContext = HonoContext>(
  pdp: Pick<Decider, "decideOnce">,
  subscriptionOf: SubscriptionOf<Context>,
  options: MiddlewareOptions = {},
): (context: NoInfer<Context>, next: () => Promise<void>) => Promise<Response | undefined> {
  const check = createCheck(pdp, subscriptionOf, options);
  return async (context, next) => {
    const answer = await check(context, context.req.raw.signal);
    if (answer) return context.newResponse(answer.body, answer.status, { "content-type": JSON_TYPE });
    await next();
    return undefined;
  };
}

/** Aborts when the client leaves. */
function signalOf(response: NodeResponse): AbortSignal {
  if (response.destroyed) return AbortSignal.abort();
  const controller = new AbortController();
  response.once("close", () => controller.abort());
  return controller.signal;
}
