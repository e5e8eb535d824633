// Compiled, never run: strict applications of each framework.
import express, { type Request } from "express";
import fastify, { type FastifyRequest } from "fastify";
import { createPdp } from "geosapl";
import { expressGuard, fastifyGuard, guardSocket, honoGuard, permitOf } from "geosapl/client";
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
