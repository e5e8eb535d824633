// The types name only what is used of each framework, so that none of them is a dependency.
import type { Decider } from "@geosapl/engine";
import {
  type Answer,
  createCheck,
  FORBIDDEN,
  type MiddlewareOptions,
  type Offer,
  type SubscriptionOf,
} from "./requests.ts";

const JSON_TYPE = "application/json; charset=utf-8";

interface NodeRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
}

interface NodeResponse {
  readonly destroyed?: boolean;
  readonly headersSent?: boolean;
  statusCode?: number;
  once(event: "close", listener: () => void): unknown;
}

interface ExpressResponse extends NodeResponse {
  statusCode: number;
  setHeader(name: string, value: string): unknown;
  end(body: string): unknown;
}

interface FastifyReply {
  readonly raw: NodeResponse;
  readonly sent?: boolean;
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
  status?(status: 403 | 500): void;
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
    const send = ({ status, body }: Answer): void => {
      response.statusCode = status;
      response.setHeader("content-type", JSON_TYPE);
      response.end(body);
    };
    const offer: Offer = async (tell, status) => {
      // Express keeps the way on to the routes here too, and `sendFile` and `render` may take it.
      (request as { next?: () => void }).next = () => {
        if (!response.headersSent) send(FORBIDDEN);
      };
      response.statusCode = status;
      await tell(response);
      return response.headersSent === true;
    };
    check(request, signalOf(response), offer)
      .then((answer) => {
        if (answer === "pass") next();
        else if (answer !== "answered") send(answer);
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
    check(request, signalOf(reply.raw), offerOf(reply))
      .then((answer) => {
        if (answer === "pass") done();
        if (typeof answer === "string") return;
        reply.statusCode = answer.status;
        reply.type(JSON_TYPE);
        (reply as { send(body: string): unknown }).send(answer.body);
      })
      .catch(done);
  };
}

function offerOf(reply: FastifyReply): Offer {
  return async (tell, status) => {
    // `reply.sent` stays false while an `onSend` hook is at work, so the call itself is noted.
    const sender = reply as unknown as { send: (payload: unknown) => unknown };
    const { send } = sender;
    const calls = { count: 0 };
    sender.send = (payload) => {
      const result = send.call(reply, payload);
      calls.count++;
      return result;
    };
    // Not by `reply.code`, which a redirect would keep.
    reply.raw.statusCode = status;
    await tell(reply);
    sender.send = send;
    return calls.count > 0 || reply.sent === true || reply.raw.headersSent === true;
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
    let own: Response | undefined;
    const answer = await check(context, context.req.raw.signal, async (tell, status) => {
      context.status?.(status);
      const result = await tell();
      if (isResponse(result)) own = result;
      return own !== undefined;
    });
    if (answer === "answered") return own;
    if (answer !== "pass") return context.newResponse(answer.body, answer.status, { "content-type": JSON_TYPE });
    await next();
    return undefined;
  };
}

/** Not by `instanceof`: Hono's server for Node replaces the global class. */
function isResponse(value: unknown): value is Response {
  return typeof value === "object" && value !== null && "status" in value && "bodyUsed" in value;
}

/** Aborts when the client leaves. */
function signalOf(response: NodeResponse): AbortSignal {
  if (response.destroyed) return AbortSignal.abort();
  const controller = new AbortController();
  response.once("close", () => controller.abort());
  return controller.signal;
}
