// Compiled, never run: strict applications of each framework.
import express, { type Request, type Response } from "express";
import fastify, { type FastifyReply, type FastifyRequest } from "fastify";
import { createPdp } from "geosapl";
import {
  enforce,
  expressGuard,
  fastifyGuard,
  guardSocket,
  honoGuard,
  type MiddlewareOptions,
  permitOf,
} from "geosapl/client";
import { type Context, Hono } from "hono";
import { WebSocketServer } from "ws";

const pdp = await createPdp({ documents: [] });
const ask = (resource: string | undefined) => ({ subject: "driver", action: "read", resource });

express()
  .use(expressGuard(pdp, (request) => ask(request.url)))
  // @ts-expect-error The request is not `any`.
  .use(expressGuard(pdp, (request) => ask(request.nothing)))
  .get(
    "/:id",
    expressGuard(pdp, (request: Request<{ id: string }>) => ask(request.params.id)),
    (request, response) => {
      response.json([request.params.id, permitOf(request).resource]);
    },
  );

type Route = { Params: { id: string }; Reply: { id: string } };
fastify()
  .addHook(
    "onRequest",
    fastifyGuard(pdp, (request) => ask(request.url)),
  )
  .get("/", { preHandler: fastifyGuard(pdp, (request: FastifyRequest) => ask(request.ip)) }, (request) => request.ip)
  .get<Route>(
    "/:id",
    { preHandler: fastifyGuard(pdp, (request: FastifyRequest<Route>) => ask(request.params.id)) },
    (request) => request.params,
  );

type Env = { Variables: { user: string } };
new Hono<Env>().use(honoGuard(pdp, (c) => ask(c.req.path))).get(
  "/:id",
  honoGuard(pdp, (c: Context<Env>) => ask(c.get("user"))),
  (c) => c.json({ id: c.req.param("id") }),
);

new WebSocketServer({ noServer: true }).on("connection", (socket) =>
  guardSocket(pdp, ask("feed"), socket).send("hello"),
);

expressGuard(pdp, (request) => ask(request.url), {
  onDeny: ({ reason }, request: Request, response: Response) => response.json([request.ip, reason]),
});
fastifyGuard(pdp, (request) => ask(request.url), {
  onDeny: ({ cause }, request: FastifyRequest, reply: FastifyReply) => reply.send([request.ip, cause]),
});
honoGuard(pdp, (c) => ask(c.req.path), { onDeny: ({ explanation }, c: Context<Env>) => c.json(explanation?.reason) });

const shared: MiddlewareOptions = { onDeny: ({ decision }) => decision.obligations };
await enforce(pdp, ask("door"), shared);
